"""From a sample to its fit, its levels, and what to be careful of. No database is needed here."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from wavedb.analytics import stats
from wavedb.analytics.extremes.assumptions import Findings, check_sample
from wavedb.analytics.extremes.cautions import (
    extrapolation_warning,
    fit_warnings,
    misfit,
    sample_warnings,
)
from wavedb.analytics.extremes.samples import Sample
from wavedb.analytics.extremes.settings import STANDARD_PERIODS, Method, Questions, Rule
from wavedb.analytics.shared.arrays import finite
from wavedb.analytics.stats import checks
from wavedb.errors import NotEnoughData
from wavedb.tables import Row
from wavedb.wording import counted

PARAMETERS = ("location", "scale", "shape")


@dataclass
class Estimate:
    """One fit, or the reason for none, as a row of `fit` and rows of `levels`."""

    fit_row: Row
    levels: list[Row]
    sample: Sample | None = None
    fit: stats.Fit | None = None
    findings: Findings = field(default_factory=Findings)
    warnings: list[str] = field(default_factory=list)


def fitted_values(sample: Sample) -> Any:
    return sample.blocks or sample.values


def fit_sample(sample: Sample, method: Method) -> stats.Fit:
    """The fit, which may have failed."""
    total = method.total_storms
    if method.distribution is None:
        return stats.goda_candidates(sample.values, threshold=sample.threshold, total_events=total)[
            0
        ]
    threshold = sample.threshold
    if threshold is None and method.distribution in ("gpd", "exponential"):
        threshold = sample.floor
    return stats.fit(
        fitted_values(sample),
        method.distribution,
        method.method,
        threshold=threshold,
        shape=method.shape,
        total_events=total,
    )


def event_rate(sample: Sample, method: Method) -> float:
    """Goda counts all the storms, also those too small to be in the sample."""
    return sample.events_per_year * (method.total_storms or len(sample.events)) / len(sample.events)


def estimate(sample: Sample, method: Method, questions: Questions) -> Estimate:
    fit = fit_sample(sample, method)
    if not fit.ok:
        raise NotEnoughData(
            f"cannot fit {fit.distribution} to {counted(fit.n, 'value')}: {fit.status}"
        )
    values, rate = fitted_values(sample), event_rate(sample, method)
    periods, levels = _periods_and_levels(fit, rate, questions)
    interval = method.interval or stats.default_interval(fit)
    limits = _interval(sample, fit, method, periods, interval)
    findings = check_sample(sample)
    if not sample.blocks:
        goodness = stats.goodness_of_fit(values, fit, seed=method.seed)
        findings.add(
            "fit (Anderson-Darling)",
            checks.Test(goodness.anderson_darling, goodness.p_value),
            f"{fit.distribution} fits the sample",
            misfit(sample, fit),
        )
    warnings = [*sample_warnings(sample), *sample.warnings, *fit.warnings, *limits.warnings]
    warnings += findings.warnings + fit_warnings(sample, fit, interval)

    columns = {
        "return_period_yr": periods,
        "level": levels,
        "lower": limits.lower,
        "upper": limits.upper,
    }
    tp = [event["peak_tp_s"] for event in sample.events]
    associated = checks.associated_periods(sample.values, tp, levels)
    columns |= dict(zip(("tp_s", "tp_lower_s", "tp_upper_s"), associated, strict=True))
    columns["standard_error"] = limits.standard_error
    if questions.borgman:
        step = 1e-4 * fit.scale
        density = (fit.exceedance(levels - step) - fit.exceedance(levels + step)) / (2 * step)
        columns["borgman_error"] = checks.borgman_error(fit.n, density, rate * periods)
        columns["bootstrap_error"] = _interval(
            sample, fit, method, periods, "bootstrap"
        ).standard_error

    shared = _shared_columns(sample.rule, method, sample.record.unit) | {
        "n": fit.n,
        "events_per_year": rate,
        "observed_years": sample.observed_years,
        "threshold": sample.floor,
        "distribution": fit.distribution,
    }
    rows: list[Row] = []
    for place in range(len(periods)):
        row: Row = {name: finite(column[place]) for name, column in columns.items()}
        own = extrapolation_warning(sample.observed_years, [row["return_period_yr"]])
        row |= shared | {"interval_method": interval, "confidence": method.confidence}
        rows.append(
            row | {"reason": _reason(row, fit), "warnings": "; ".join(own + warnings) or None}
        )
    warnings = (
        extrapolation_warning(sample.observed_years, [row["return_period_yr"] for row in rows])
        + warnings
    )

    errors = stats.parameter_errors(values, fit)
    fit_row = {name: finite(getattr(fit, name)) for name in PARAMETERS}
    fit_row |= {f"{name}_se": finite(errors[name]) for name in PARAMETERS}
    fit_row |= {
        "log_likelihood": finite(fit.log_likelihood),
        "upper_bound": finite(fit.upper_bound),
    }
    fit_row |= {name: finite(value) for name, value in fit.statistics.items()}
    status = {"failed_resamples": limits.failed_resamples, "status": fit.status}
    remarks = {"warnings": "; ".join(warnings) or None}
    rows = _with_design_lives(rows, questions, sample.counted_years is not None)
    return Estimate(shared | fit_row | status | remarks, rows, sample, fit, findings, warnings)


def no_estimate(
    reason: str, rule: Rule, method: Method, questions: Questions, unit: str, n: int = 0
) -> Estimate:
    """The rows of a group that cannot be fitted."""
    shared = _shared_columns(rule, method, unit) | {"n": n}
    periods = questions.return_periods or (() if questions.levels else STANDARD_PERIODS[2:])
    asked = [(period, None) for period in periods] + [(None, level) for level in questions.levels]
    empty = dict.fromkeys(("lower", "upper", "tp_s", "tp_lower_s", "tp_upper_s", "standard_error"))
    rows = [
        {"return_period_yr": period, "level": level}
        | empty
        | shared
        | {"reason": reason, "warnings": None}
        for period, level in asked
    ]
    return Estimate(shared | {"status": reason}, rows)


def _shared_columns(rule: Rule, method: Method, unit: str) -> Row:
    return {
        "unit": unit,
        "n": None,
        "events_per_year": None,
        "observed_years": None,
        "variable": rule.variable,
        "sample": rule.sample,
        "threshold": None,
        "distribution": method.distribution,
        "method": method.method,
    }


def _periods_and_levels(fit: stats.Fit, rate: float, questions: Questions) -> tuple[Any, Any]:
    periods = np.array(questions.return_periods or (() if questions.levels else STANDARD_PERIODS))
    levels = stats.return_level(fit, periods, rate)
    if not questions.return_periods:
        periods, levels = periods[np.isfinite(levels)], levels[np.isfinite(levels)]
    given = np.array(questions.levels, dtype=np.float64)
    return np.append(periods, stats.return_period(fit, given, rate)), np.append(levels, given)


def _interval(
    sample: Sample, fit: stats.Fit, method: Method, periods: Any, kind: str
) -> stats.Interval:
    return stats.return_interval(
        fitted_values(sample),
        fit,
        periods,
        event_rate(sample, method),
        interval=kind,
        confidence=method.confidence,
        resamples=method.resamples,
        seed=method.seed,
        observed_years=sample.counted_years,
    )


def _reason(row: Row, fit: stats.Fit) -> str | None:
    if row["level"] is None:
        return (
            f"the period must be longer than the {1 / row['events_per_year']:.3g} yr between events"
        )
    if row["return_period_yr"] is not None:
        return None
    if row["level"] >= fit.upper_bound:
        return f"above the fitted upper bound of {fit.upper_bound:.2f} {row['unit']}"
    return (
        "below the threshold" if row["level"] < (row["threshold"] or 0) else "too rare to compute"
    )


def _with_design_lives(rows: list[Row], questions: Questions, is_poisson: bool) -> list[Row]:
    """exp(−L/R) for storms (Andrew, Smith and McKee 1985); (1 − 1/λR)^λL for block maxima."""
    if not questions.design_lives:
        return rows
    lived = []
    for life in questions.design_lives:
        for row in rows:
            period, rate = row["return_period_yr"], row["events_per_year"]
            missed = None
            if period and not row["reason"]:
                per_block = max(0.0, 1 - 1 / (rate * period))
                missed = math.exp(-life / period) if is_poisson else per_block ** (rate * life)
            chances = {
                "encounter_probability": None if missed is None else 1 - missed,
                "non_encounter_probability": missed,
            }
            lived.append(row | {"design_life_yr": life} | chances)
    return lived
