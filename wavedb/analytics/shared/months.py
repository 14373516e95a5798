"""Parts of the year."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from wavedb.errors import UsageError
from wavedb.wording import MONTHS

ALL_MONTHS = tuple(range(1, 13))
SEASONS = {"DJF": (12, 1, 2), "MAM": (3, 4, 5), "JJA": (6, 7, 8), "SON": (9, 10, 11)}
# The calendar months of each period, for each way of pooling the years.
PERIODS: dict[str, dict[str, tuple[int, ...]]] = {
    "all": {"all": ALL_MONTHS},
    "season": {**SEASONS},
    "month": {name: (number,) for number, name in enumerate(MONTHS, 1)},
}
_DAYS = (31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
Months = str | int | Sequence[int]


def parse_months(given: Months | None) -> tuple[int, ...]:
    """`10-4`, `12,1,2`, `oct-apr` or `DJF`."""
    if given is None:
        return ALL_MONTHS
    parts = str(given).split(",") if isinstance(given, str | int) else [str(m) for m in given]
    mistake = f"--months needs months such as 10-4, 12,1,2 or DJF, not {given!r}"
    months: list[int] = []
    for part in (part.strip() for part in parts):
        first, _, last = part.partition("-")
        if part.upper() in SEASONS:
            months += SEASONS[part.upper()]
        else:
            start, end = parse_month(first, mistake), parse_month(last or first, mistake)
            months += [(start + step - 1) % 12 + 1 for step in range((end - start) % 12 + 1)]
    if not months:
        raise UsageError("--months needs at least one month")
    return ALL_MONTHS if len(set(months)) == 12 else tuple(dict.fromkeys(months))


def parse_month(word: str, mistake: str = "") -> int:
    word = word.strip()
    if word.isdecimal() and 1 <= int(word) <= 12:
        return int(word)
    if word[:3].title() in MONTHS:
        return MONTHS.index(word[:3].title()) + 1
    raise UsageError(mistake or f"--month cannot be {word!r}; write 1 to 12, or a name such as Feb")


def month_names(months: Sequence[int]) -> str:
    names = [MONTHS[month - 1] for month in months]
    is_run = all((b - a) % 12 == 1 for a, b in pairwise(months))
    return f"{names[0]} to {names[-1]}" if is_run and len(names) > 2 else ", ".join(names)


def hours_in(months: Iterable[int]) -> float:
    """The length of these calendar months, averaged over a leap-year cycle."""
    return 24.0 * sum(_DAYS[month - 1] for month in months)
