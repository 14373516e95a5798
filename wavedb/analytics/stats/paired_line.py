"""The straight line between two concurrent series, with limits that allow for serial dependence."""

import math
from dataclasses import dataclass

import numpy as np

from wavedb.analytics.stats.family import Floats
from wavedb.analytics.stats.regression import (
    INTERCEPT,
    Coefficient,
    Regression,
    ordinary_least_squares,
)
from wavedb.errors import NotEnoughData

FEWEST_PAIRS = 4
# Longer than a storm, so that neighbouring blocks are nearly independent.
BLOCK_H = 5 * 24
SHORT_RECORD_BLOCKS = 5
_FEWEST_BLOCKS = 3
_MOST_BLOCKS = 30
# Keeps Fisher's z finite for identical series.
_HIGHEST_R = 1 - 1e-15
Estimates = dict[str, Coefficient]


@dataclass(frozen=True)
class PairedLine:
    """Estimates of `slope`, `intercept`, `ratio` and Fisher's `z`, with two kinds of error.

    `serial` is empty where the pairs fall in too few blocks of time.
    """

    regression: Regression
    classical: Estimates
    serial: Estimates
    blocks: int

    @property
    def n_effective(self) -> float | None:
        """The number of independent pairs that would give the slope its serial error."""
        if not self.serial:
            return None
        classical, serial = (e["slope"].standard_error for e in (self.classical, self.serial))
        return self.regression.n * ((classical / serial) ** 2 if serial else 1.0)


def fit_paired_line(hours: Floats, x: Floats, y: Floats) -> PairedLine:
    """Least squares of y on x, at rising `hours`.

    The serial variance is the jackknife's, (G − 1)/G Σ (θ without block g − θ)², over G blocks of
    time, and never below the classical variance. Blocks that hold big storms count for more, so the
    degrees of freedom are (Σ w)² / Σ w² − 1, with w a block's part of Σ (x − mean)².
    """
    regression, classical = _estimate(x, y)
    blocks = time_blocks(hours)
    try:
        without = [_estimate(np.delete(x, block), np.delete(y, block))[1] for block in blocks]
    except NotEnoughData:
        without = []
    count, serial = len(without), {}
    if count >= _FEWEST_BLOCKS:
        weights = np.add.reduceat(np.square(x - x.mean()), [block.start for block in blocks])
        block_freedom = max(round(float(weights.sum() ** 2 / (weights @ weights))) - 1, 1)
        for name, whole in classical.items():
            squares = sum((part[name].estimate - whole.estimate) ** 2 for part in without)
            error = max(math.sqrt(squares * (count - 1) / count), whole.standard_error)
            freedom = min(block_freedom, whole.degrees_of_freedom)
            serial[name] = Coefficient(whole.estimate, error, freedom)
    return PairedLine(regression, classical, serial, len(blocks))


def time_blocks(hours: Floats) -> list[slice]:
    """Runs of pairs. The next starts `BLOCK_H` or more later, and after a 30th of the pairs.

    Time, not position, sets the length: storms either side of a gap fall in different blocks.
    """
    length_h = min(BLOCK_H, (hours[-1] - hours[0]) / SHORT_RECORD_BLOCKS)
    fewest = math.ceil(len(hours) / _MOST_BLOCKS)
    starts = [0]
    while True:
        start = max(int(np.searchsorted(hours, hours[starts[-1]] + length_h)), starts[-1] + fewest)
        # A few pairs left over join the last block: they would add a degree of freedom unearned.
        if len(hours) - start < fewest:
            return [slice(*ends) for ends in zip(starts, [*starts[1:], len(hours)], strict=True)]
        starts.append(start)


def r_squared_limits(z: Coefficient, confidence: float, is_serial: bool) -> tuple[float, float]:
    """Fisher's limits of r, squared; from 0 if they differ in sign. Classical ones are normal."""
    from scipy.special import ndtri

    reach = float(ndtri((1 + confidence) / 2)) * z.standard_error
    ends = z.interval(confidence) if is_serial else (z.estimate - reach, z.estimate + reach)
    lower, upper = sorted(math.tanh(end) ** 2 for end in ends)
    return 0.0 if ends[0] < 0 < ends[1] else lower, upper


def _estimate(x: Floats, y: Floats) -> tuple[Regression, Estimates]:
    n = len(x)
    if n < FEWEST_PAIRS:
        raise NotEnoughData(f"a line with limits needs {FEWEST_PAIRS} pairs and has {n}")
    found = ordinary_least_squares(y, {"x": x})
    ratio = float(x @ y / (x @ x))
    ratio_error = math.sqrt(np.square(y - ratio * x).sum() / (n - 1) / (x @ x))
    z = math.atanh(max(-_HIGHEST_R, min(found.r, _HIGHEST_R)))
    return found, {
        "slope": found.coefficients["x"],
        "intercept": found.coefficients[INTERCEPT],
        "ratio": Coefficient(ratio, ratio_error, n - 1),
        "z": Coefficient(z, 1 / math.sqrt(n - 3), n - 3),
    }


def errors_of(values: Floats, truth: Floats) -> dict[str, float]:
    """The scatter index is the RMSE over the true mean."""
    rmse = math.sqrt(np.square(values - truth).mean())
    bias = float((values - truth).mean())
    return {"bias_m": bias, "rmse_m": rmse, "scatter_index": rmse / float(truth.mean())}
