"""The limits of a job, from the text in which they are given."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from wavedb.analytics.shared.quantities import macro_name, unit_of
from wavedb.command.options import PathLike
from wavedb.errors import UsageError
from wavedb.variables import find_variable

HsByTp = PathLike | Mapping[float, float] | Sequence[Sequence[float]]
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)"


class Limit(NamedTuple):
    """`variable` is as the macros name it."""

    variable: str
    sign: str
    bound: float

    @property
    def for_macro(self) -> str:
        return f"{self.variable.replace('waves', 'hs_m')} {self.sign} {self.bound!r}"

    def __str__(self) -> str:
        name = find_variable(self.variable).long_name
        return f"{name} {'≥' if self.sign == '>=' else '≤'} {self.bound:g} {unit_of(self.variable)}"


def parse_limit(text: str) -> Limit:
    """`gust<=15` or `gust=15` is a highest value, and `air_temp>=-5` a lowest."""
    if not (parts := re.fullmatch(rf"\s*([\w-]+)\s*([<>]=?|=)\s*({_NUMBER})\s*", text)):
        raise UsageError(f"--limit needs a form such as 'gust<=15' or 'air_temp>=-5', not {text!r}")
    sign = ">=" if parts[2].startswith(">") else "<="
    return Limit(macro_name(find_variable(parts[1]).column), sign, float(parts[3]))


def parse_hs_by_tp(given: HsByTp) -> list[list[float]]:
    """[Tp, Hs] pairs, from `6:2.5,10:2`, from a small file of two columns, or as they are."""
    rows: Sequence[Sequence[str | float]]
    try:
        if isinstance(given, str) and re.fullmatch(r"[\d.\s]+[:=][\d.\s,;:=]+", given):
            rows = [re.split("[:=]", pair) for pair in re.split("[,;]", given)]
        elif isinstance(given, Mapping):
            rows = list(given.items())
        elif isinstance(given, Sequence) and not isinstance(given, str):
            rows = given
        else:
            rows = _rows_in(Path(given).expanduser())
        pairs = sorted([float(tp), float(hs)] for tp, hs in rows)
    except OSError as error:
        raise UsageError(f"--max-hs-by-tp cannot read {given}: {error.strerror}") from None
    except (ValueError, TypeError):
        pairs = []
    periods = {tp for tp, hs in pairs if 0 < tp <= 40 and 0 <= hs <= 25}
    if not pairs or len(periods) < len(pairs):
        raise UsageError(
            "--max-hs-by-tp needs one height in m for each period in s, as 6:2.5,10:2,14:1, or a "
            "file with the columns tp and hs"
        )
    return pairs


def _rows_in(path: Path) -> list[list[str]]:
    from wavedb.ingest.inputs.text import decoded
    from wavedb.ingest.readers.table.headings import understand

    lines = [line for line in decoded(path.read_bytes()).splitlines() if line.strip(" ,;\t")]
    separator = next((mark for mark in ";\t," if lines and mark in lines[-1]), None)
    rows = [
        [cell.strip('" ').replace(",", ".") for cell in line.rstrip(" ,;\t").split(separator)]
        for line in lines
    ]
    first = next((at for at, row in enumerate(rows) if re.fullmatch(_NUMBER, row[0])), len(rows))
    names = (
        [understand(re.sub("(?i)max|limit", "", name)) for name in rows[first - 1]] if first else []
    )
    if any(name.unit not in (None, "m", "s") for name in names):
        raise ValueError
    is_turned = [name.role for name in names][1:] == ["tp_s"] or (names and names[0].role == "hs_m")
    return [row[::-1] if is_turned else row for row in rows[first:]]
