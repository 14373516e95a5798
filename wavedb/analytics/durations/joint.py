"""How often a storm is both longer than t and higher than H."""

import math
from collections.abc import Sequence

from wavedb.analytics.durations.margins import Margin, fitted
from wavedb.analytics.durations.options import DurationsOptions
from wavedb.analytics.durations.sample import StormSample
from wavedb.analytics.shared.arrays import finite, floats
from wavedb.analytics.shared.record import ListRecord
from wavedb.analytics.stats.dependence import (
    FEWEST_STORMS,
    fit_joint,
    joint_exceedance,
    kendall_tau,
)
from wavedb.errors import NotEnoughData
from wavedb.tables import Row

JOINT_COLUMNS = (
    *("longer_than_h", "higher_than_m", "estimate", "distribution", "n_storms", "kendall_tau"),
    *("p_longer", "p_higher", "probability", "return_period_yr", "design_life_yr", "risk_pct"),
)
# The estimate, its distribution, and the chances of longer, of higher and of both.
_Estimate = tuple[str, str | None, float, float, float]


def encounter(probability: float, events_per_year: float, life_yr: float) -> Row:
    """R = 1/(λP), and the risk 1 − exp(−L/R) in L years. Neither is known for a P of zero."""
    rate = probability * events_per_year
    return {
        "probability": probability,
        "return_period_yr": finite(1 / rate) if rate else None,
        "design_life_yr": life_yr,
        "risk_pct": -100 * math.expm1(-life_yr * rate) if rate else None,
    }


def joint_rows(
    sample: StormSample, margins: Sequence[Margin], asked: DurationsOptions
) -> list[Row]:
    """For each pair, duration > hours and peak > height: counted, independent and dependent."""
    if not asked.pairs:
        return []
    timed = sample.timed
    if not timed:
        raise NotEnoughData("no storm has a duration to use; leave out --longer-than")
    durations, peaks = floats(timed, "duration_h"), floats(timed, "peak_hs_m")
    tau, by_copula = kendall_tau(durations, peaks), asked.joint_model == "gumbel-copula"
    model = None
    if not (by_copula or math.isnan(tau)) and len(timed) >= FEWEST_STORMS:
        # A list's durations stay as listed, whatever threshold picks its storms.
        threshold = sample.record.lowest if isinstance(sample.record, ListRecord) else sample.level
        model = fit_joint(peaks, durations, threshold, sample.lowest_peak)

    rows: list[Row] = []
    for hours, height in asked.pairs:
        longer, higher = durations > hours, peaks > height
        count = int((longer & higher).sum())
        estimates: list[_Estimate] = [
            ("counted", None, float(longer.mean()), float(higher.mean()), count / len(timed))
        ]
        if not math.isnan(tau):
            estimates += _from_margins(margins, hours, height, tau if by_copula else None)
        if model:
            alone = model.exceedance(hours=hours), model.exceedance(height=height)
            estimates.append(("dependent", "gpd", *alone, model.exceedance(hours, height)))
        rows += [
            {"longer_than_h": hours, "higher_than_m": height, "kendall_tau": finite(tau)}
            | {"estimate": kind, "distribution": name, "p_longer": p, "p_higher": q}
            | {"n_storms": probability * len(timed) if name else float(count)}
            | encounter(probability, sample.events_per_year, life)
            for life in asked.lives
            for kind, name, p, q, probability in estimates
        ]
    return rows


def _from_margins(
    margins: Sequence[Margin], hours: float, height: float, tau: float | None
) -> list[_Estimate]:
    """Smith's fits multiplied, and also joined by the copula if there is a `tau`."""
    estimates: list[_Estimate] = []
    of_peaks = fitted(margins, "peak")
    for name, of_durations in fitted(margins, "duration").items():
        if name in of_peaks:
            p, q = float(of_durations.exceedance(hours)), float(of_peaks[name].exceedance(height))
            estimates.append(("independent", name, p, q, joint_exceedance(p, q)))
            if tau is not None:
                estimates.append(("dependent", name, p, q, joint_exceedance(p, q, tau)))
    return estimates
