"""Parts of the compass."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from wavedb.command.options import within
from wavedb.errors import UsageError

Directions = str | Sequence[float]
_POINTS = re.findall(r"\w+", "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW")
# A window includes both its ends; sectors that share an edge must not.
_JUST_SHORT_DEG = 1e-7


@dataclass(frozen=True, repr=False)
class Sector:
    """Clockwise from `from_deg` to `to_deg`, both included."""

    from_deg: float
    to_deg: float

    def holds(self, dir_deg: float) -> bool:
        return (dir_deg - self.from_deg) % 360 <= (
            (self.to_deg - self.from_deg) % 360 or self.to_deg - self.from_deg
        )

    def __str__(self) -> str:
        return f"{self.from_deg:g}-{round(self.to_deg, 5):g}"


def sector_arguments(sector: Sector | None) -> dict[str, float]:
    """The named arguments that give a macro this sector."""
    return vars(sector) if sector else {}


def parse_sector(given: Directions | None) -> Sector | None:
    """`95-140`, or across north `315-45`."""
    if given is None:
        return None
    try:
        first, last = map(float, re.split(r"[-,:]", given) if isinstance(given, str) else given)
    except ValueError:
        raise UsageError(
            f"--directions needs a window such as 95-140 or 315-45, not {given!r}"
        ) from None
    return Sector(within("directions", first, 0, 360), within("directions", last, 0, 360))


def compass_sectors(count: int) -> dict[str, Sector]:
    """Equal sectors by name, the first centred on north. Each includes its anticlockwise edge."""
    width = 360 / count
    return {
        _POINTS[place * 16 // count] if 16 % count == 0 else f"{place * width:g}": Sector(
            (place - 0.5) * width % 360, (place + 0.5) * width - _JUST_SHORT_DEG
        )
        for place in range(count)
    }
