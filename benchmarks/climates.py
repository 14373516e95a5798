"""Synthetic hourly wave heights whose 100-year level is known. None has an exact Pareto tail.

python benchmarks/climates.py [YEARS] counts the true levels again.
"""

import sys

import numpy as np
from scipy import signal, special

YEAR_H = 8766
_MEMORIES_H, _SPIN_UP_H = (30, 5), 500


def _season(hours):
    """Highest in mid-January."""
    return 1 + 0.38 * np.cos(2 * np.pi * (np.arange(hours) % YEAR_H / YEAR_H - 0.04))


def _weather(hours, random):
    """Unit exponential values that last as storms do."""
    feedback = np.poly(np.exp(-1 / np.array(_MEMORIES_H)))
    gain = np.linalg.norm(signal.lfilter([1], feedback, signal.unit_impulse(2001)))
    scores = signal.lfilter([1 / gain], feedback, random.standard_normal(hours + _SPIN_UP_H))
    return -special.log_ndtr(-scores[_SPIN_UP_H:])


def _measured(heights, random, error=0.05):
    return (heights * (1 + error * random.standard_normal(len(heights)))).round(2)


def _winter_storms(hours, random):
    return _season(hours) * (0.6 + 1.55 * _weather(hours, random) ** (1 / 1.35))


def extratropical(hours, random):
    return _measured(_winter_storms(hours, random), random)


def winter_outages(hours, random):
    """The same sea. In half the winters the buoy breaks, and is mended in mid-April."""
    heights = extratropical(hours, random)
    for year in np.flatnonzero(random.random(hours // YEAR_H) < 0.5):
        broken, mended = year + random.uniform(0.83, 1.04), year + 1.29
        heights[int(broken * YEAR_H) : int(mended * YEAR_H)] = np.nan
    return heights


def cyclones(a_year, least_m, scale_m, when=0.7, spread=0.06):
    """A mild sea, with cyclones at about the share `when` of the year."""

    def climate(hours, random):
        heights = _season(hours) * (0.25 + 0.95 * _weather(hours, random) ** (1 / 1.6))
        for _ in range(random.poisson(a_year * (hours // YEAR_H))):
            year_start = random.integers(hours // YEAR_H) * YEAR_H
            eye = year_start + int(random.normal(when, spread) % 1 * YEAR_H)
            passing = np.arange(eye - 60, eye + 60).clip(0, hours - 1)
            peak = least_m + scale_m * random.weibull(1.4)
            heights[passing] = np.fmax(
                heights[passing], peak * np.exp(-((passing - eye) ** 2) / 288)
            )
        return _measured(heights, random)

    return climate


def depth_limited(hours, random):
    return _measured(7 * np.tanh(_winter_storms(hours, random) / 7), random, 0.02)


def swell(hours, random):
    heights = (0.7 + 0.3 * _season(hours)) * (1 + np.sqrt(_weather(hours, random)))
    return _measured(heights, random)


def heavy_tailed(hours, random):
    heights = _season(hours) * (0.5 + 0.7 * np.expm1(0.12 * _weather(hours, random)) / 0.12)
    return _measured(heights, random)


# Each with its 100-year level in m, counted in 8,000 years or more, and good to about 2%.
CLIMATES = {
    "extratropical": (extratropical, 13.23),
    "winter-outages": (winter_outages, 13.23),
    "hurricanes": (cyclones(0.7, 2.5, 3.2), 12.22),
    "rare-hurricanes": (cyclones(0.2, 3, 3.5), 11.21),
    "winter-cyclones": (cyclones(0.7, 2.5, 3.2, 0.08, 0.12), 12.22),
    "depth-limited": (depth_limited, 6.80),
    "swell": (swell, 5.00),
    "heavy-tailed": (heavy_tailed, 21.51),
}


def counted_level(climate, centuries, random):
    """The height that as many years pass as there are centuries."""
    maxima = [climate(100 * YEAR_H, random).reshape(100, -1).max(axis=1) for _ in range(centuries)]
    return np.sort(maxima, axis=None)[-centuries]


if __name__ == "__main__":
    years = int(sys.argv[1]) if sys.argv[1:] else 10_000
    for name, (climate, stated) in CLIMATES.items():
        sea = extratropical if climate is winter_outages else climate
        level = counted_level(sea, years // 100, np.random.default_rng(0))
        print(f"{name}: {level:.2f} m, stated as {stated:.2f} m")
