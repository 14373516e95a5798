"""The largest wave and crest: Forristall's laws, over whole storms and then over all storms.

The convolution is that of Tromans and Vanderschuren (1995), with each storm's own distribution in
place of their asymptotic one.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wavedb.analytics.stats.family import Floats
from wavedb.variables import GRAVITY

# From a size, Hs and Tz to the chance that one wave is larger.
Law = Callable[[Floats, Floats, Floats], Floats]

# Each period over Tz, in a JONSWAP spectrum with γ = 3.3 (DNV-RP-C205).
OVER_TZ = {"tm02_s": 1.0, "tm01_s": 1.073, "te_s": 1.162, "tp_s": 1.286}
# Forristall's fit ends about here, and beyond it his β turns back up.
_HIGHEST_URSELL = 1.0
_OVER_PEAK = np.linspace(0.6, 3.4, 57)
_PEAKS = np.geomspace(0.1, 40, 9)
_TINY = 1e-30


class Storms(NamedTuple):
    """A row of sea states for each storm. Rows are padded with states that last no time."""

    peaks: Floats
    hs: Floats
    tz: Floats
    seconds: Floats


def height_law(height: Floats, hs: Floats, _: Floats) -> Floats:
    """Forristall (1978)."""
    return np.asarray(np.exp(-np.minimum((4 * height / hs) ** 2.126 / 8.42, 200)))


def crest_law(depth: float, wavelength: Callable[[Floats], Floats]) -> Law:
    """Forristall (2000), for spread seas."""

    def law(crest: Floats, hs: Floats, tz: Floats) -> Floats:
        t1 = OVER_TZ["tm01_s"] * tz
        steepness = np.minimum(2 * np.pi * hs / (GRAVITY * t1**2), 0.1)
        ursell = np.minimum(hs * (wavelength(t1) / (2 * np.pi)) ** 2 / depth**3, _HIGHEST_URSELL)
        alpha = 0.3536 + 0.2568 * steepness + 0.0800 * ursell
        beta = 2 - 1.7912 * steepness - 0.5302 * ursell + 0.284 * ursell**2
        return np.asarray(np.exp(-np.minimum((crest / (alpha * hs)) ** beta, 200)))

    return law


def expected_waves(law: Law, sizes: Floats, storms: Storms) -> Floats:
    """−ln F, where F is the chance that a storm has none above a size. Storms are the last axis."""
    chances = np.minimum(law(sizes[..., None], storms.hs, storms.tz), 1 - 1e-9)
    return np.asarray((-np.log1p(-chances) * storms.seconds / storms.tz).sum(axis=-1))


def most_probable(law: Law, storms: Storms) -> Floats:
    """Each storm's largest, where F is 1/e."""
    low, high = np.zeros(len(storms.peaks)), 4 * storms.hs.max(axis=1)
    for _ in range(18):
        middle = (low + high) / 2
        is_below = expected_waves(law, middle, storms) > 1
        low, high = np.where(is_below, middle, low), np.where(is_below, high, middle)
    return np.asarray((low + high) / 2)


class Largest:
    """The largest wave of a storm of any peak, which is taken to be shaped like the given ones."""

    def __init__(self, law: Law, storms: Storms, period_power: float) -> None:
        """A storm's periods grow with its heights to `period_power`."""
        rows = []
        for peak in _PEAKS:
            growth = (peak / storms.peaks)[:, None]
            grown = storms._replace(hs=storms.hs * growth, tz=storms.tz * growth**period_power)
            rows.append(-np.expm1(-expected_waves(law, peak * _OVER_PEAK[:, None], grown)))
        self._log_chances = np.log(np.mean(rows, axis=2) + _TINY)

    def levels(self, peak_levels: Callable[[Floats], Floats], periods: Floats) -> Floats:
        """The sizes passed once in `periods` years, where storm peaks have these return levels."""
        known = np.geomspace(0.02, 1000 * max(periods.max(), 10), 32)
        found = peak_levels(known)
        known, found = np.log(known[np.isfinite(found)]), found[np.isfinite(found)]
        edges = np.linspace(np.log(0.02), known[-1], 400)
        # Storms below the threshold now and then have the larger wave, so the line is carried on.
        slope = (found[2] - found[0]) / (known[2] - known[0])
        peaks = np.interp(edges, known, found) + slope * np.minimum(edges - known[0], 0)
        peaks = np.maximum((peaks[1:] + peaks[:-1]) / 2, _PEAKS[0])
        by_peak = [np.interp(np.log(peaks), np.log(_PEAKS), own) for own in self._log_chances.T]
        sizes = np.geomspace(_OVER_PEAK[0] * peaks[0], 2 * peaks[-1], 600)
        chances = [
            np.interp(sizes / peak, _OVER_PEAK, logs, left=0, right=np.log(_TINY))
            for peak, logs in zip(peaks, np.transpose(by_peak), strict=True)
        ]
        rates = -np.diff(np.exp(-edges)) @ np.exp(chances)
        return np.asarray(np.interp(np.log(periods), -np.log(rates), sizes))
