"""Quantile mapping by a line through the sorted pairs. Plain regression would shrink the peaks."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from wavedb.analytics.shared.sectors import Sector
from wavedb.analytics.stats.family import Flags, Floats
from wavedb.errors import NotEnoughData

ALL = "all"
FEWEST_PAIRS, FEWEST_IN_A_SECTOR = 50, 200
# With a negative intercept, the calmest seas keep this share of their height.
_LEAST_FACTOR = 0.1


class Line(NamedTuple):
    """The heights are those of the hindcast that it was fitted to."""

    slope: float
    intercept_m: float
    n: int
    lowest_m: float
    median_m: float
    highest_m: float

    @classmethod
    def through(cls, hindcast: Floats, buoy: Floats) -> Self:
        if len(hindcast) < FEWEST_PAIRS or not (np.ptp(hindcast) and np.ptp(buoy)):
            raise NotEnoughData(
                f"a line needs {FEWEST_PAIRS} pairs of varying heights, and has {len(hindcast)}; "
                "load more of the same time, or raise --tolerance"
            )
        slope, intercept = np.polyfit(np.sort(hindcast), np.sort(buoy), 1).tolist()
        return cls(slope, intercept, len(hindcast), *np.quantile(hindcast, [0, 0.5, 1]).tolist())

    def at(self, heights: Floats) -> Floats:
        return np.maximum(self.intercept_m + self.slope * heights, _LEAST_FACTOR * heights)


@dataclass(frozen=True)
class Calibration:
    """`ALL` is for the records of no sector that has a line."""

    lines: dict[str, Line]
    sectors: Mapping[str, Sector]

    @classmethod
    def of(cls, hindcast: Floats, buoy: Floats, way: Floats, sectors: Mapping[str, Sector]) -> Self:
        lines = {ALL: Line.through(hindcast, buoy)}
        for name, sector in sectors.items():
            if (own := _inside(sector, way)).sum() >= FEWEST_IN_A_SECTOR:
                lines[name] = Line.through(hindcast[own], buoy[own])
        return cls(lines, sectors)

    def rows_of(self, way: Floats) -> list[tuple[Line, Flags]]:
        rows = {name: _inside(self.sectors[name], way) for name in self.lines if name != ALL}
        rows[ALL] = ~np.any([np.zeros(len(way), np.bool_), *rows.values()], axis=0)
        return [(self.lines[name], own) for name, own in rows.items()]

    def heights(self, hindcast: Floats, way: Floats) -> Floats:
        lines, rows = zip(*self.rows_of(way), strict=True)
        return np.asarray(np.select(rows, [line.at(hindcast) for line in lines]))

    def period_factors(self, hindcast: Floats, way: Floats) -> Floats:
        """They keep the steepness. Calms take the median's, since an intercept swamps them."""
        lines, rows = zip(*self.rows_of(way), strict=True)
        held = [np.fmax(hindcast, max(line.median_m, 0.01)) for line in lines]
        factors = [line.at(own) / own for line, own in zip(lines, held, strict=True)]
        return np.asarray(np.sqrt(np.select(rows, factors)))


def _inside(sector: Sector, way: Floats) -> Flags:
    return np.asarray(sector.holds(way))  # type: ignore[arg-type]
