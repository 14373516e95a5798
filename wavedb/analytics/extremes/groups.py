"""The levels of months and directions, as parts of the one storm model."""

import math
from dataclasses import replace

import numpy as np

from wavedb.analytics.extremes.cautions import extrapolation_warning
from wavedb.analytics.extremes.estimates import (
    Estimate,
    concluded,
    level_rows,
    no_estimate,
    shared_columns,
)
from wavedb.analytics.extremes.settings import Plan, Questions
from wavedb.analytics.extremes.storm_model import FEW_UNPLACED, Part, StormModel
from wavedb.analytics.shared.arrays import finite, floats
from wavedb.analytics.shared.reliability import (
    FEWEST_YEARS,
    GOOD,
    GOOD_REACH,
    INDICATIVE,
    NONE,
    worst,
)
from wavedb.tables import Row, Table

_GROUP_PERIODS = (10.0, 50.0, 100.0)


def group_questions(plan: Plan) -> Questions:
    """The same periods in every group, defined there or not."""
    asked = plan.questions
    is_open = plan.groups and not (asked.return_periods or asked.levels)
    return replace(asked, return_periods=_GROUP_PERIODS) if is_open else asked


def estimate_parts(model: StormModel, whole: Estimate, plan: Plan) -> dict[str, Estimate]:
    """`whole` is the overall estimate, for the same questions."""
    rules, asked = plan.rules, group_questions(plan)
    found = model.shares(rules)
    with_waves = {name: part for name, part in found.items() if isinstance(part, Part)}
    overall = Table.of(whole.levels[: len(whole.levels) // max(1, len(asked.design_lives))])
    stretch = {
        "unadjusted": 1,
        "norsok": max(1, len(with_waves) / 2),
        "equal-risk": len(with_waves),
    }
    estimates = {
        name: _estimate(part, whole, overall, plan, stretch[plan.criteria], len(with_waves))
        if isinstance(part, Part)
        else no_estimate(part, rules[name], plan.method, asked, model.sample.record.unit)
        for name, part in found.items()
    }
    for rows in zip(*(estimates[name].levels for name in with_waves if plan.groups), strict=True):
        levels = np.array([row["level"] for row in rows], dtype=np.float64)
        composite = finite(model.composite_period(list(with_waves.values()), levels))
        for row in rows:
            row["composite_return_period_yr"] = composite
    return estimates


def _estimate(
    part: Part, whole: Estimate, overall: Table, plan: Plan, stretch: float, groups: int
) -> Estimate:
    method, asked, sample = plan.method, group_questions(plan), part.sample
    periods, tops = floats(overall, "return_period_yr"), floats(overall, "level")
    is_given = np.arange(len(overall)) >= len(overall) - len(asked.levels)
    periods = np.where(is_given, np.fmax(part.rates.periods(tops), periods), periods)
    own_periods = np.where(is_given, periods, stretch * periods)
    levels = np.where(is_given | np.isnan(tops), tops, part.rates.levels(own_periods))
    limits = part.rates.interval(own_periods, method.confidence)
    lower, upper = limits.lower, limits.upper
    if plan.criteria != "equal-risk":
        levels = np.minimum(levels, tops)
        lower, upper = (
            np.where(is_given, own, np.fmin(own, floats(overall, end)))
            for own, end in ((lower, "lower"), (upper, "upper"))
        )
    is_known = np.isfinite(levels * periods) & (method.interval != "none")
    limits = replace(
        limits,
        lower=np.where(is_known, np.minimum(lower, levels), np.nan),
        upper=np.where(is_known, np.maximum(upper, levels), np.nan),
    )
    extra = {"overall_level": np.where(is_given, np.nan, tops)}
    if plan.criteria != "unadjusted":
        extra["group_return_period_yr"] = part.rates.periods(levels)
    rows, shared = (
        level_rows(sample, periods, levels, limits, extra),
        shared_columns(sample, method),
    )
    for row, same in zip(rows, overall, strict=True):
        row |= shared | {name: same[name] for name in ("interval_method", "confidence", "reason")}
        row["reason"] = row["reason"] or (
            None if row["return_period_yr"] else "too rare to compute"
        )
    # Those of the whole hold for every part, but its own reach is told again.
    told = [
        *sample.record.coarse_warnings(),
        *sample.record.level_warnings(),
        *extrapolation_warning(whole.fit_row["observed_years"], [math.inf]),
    ]
    warnings = [text for text in whole.warnings if text not in told]
    doubts, grade = _doubts(part, rows)
    found = Estimate(
        shared | {"status": "ok"},
        rows,
        sample,
        part.rates,
        findings=whole.findings,
        warnings=doubts + warnings,
    )
    found = concluded(found, sample, asked, None, groups, int((part.peaks > 0).sum()))
    for row, same in zip(found.levels, whole.levels, strict=True):
        row["reliability"] = worst(row["reliability"], same["reliability"], grade)
    return found


def _doubts(part: Part, rows: list[Row]) -> tuple[list[str], str]:
    """What speaks against a part's share, and the best grade that this leaves."""
    sample, doubts, grade = part.sample, [], GOOD
    years, highest, unit = sample.observed_years, max(sample.values), sample.record.unit
    if part.unplaced > FEW_UNPLACED:
        grade = NONE if part.unplaced > 2 * FEW_UNPLACED else INDICATIVE
        doubts.append(
            f"the directions miss {part.unplaced:.0%} of the highest storms, at their peak or in "
            "their season, so a sector's level may be far too low; design on the overall level"
        )
    elif years < FEWEST_YEARS and sample.rule.sector:
        doubts.append("under a year has directions, so the sectors' shares are not for design")
    last = max(rows, key=lambda row: row["return_period_yr"] or 0)
    period, level = last["return_period_yr"] or 0, last["level"] or math.inf
    if period > GOOD_REACH * years and level < highest:
        doubts.append(
            f"{highest:.2f} {unit} was measured in {years:.3g} years, above the {period:.3g}-year "
            f"level of {level:.2f} {unit}"
        )
    return doubts, grade
