"""How often a storm is both longer than t and higher than H."""

import math
from collections.abc import Sequence

from wavedb.analytics.durations.margins import Margin, fitted
from wavedb.analytics.durations.sample import StormSample
from wavedb.analytics.shared.arrays import finite, floats
from wavedb.analytics.stats.dependence import joint_exceedance, kendall_tau
from wavedb.errors import NotEnoughData
from wavedb.tables import Row

JOINT_COLUMNS = (
    *("longer_than_h", "higher_than_m", "estimate", "distribution", "n_storms", "kendall_tau"),
    *("p_longer", "p_higher", "probability", "return_period_yr", "design_life_yr", "risk_pct"),
)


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
    sample: StormSample,
    margins: Sequence[Margin],
    hours: float,
    height: float,
    lives: Sequence[float],
) -> list[Row]:
    """Duration > `hours` and peak > `height`: counted, independent and dependent."""
    timed = sample.timed
    if not timed:
        raise NotEnoughData("no storm has a duration to use; leave out --longer-than")
    durations, peaks = floats(timed, "duration_h"), floats(timed, "peak_hs_m")
    longer, higher, tau = durations > hours, peaks > height, kendall_tau(durations, peaks)
    count = int((longer & higher).sum())
    estimates: list[tuple[str, str | None, float, float, float]] = [
        ("counted", None, float(longer.mean()), float(higher.mean()), count / len(timed))
    ]
    of_peaks = fitted(margins, "peak")
    for name, of_durations in fitted(margins, "duration").items():
        if name not in of_peaks or math.isnan(tau):
            continue
        p, q = float(of_durations.exceedance(hours)), float(of_peaks[name].exceedance(height))
        alone, together = joint_exceedance(p, q), joint_exceedance(p, q, tau)
        estimates += [("independent", name, p, q, alone), ("dependent", name, p, q, together)]
    return [
        {"longer_than_h": hours, "higher_than_m": height, "kendall_tau": finite(tau)}
        | {"estimate": kind, "distribution": name, "p_longer": p, "p_higher": q}
        | {"n_storms": probability * len(timed) if name else float(count)}
        | encounter(probability, sample.events_per_year, life)
        for life in lives
        for kind, name, p, q, probability in estimates
    ]
