"""The chance that two variables of one event are both high."""

import math
from dataclasses import dataclass

import numpy as np

from wavedb.analytics.stats.bayes import of_excesses
from wavedb.analytics.stats.family import Floats
from wavedb.analytics.stats.samples import Evidence

FEWEST_STORMS = 5
# Enough for four parameters, and few enough that ordinary storms do not steer the tail.
_TAIL_STORMS = 30
# A storm that barely passes the threshold still lasts one record, so its excess is not quite zero.
_LEAST_EXCESS_SHARE = 0.02
# Keeps a few storms that happen to lie on one curve from fixing the duration exactly.
_LEAST_LOG_SPREAD = 0.1


def kendall_tau(first: Floats, second: Floats) -> float:
    """Kendall's tau-b, which allows for ties. NaN if either variable is constant."""
    agreement = untied_first = untied_second = 0.0
    for place in range(1, len(first)):
        one, other = np.sign(first[:place] - first[place]), np.sign(second[:place] - second[place])
        agreement += one @ other
        untied_first += one @ one
        untied_second += other @ other
    pairs = math.sqrt(untied_first * untied_second)
    return float(agreement / pairs) if pairs else math.nan


def joint_exceedance(first: float, second: float, tau: float = 0) -> float:
    """P(X > x and Y > y) from p = P(X > x) and q = P(Y > y), by Gumbel's (1960) copula.

    That is p + q − 1 + exp(−(a^θ + b^θ)^(1/θ)), with a = −ln(1 − p), b = −ln(1 − q) and
    θ = 1/(1 − tau). A tau <= 0 gives the product p q, which for negative dependence errs high.
    """
    rarer, commoner = sorted((first, second))
    if tau <= 0 or rarer == 0 or commoner == 1:
        return first * second
    if tau >= 1:
        return rarer
    small, large = -math.log1p(-rarer), -math.log1p(-commoner)
    # Written as a correction to the rarer chance, so that far tails keep their digits.
    excess = large * math.expm1((1 - tau) * math.log1p((small / large) ** (1 / (1 - tau))))
    return rarer + (1 - commoner) * math.expm1(-excess)


@dataclass(frozen=True)
class JointModel:
    """Peaks and durations: the lower storms as observed, and a model in place of the highest.

    The model is cut into cells of peak height between `edges`. `above` is the number of storms
    expected over each edge, and ln(duration) in each cell is normal about `log_hours`.
    """

    n: int
    low_peaks: Floats
    low_hours: Floats
    edges: Floats
    above: Floats
    log_hours: Floats
    log_spread: float
    step_h: float

    def exceedance(self, hours: float = 0, height: float = -math.inf) -> float:
        """P(duration > `hours` and peak > `height`). Leave one out for the other's margin."""
        from scipy.special import ndtr

        counted = np.sum((self.low_hours > hours) & (self.low_peaks > height))
        in_cells = -np.diff(np.minimum(self.above, np.interp(height, self.edges, self.above)))
        if hours > 0:
            # Durations come in whole steps: with 3-hourly records, over 12 h means 15 h or more.
            cut = (math.floor(hours / self.step_h + 1e-9) + 0.5) * self.step_h
            in_cells = in_cells * ndtr((self.log_hours - math.log(cut)) / self.log_spread)
        return min(1.0, float(counted + in_cells.sum()) / self.n)


def fit_joint(peaks: Floats, hours: Floats, threshold: float, lowest: float) -> JointModel:
    """Pareto peaks, with ln(duration) regressed on ln(peak − threshold), for the highest storms.

    Durations are the time above `threshold`, and the sample holds the storms that reach `lowest`.
    It needs FEWEST_STORMS, whose peaks are not all the same.
    """
    is_high = peaks >= np.sort(peaks)[-_TAIL_STORMS:][0]
    start = float(peaks[~is_high].max(initial=min(lowest, peaks.min())))
    excesses = peaks[is_high] - start
    steps = excesses.mean() * np.append(0, np.geomspace(1e-3, 1e3, 600))
    edges, tail = start + steps, of_excesses(excesses, Evidence(), start)
    # The mean over the posterior: one best fit to so few storms often ends just above the largest.
    above = len(excesses) * tail.exceedances(steps).mean(axis=0)
    above[-1] = 0

    step_h = max(1, int(np.gcd.reduce(np.round(60 * hours).astype(int)))) / 60
    origin = min(threshold, peaks.min())
    origin -= _LEAST_EXCESS_SHARE * (peaks.mean() - origin)
    x, y = np.log(peaks[is_high] - origin), np.log(np.maximum(hours[is_high], step_h / 2))
    # A falling line is noise, and would make the highest storms the shortest.
    slope = max(0.0, float(np.polyfit(x, y, 1)[0])) if np.ptp(x) else 0.0
    residuals = y - slope * x
    log_hours = residuals.mean() + slope * np.log((edges[:-1] + edges[1:]) / 2 - origin)
    spread = max(_LEAST_LOG_SPREAD, float(residuals.std(ddof=2)))
    low = peaks[~is_high], hours[~is_high]
    return JointModel(len(peaks), *low, edges, above, log_hours, spread, step_h)
