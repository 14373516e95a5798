"""The warnings of `durations`."""

from collections.abc import Sequence

import numpy as np

from wavedb.analytics.durations.calculation import Durations
from wavedb.analytics.durations.damage import DamageCurve
from wavedb.analytics.durations.margins import Margin, fitted
from wavedb.analytics.durations.options import DurationsOptions
from wavedb.analytics.durations.sample import StormSample
from wavedb.analytics.shared.record import ListRecord
from wavedb.analytics.stats.dependence import FEWEST_STORMS
from wavedb.analytics.stats.levels import return_level
from wavedb.tables import Table
from wavedb.wording import counted

_RATIO_WORTH_A_WARNING = 1.25
_UNLIKELY = 0.025
_SHARE_WORTH_A_WARNING = 0.05
_FEWEST_TO_TRUST = 20


def warnings_of(found: Durations, asked: DurationsOptions, verdict: list[str]) -> list[str]:
    """Those on the user's own question come first. `verdict` is on the levels."""
    warnings = found.sample.record.coarse_warnings()
    joint = found.tables["joint"].where(design_life_yr=asked.lives[0])
    if joint and not joint.where(estimate="dependent"):
        warnings.append(
            f"there is no dependent estimate: it needs {FEWEST_STORMS} storms or more, which "
            "differ in peak and in duration; lower the threshold"
        )
    for hours, height in asked.pairs:
        warnings += _joint_warnings(found, joint.where(longer_than_h=hours, higher_than_m=height))
    warnings += _damage_warnings(found, found.damage) if found.damage else []
    warnings += verdict * (asked.show in (None, "fits", "levels"))
    warnings += _sample_warnings(found.sample, found.levels)
    if asked.show in (None, "fits", "levels", "joint", "damage"):
        warnings += _margin_warnings(found.sample, found.fits, asked.periods)
    return warnings


def _sample_warnings(sample: StormSample, asked: Sequence[float]) -> list[str]:
    record, warnings = sample.record, []
    if not sample.timed:
        warnings.append(
            "every storm touches an outage, so --exclude-gaps leaves no durations"
            if any(sample.storms.column("duration_h"))
            else "the list has no durations, so only its peaks are studied"
        )
    if not isinstance(record, ListRecord):
        if uneven := record.unevenness():
            warnings.append(f"{uneven}, which biases the storm rate")
        return warnings
    if sample.timed and max([sample.level, *asked]) > record.lowest:
        warnings.append(
            "a threshold only picks a list's storms by their peaks; the durations stay as listed"
        )
    if min([sample.level, *asked]) < record.lowest:
        warnings.append(f"the list has no storm below {record.lowest:g} m, though the sea may have")
    return warnings


def _margin_warnings(
    sample: StormSample, margins: Sequence[Margin], periods: Sequence[float]
) -> list[str]:
    warnings, years, longest = [], sample.record.observed_years, max(periods)
    for margin in margins:
        found, unit, largest = margin.fit, margin.key["unit"], margin.values.max()
        if not found.ok:
            warnings.append(f"the {margin.variable}s cannot be fitted: {found.status}")
            continue
        if found.n < _FEWEST_TO_TRUST:
            warnings.append(f"only {found.n} {margin.variable}s are fitted; lower the threshold")
        level = return_level(found, longest, sample.events_per_year)
        if longest >= 2 * years and level < largest:
            warnings.append(
                f"the {found.distribution.title()} {longest:g}-year {margin.variable}, "
                f"{level:.3g} {unit}, is below the {largest:.3g} {unit} seen in {years:.3g} years"
            )
    if longest > 2 * years and any(margin.fit.ok for margin in margins):
        warnings.append(f"levels beyond {2 * years:.3g} years, twice the record, are uncertain")
    return list(dict.fromkeys(warnings))


def _joint_warnings(found: Durations, rows: Table) -> list[str]:
    """`rows` are the estimates of one question, the count first."""
    seen, *estimates = rows
    height, lowest, count = seen["higher_than_m"], found.sample.lowest_peak, int(seen["n_storms"])
    question, warnings = f"over {seen['longer_than_h']:g} h and {height:g} m", []
    if height < lowest:
        warnings.append(f"{question}: storms that peak below {lowest:g} m are not in the sample")
    together = min(rows.where(estimate="dependent").column("probability"), default=0)
    understated = [
        row
        for row in rows.where(estimate="independent")
        if together > _RATIO_WORTH_A_WARNING * row["probability"] > 0 and row["kendall_tau"] > 0
    ]
    if understated:
        nearest = max(understated, key=lambda row: row["probability"])
        warnings.append(
            f"{question}: long storms are also high (Kendall's tau {seen['kendall_tau']:.2f}), and "
            f"this is {together / nearest['probability']:.3g} times as likely as the independent "
            f"estimate ({nearest['distribution']}) says; use the dependent one"
        )
    for row in estimates:
        if row not in understated and _is_unlikely(
            count, len(found.sample.timed), row["probability"]
        ):
            warnings.append(
                f"{question}: the record has {counted(count, 'such storm')} where the "
                f"{row['estimate']} estimate ({row['distribution']}) expects {row['n_storms']:.3g}"
            )
    return warnings


def _is_unlikely(count: int, n: int, probability: float) -> bool:
    """Whether the count lies outside the central 95 percent of the binomial distribution."""
    from scipy.special import bdtr

    at_least = 1 - bdtr(count - 1, n, probability) if count else 1
    return bool(min(bdtr(count, n, probability), at_least) < _UNLIKELY)


def _damage_warnings(found: Durations, curve: DamageCurve) -> list[str]:
    warnings, lowest, top = [], found.sample.lowest_peak, curve.heights_m[-1]
    if curve.heights_m[0] < lowest and curve.at(np.array(lowest)) > 0:
        warnings.append(
            f"damage begins below {lowest:g} m, and storms lower than that are not counted; "
            "lower the threshold"
        )
    if any(
        curve.damages[-1] * peaks.exceedance(top) > _SHARE_WORTH_A_WARNING * curve.expected(peaks)
        for peaks in fitted(found.fits, "peak").values()
    ):
        warnings.append(
            f"over {_SHARE_WORTH_A_WARNING:.0%} of the damage is from storms above {top:g} m, "
            "where the table ends and damage is held level; extend it unless that is total loss"
        )
    return warnings
