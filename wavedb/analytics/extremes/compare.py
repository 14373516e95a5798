"""The candidate models side by side."""

from dataclasses import replace

import numpy as np

from wavedb.analytics import stats
from wavedb.analytics.extremes.assumptions import SIGNIFICANCE
from wavedb.analytics.extremes.estimates import (
    PARAMETERS,
    Estimate,
    event_rate,
    fit_sample,
    fitted_values,
)
from wavedb.analytics.extremes.samples import Sample
from wavedb.analytics.extremes.settings import Method
from wavedb.analytics.shared.arrays import finite
from wavedb.errors import UsageError
from wavedb.tables import Row

# Peaks are cut off at a threshold, which only a distribution that starts there allows for.
_OF_PEAKS = ("gpd", "exponential", "weibull")
_OF_MAXIMA = ("gumbel", "gev", "weibull", "weibull3", "lognormal", "frechet")
# The five models of Andrew, Smith and McKee (1985).
_LEAST_SQUARES = (
    ("gumbel", None),
    ("lognormal", None),
    ("frechet", None),
    ("weibull3", 1.0),
    ("weibull3", 2.0),
)


def compare(found: Estimate, method: Method, period: float) -> list[Row]:
    """A row per model that suits the sample, best first: by AIC, Goda's rule, or else by fit.

    The default leads, unranked, and its rivals are fitted by mle.
    `level_spread` is the range of the level over the models that the tests do not reject.
    """
    if (sample := found.sample) is None:
        return []
    is_default = (method.method, sample.rule.sample) == ("bayes", "storms")
    if is_default:
        method, sample = replace(method, method="mle"), replace(sample, evidence=stats.Evidence())
    rows = [_row(sample, method, fit, period) for fit in _candidates(sample, method)]
    fitted = [row for row in rows if row["status"] == "ok"]
    for name, rank in (("aic", "aic_rank"), ("anderson_darling", "fit_rank")):
        ranked = sorted((row for row in fitted if row[name] is not None), key=lambda row: row[name])
        if name == "anderson_darling":
            ranked.sort(key=lambda row: -(row["p_value"] or 0))
        for place, row in enumerate(ranked, 1):
            row[rank] = place
    best_aic = min((row["aic"] for row in fitted if row["aic"] is not None), default=None)
    levels = [row["level"] for row in plausible(fitted) if row["level"] is not None]
    for row in rows:
        row["delta_aic"] = None if row["aic"] is None else row["aic"] - best_aic
        row["level_spread"] = max(levels) - min(levels) if levels else None
    if method.method != "goda":
        rows.sort(key=lambda row: row["aic_rank"] or row["fit_rank"] or len(rows) + 1)
    if is_default and found.curve:
        level = finite(found.curve.levels(np.array([period]))[0])
        same = {name: rows[0][name] for name in ("return_period_yr", "unit", "n", "level_spread")}
        own = {
            name: found.fit_row.get(name)
            for name in ("distribution", "method", *PARAMETERS, "status")
        }
        rows.insert(0, dict.fromkeys(rows[0]) | same | own | {"level": level})
    return rows


def plausible(rows: list[Row]) -> list[Row]:
    """The fitted models that no test rejects, or all that were fitted if every one is rejected."""
    fitted = [row for row in rows if row["status"] == "ok"]
    return [row for row in fitted if not row["is_rejected"]] or fitted


def _candidates(sample: Sample, method: Method) -> list[stats.Fit]:
    if method.method == "goda":
        return stats.goda_candidates(
            sample.values, threshold=sample.threshold, total_events=method.total_storms
        )
    models = [
        (name, None) for name in (_OF_PEAKS if sample.rule.sample == "storms" else _OF_MAXIMA)
    ]
    fits = []
    for name, shape in _LEAST_SQUARES if method.method == "least-squares" else models:
        try:
            fits.append(fit_sample(sample, replace(method, distribution=name, shape=shape)))
        except UsageError:
            continue  # not a model for this sample or method
    return fits


def _row(sample: Sample, method: Method, fit: stats.Fit, period: float) -> Row:
    row: Row = {"distribution": fit.distribution, "method": fit.method}
    row |= {name: finite(getattr(fit, name)) for name in (*PARAMETERS, "log_likelihood")}
    # Other estimators do not reach the likelihood's maximum, which AIC rests on.
    aic = 2 * (fit.n_parameters - fit.log_likelihood) if fit.method == "mle" else None
    row |= {"aic": finite(aic), "delta_aic": None, "aic_rank": None}
    row |= {"anderson_darling": None, "p_value": None, "fit_rank": None}
    if fit.ok and not (sample.blocks or sample.rule.part_blocks or fit.posterior):
        goodness = stats.goodness_of_fit(fitted_values(sample), fit, seed=method.seed)
        row |= {name: finite(getattr(goodness, name)) for name in ("anderson_darling", "p_value")}
    row |= {name: finite(value) for name, value in fit.statistics.items()}
    by_goda = bool(row.get("rejected_rec") or row.get("rejected_dol"))
    by_fit = row["p_value"] is not None and row["p_value"] < SIGNIFICANCE
    return row | {
        "is_rejected": not fit.ok or (by_goda if fit.method == "goda" else by_fit),
        "return_period_yr": period,
        "level": finite(stats.return_level(fit, period, event_rate(sample, method))),
        "unit": sample.record.unit,
        "n": fit.n,
        "status": fit.status,
    }
