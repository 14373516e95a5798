"""The distribution of all sea states, observed and modelled (Thompson 1981)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from wavedb.analytics.stats.family import Floats
from wavedb.analytics.stats.fitting import Fit
from wavedb.errors import NotEnoughData

# The Shore Protection Manual's background height as a share of the mean.
_BACKGROUND_SHARE = 0.38
# The fit leaves out the calmest percent, where rounding of the heights decides the ratio.
_COMMONEST = 0.99
# It stops near 1 h a year, as Thompson's data did, so that record length does not steer it.
_RAREST = 1e-4
_POINTS = 50
_FEWEST_RECORDS = 30
_FEWEST_DISTINCT = 5
_BISECTIONS = 48


@dataclass(frozen=True)
class RatioModel:
    """P(ratio >= r) = exp(−((r − h_min) / scale)^shape), for a height over the mean height."""

    h_min: float
    scale: float
    shape: float

    def value_at(self, exceedance: ArrayLike) -> Floats:
        return self._weibull.exceeded_with(np.asarray(exceedance, float))

    def exceedance_of(self, ratio: ArrayLike) -> Floats:
        return self._weibull.exceedance(ratio)

    @property
    def _weibull(self) -> Fit:
        return Fit("weibull3", "least-squares", self.h_min, self.scale, self.shape)


NAGS_HEAD = RatioModel(h_min=0.198, scale=0.885, shape=1.65)


@dataclass(frozen=True)
class HeightModel:
    """P(H >= h) = Σ share × P(ratio >= h / mean), over stretches of time with their own means."""

    ratios: RatioModel
    means: Floats
    shares: Floats

    @classmethod
    def of_mean(cls, ratios: RatioModel, mean: float) -> "HeightModel":
        return cls(ratios, np.array([mean]), np.ones(1))

    def exceedance_of(self, height: ArrayLike) -> Floats:
        ratios = np.asarray(height, float)[..., None] / self.means
        return np.asarray(np.minimum(1, self.ratios.exceedance_of(ratios) @ self.shares))

    def value_at(self, exceedance: ArrayLike) -> Floats:
        # The answer lies between the calmest month's and the roughest's.
        ratio = self.ratios.value_at(exceedance)
        low, high = ratio * self.means.min(), ratio * self.means.max()
        for _ in range(_BISECTIONS if len(self.means) > 1 else 0):
            middle = (low + high) / 2
            is_low = self.exceedance_of(middle) > np.asarray(exceedance, float)
            low, high = np.where(is_low, middle, low), np.where(is_low, high, middle)
        return np.asarray(high)


def exponential_model(std_over_mean: float = 1 - _BACKGROUND_SHARE) -> RatioModel:
    """P(H >= h) = exp(−(h − (mean − std)) / std). The one-parameter model has std = 0.62 mean."""
    return RatioModel(1 - std_over_mean, std_over_mean, 1.0)


@dataclass(frozen=True)
class Observed:
    """Distinct values in rising order, the share of time at or above each, and the record count."""

    values: Floats
    exceedance: Floats
    n: int

    @property
    def rarest(self) -> float:
        """The share of time that one record stands for, on average."""
        return 1 / self.n

    @property
    def mean(self) -> float:
        return float(self.values @ self._shares)

    @property
    def std(self) -> float:
        return math.sqrt((self.values - self.mean) ** 2 @ self._shares)

    @property
    def _shares(self) -> Floats:
        return -np.diff(self.exceedance, append=0)

    def value_at(self, exceedance: ArrayLike) -> Floats:
        """The highest value equalled or exceeded that often. NaN if rarer than one record."""
        wanted = np.asarray(exceedance, float)
        slack = 1 - 1e-12  # a share of exactly k records can round either way
        place = np.searchsorted(-self.exceedance, -wanted * slack, side="right") - 1
        return np.where(wanted >= self.rarest * slack, self.values[place], np.nan)

    def exceedance_of(self, value: ArrayLike) -> Floats:
        """The share of time at or above `value`, allowing for rounding in a change of unit."""
        place = np.searchsorted(self.values, np.asarray(value, float) * (1 - 1e-12))
        return np.asarray(np.append(self.exceedance, 0.0)[place])


def spread_exceedances(rarest: float, commonest: float = _COMMONEST) -> Floats:
    """Falling probabilities, evenly spaced in ln(−ln P), so the bulk cannot swamp the tail."""
    return np.exp(-np.geomspace(-math.log(commonest), -math.log(rarest), _POINTS))


def fit_ratios(ratios: Observed) -> tuple[RatioModel, float]:
    """Thompson's (1981) regression of ln(ratio − h_min) on ln(−ln P), and its correlation.

    h_min is the value, from zero to just under the lowest point, with the highest correlation.
    """
    if ratios.n < _FEWEST_RECORDS:
        raise NotEnoughData(f"{ratios.n} heights are too few; the fit needs {_FEWEST_RECORDS}")
    exceedance = spread_exceedances(max(_RAREST, ratios.rarest), min(_COMMONEST, 1 - ratios.rarest))
    points = ratios.value_at(exceedance)
    exceedance, points = exceedance[points > 0], points[points > 0]
    if len(np.unique(points)) < _FEWEST_DISTINCT:
        raise NotEnoughData(
            f"the heights take fewer than {_FEWEST_DISTINCT} values, too few to fit"
        )
    x = np.log(-np.log(exceedance))
    candidates = np.linspace(0, points[0], 2000, endpoint=False)
    y = np.log(points - candidates[:, None])
    slopes = (y - y.mean(axis=1, keepdims=True)) @ (x - x.mean()) / (len(x) * x.var())
    correlations = slopes * x.std() / y.std(axis=1)
    best = int(np.argmax(correlations))
    scale = math.exp(y[best].mean() - slopes[best] * x.mean())
    model = RatioModel(float(candidates[best]), scale, float(1 / slopes[best]))
    return model, float(correlations[best])
