"""Tests of what a return level assumes: Poisson counts and no trend. And the period of a height."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from wavedb.analytics.stats.distributions import Floats


@dataclass(frozen=True)
class Test:
    statistic: float
    p_value: float
    degrees_of_freedom: int | None = None


@dataclass(frozen=True)
class Cell:
    """The number of years with `lowest` to `highest` storms."""

    lowest: int
    highest: int
    observed: int
    expected: float


def chi_square_tail(statistic: float, degrees: int) -> float:
    """P(χ² > statistic), by the finite series for whole degrees; NaN for none."""
    if degrees < 1 or statistic <= 0:
        return math.nan if degrees < 1 else 1.0
    half, start = statistic / 2, degrees % 2 / 2
    powers = (start + step for step in range(degrees // 2))
    series = sum(math.exp(p * math.log(half) - half - math.lgamma(p + 1)) for p in powers)
    return min(1.0, series + (math.erfc(math.sqrt(half)) if start else 0.0))


def poisson_cells(counts: ArrayLike, means: ArrayLike) -> tuple[list[Cell], Test]:
    """The chi-square test of Andrew, Smith and McKee (1985), with a mean of its own for each year.

    Cells are about one standard deviation wide and end at the largest count, as theirs do. One
    degree of freedom goes to the fitted rate.
    """
    seen, mean = np.asarray(counts, dtype=np.int64), np.asarray(means, dtype=np.float64)
    width = max(1, round(math.sqrt(mean.mean())))
    k = np.arange((seen.max() // width + 1) * width)
    log_factorial = np.cumsum(np.log(np.maximum(k, 1)))
    expected = np.exp(np.outer(np.log(mean), k) - mean[:, None] - log_factorial).sum(axis=0)
    edges = [0]
    for edge in range(width, len(k), width):
        # A cell that expects less than one year joins its neighbour.
        if min(expected[edges[-1] : edge].sum(), expected[edge:].sum()) >= 1:
            edges.append(edge)
    cells = [
        Cell(
            low, end - 1, int(((seen >= low) & (seen < end)).sum()), float(expected[low:end].sum())
        )
        for low, end in zip(edges, [*edges[1:], len(k)], strict=True)
    ]
    statistic = sum((cell.observed - cell.expected) ** 2 / cell.expected for cell in cells)
    return cells, Test(statistic, chi_square_tail(statistic, len(cells) - 2), len(cells) - 2)


def dispersion(counts: ArrayLike, means: ArrayLike) -> Test:
    """Σ (count − mean)² / mean, which is large where storms come in stormy years."""
    seen, mean = np.asarray(counts, dtype=np.float64), np.asarray(means, dtype=np.float64)
    statistic = float(((seen - mean) ** 2 / mean).sum())
    return Test(statistic, chi_square_tail(statistic, len(seen) - 1), len(seen) - 1)


def discordancy(values: ArrayLike, count: int) -> float:
    """The chance that an exponential tail's `count` highest values stand so far above the others.

    Its gaps, each times its rank, are independent and alike, so their share of the sum is a beta.
    """
    gaps = -np.diff(np.sort(np.asarray(values, dtype=np.float64))[::-1])
    gaps *= np.arange(1, len(gaps) + 1)
    share, others = float(gaps[:count].sum() / (gaps.sum() or 1)), len(gaps) - 1
    return sum(math.comb(others, k) * share**k * (1 - share) ** (others - k) for k in range(count))


def trend(years: ArrayLike, values: ArrayLike) -> tuple[float, Test]:
    """Sen's slope a year, and the two-sided Mann-Kendall test with its allowance for ties."""
    x, y = np.asarray(years, dtype=np.float64), np.asarray(values, dtype=np.float64)
    first, second = np.triu_indices(len(x), 1)
    slopes = (y[second] - y[first]) / (x[second] - x[first])
    groups = np.append(-np.unique(y, return_counts=True)[1], len(x))
    variance = (
        np.sign(groups) * abs(groups) * (abs(groups) - 1) * (2 * abs(groups) + 5)
    ).sum() / 18
    z = float(np.sign(slopes).sum() / math.sqrt(variance)) if variance else 0.0
    return float(np.median(slopes)), Test(z, 2 * NormalDist().cdf(-abs(z)))


def associated_values(
    heights: ArrayLike, others: ArrayLike, levels: Floats, highest_power: float = 0.5
) -> Floats:
    """Rows of the median value at each level, and its 5th and 95th percentile. NaN under 5 pairs.

    Its logarithm is regressed on ln H. The power is held within limits, because the levels lie
    beyond the data: for a period, 0.5 is constant steepness.
    """
    h, t = np.asarray(heights, dtype=np.float64), np.asarray(others, dtype=np.float64)
    known = (h > 0) & (t > 0)
    if np.count_nonzero(known) < 5 or np.ptp(h[known]) == 0:
        return np.full((3, len(levels)), np.nan)
    x, y = np.log(h[known]), np.log(t[known])
    exponent = np.clip(np.polyfit(x, y, 1)[0], 0, highest_power)
    residuals = y - exponent * x
    spread = NormalDist().inv_cdf(0.95) * residuals.std(ddof=2) * np.array([[0], [-1], [1]])
    found: Floats = np.where(levels > 0, levels, np.nan) ** exponent * np.exp(
        residuals.mean() + spread
    )
    return found


def borgman_error(n: int, density: Floats, events: Floats) -> Floats:
    """The rough error of a level by eq. 12-23 of Andrew, Smith and McKee (1985), as they apply it.

    `density` is the fitted one at the level, and `events` is λR. Their 0.04 for the error of the
    hindcast is included. It is many times smaller than the real sampling error.
    """
    error_of_probability = 1.36 / math.sqrt(n) / 1.96 + 0.04
    return 0.37 * error_of_probability / 0.5 / (events * density)
