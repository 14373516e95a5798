"""Expected annual damage (Smith 1987, eq. 38)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wavedb.analytics.durations.margins import Margin, fitted
from wavedb.analytics.durations.sample import StormSample
from wavedb.analytics.stats import Fit
from wavedb.analytics.stats.family import Floats
from wavedb.tables import Row

DAMAGE_COLUMNS = ("estimate", "damage_per_storm", "events_per_year", "damage_per_year")
_NODES = 64


@dataclass(frozen=True)
class DamageCurve:
    """Damage at rising heights: none below the first, linear between, level above the last."""

    heights_m: Floats
    damages: Floats

    def at(self, heights_m: Floats) -> Floats:
        return np.asarray(np.interp(heights_m, self.heights_m, self.damages, left=0))

    def expected(self, peaks: Fit) -> float:
        """∫ D f dH, by parts: the first step and each rise, times the chance of passing it."""
        nodes, weights = np.polynomial.legendre.leggauss(_NODES)
        inside = self.heights_m[:-1, None] + np.diff(self.heights_m)[:, None] * (nodes + 1) / 2
        rises = np.diff(self.damages) @ (peaks.exceedance(inside) @ weights / 2)
        return float(self.damages[0] * peaks.exceedance(self.heights_m[0]) + rises)


def damage_rows(sample: StormSample, margins: Sequence[Margin], curve: DamageCurve) -> list[Row]:
    """λ E[D(H)] over the storms counted and under each fit to their peaks."""
    fits, rate = fitted(margins, "peak"), sample.events_per_year
    means = {"counted": float(curve.at(sample.peaks).mean())}
    means |= {name: curve.expected(found) for name, found in fits.items()}
    return [
        dict(zip(DAMAGE_COLUMNS, (name, mean, rate, rate * mean), strict=True))
        for name, mean in means.items()
    ]
