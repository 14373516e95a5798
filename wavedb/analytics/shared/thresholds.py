"""A threshold: a height, or the percent of the time for which it is exceeded."""

from wavedb.analytics.shared.quantities import values_name
from wavedb.command.options import within
from wavedb.command.selection import Selection
from wavedb.errors import NotEnoughData, UsageError
from wavedb.store import Store


def threshold_text(option: str, given: str | float) -> str:
    """A height, or a percent exceedance such as `1%`, as the macros take it."""
    text = str(given).strip()
    is_percent = text.endswith("%")
    try:
        number = float(text.removesuffix("%" if is_percent else "m"))
    except ValueError:
        raise UsageError(
            f"--{option} needs a number such as 5, or a percent exceedance such as 1%, not {text!r}"
        ) from None
    if is_percent and not 0 < number < 100:
        raise UsageError(f"--{option} must be between 0% and 100%, not {text}")
    return f"{number!r}%" if is_percent else repr(within(option, number, 0))


def threshold_level(
    store: Store, selection: Selection, text: str, variable: str = "waves"
) -> float:
    """The number that a threshold stands for at this station."""
    if not text.endswith("%"):
        return float(text)
    found = store.call(
        "thresholds_of", selection.station_id, text, variable=variable, **selection.limits
    )
    (level,) = found.column("level")
    if level is None:
        raise NotEnoughData(selection.lacks(values_name(variable)))
    return float(level)
