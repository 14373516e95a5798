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
_LOW_IN_STORMS, _BENDS_PCT, _FEWEST_IN_STORMS = 0.05, (80, 90, 95, 98, 99, 99.5), 30


class Line(NamedTuple):
    """The heights are of the hindcast. Above `bend_m`, if there is one, `storm_slope` holds."""

    slope: float
    intercept_m: float
    n: int
    lowest_m: float
    median_m: float
    highest_m: float
    bend_m: float | None = None
    storm_slope: float | None = None

    @classmethod
    def through(cls, hindcast: Floats, buoy: Floats) -> Self:
        if len(hindcast) < FEWEST_PAIRS or not (np.ptp(hindcast) and np.ptp(buoy)):
            raise NotEnoughData(
                f"a line needs {FEWEST_PAIRS} pairs of varying heights, and has {len(hindcast)}; "
                "load more of the same time, or raise --tolerance"
            )
        x, y = np.sort(hindcast), np.sort(buoy)
        slope, intercept = np.polyfit(x, y, 1).tolist()
        line = cls(slope, intercept, len(x), *np.quantile(x, [0, 0.5, 1]).tolist())
        # Hindcasts often fall short only in storms, which are too few to move one line.
        is_low = storm_error(line.at(x), y) < -_LOW_IN_STORMS
        bends = [at for at in np.percentile(x, _BENDS_PCT) if (x > at).sum() >= _FEWEST_IN_STORMS]
        lines = [line, *(line._bent(x, y, float(at)) for at in bends if is_low)]
        return min(lines, key=lambda one: float(np.square(one.at(x) - y).sum()))

    def _bent(self, x: Floats, y: Floats, bend: float) -> Self:
        terms = np.column_stack([np.ones(len(x)), x, np.maximum(x - bend, 0)])
        intercept, slope, more = np.linalg.lstsq(terms, y, rcond=None)[0].tolist()
        storms = slope + min(max(more, 0), slope)
        return self._replace(slope=slope, intercept_m=intercept, bend_m=bend, storm_slope=storms)

    def at(self, heights: Floats) -> Floats:
        mapped = self.intercept_m + self.slope * heights
        if self.bend_m is not None and self.storm_slope is not None:
            mapped += (self.storm_slope - self.slope) * np.maximum(heights - self.bend_m, 0)
        return np.maximum(mapped, _LEAST_FACTOR * heights)


def storm_error(heights: Floats, buoy: Floats) -> float:
    """Of the mean of the highest thousandth, or ten, as a share of the buoy's."""
    own, true = (np.sort(one)[-max(10, len(one) // 1000) :].mean() for one in (heights, buoy))
    return float(own / true - 1)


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
