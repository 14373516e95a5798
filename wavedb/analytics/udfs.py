"""The statistics as SQL functions: the fits, and their levels, periods and intervals."""

import dataclasses
import functools
import math
import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
from duckdb.func import SPECIAL

from wavedb.analytics import stats
from wavedb.errors import UsageError

Struct = dict[str, Any]

_MACROS = Path(__file__).parents[1] / "sql" / "udf_macros.sql"
_PREFIX_IN_MACROS = "wavedb_udf_"

_STATISTICS = (
    *("intercept", "slope", "correlation", "sum_squared_residuals", "standard_error"),
    *("mean_square_deviation", "mean", "standard_deviation"),
    *("slope_a", "intercept_b", "mir_ratio", "rejected_rec", "rejected_dol"),
    *("apart_probability", "apart_first_month", "apart_share"),
)
_FIT = f"""struct(
    location double, scale double, shape double, n bigint, status varchar, distribution varchar,
    method varchar, threshold double, log_likelihood double, upper_bound double,
    warnings varchar[], n_parameters bigint, fixed_shape boolean, total_events double,
    blocks bigint, statistics struct({", ".join(f"{name} double" for name in _STATISTICS)}),
    sample double[], sample_by_year double[][], evidence double[][]
)"""
_INTERVAL = """struct(
    level double, lower double, upper double, standard_error double, failed_resamples bigint,
    warnings varchar[]
)"""


def register(connection: duckdb.DuckDBPyConnection) -> None:
    """Add the fitting functions to a connection, read-only or not. Calling it again is harmless.

    Nothing is written to the database, and other connections and cursors do not get them.
    """
    # Connections to one database share their UDFs, but each dies with the connection that made
    # it, and calling it then crashes the process. So every registration has names of its own.
    prefix = f"{_PREFIX_IN_MACROS}{os.urandom(6).hex()}_"
    for name, (function, parameters, result) in _UDFS.items():
        connection.create_function(
            prefix + name,
            _with_problem_as_text(function),
            [connection.sqltype(parameter) for parameter in parameters],
            connection.sqltype(f"struct(result {result}, problem varchar)"),
            null_handling=SPECIAL,
        )
    connection.execute(_MACROS.read_text(encoding="utf-8").replace(_PREFIX_IN_MACROS, prefix))


def _with_problem_as_text(function: Callable[..., object]) -> Callable[..., Struct]:
    @functools.wraps(function, assigned=())
    def outcome(*arguments: object) -> Struct:
        try:
            return {"result": function(*arguments), "problem": None}
        except UsageError as problem:
            return {"result": None, "problem": str(problem)}

    return outcome


def _fit(
    values: list[float] | None,
    distribution: str,
    method: str,
    threshold: float | None,
    shape: float | None,
    total_events: float | None,
    evidence: list[list[float] | None],
) -> Struct:
    sample = stats.usable_values(values or [], threshold)
    if threshold is None and not sample.size:
        # A threshold that SQL derives from an empty group is NULL too, which is no usage error.
        stats.check_fit_options(
            distribution, method, threshold=0, shape=shape, total_events=total_events
        )
        fit = stats.Fit(distribution, method, status="too few values: there are none")
    else:
        fit = stats.fit(
            values or [],
            distribution,
            method,
            threshold=threshold,
            shape=shape,
            total_events=total_events,
            evidence=stats.Evidence(*evidence),
        )
    return _as_struct(fit) | {"sample": sample.tolist(), "sample_by_year": None}


def _fit_largest(years: list[list[float]] | None, distribution: str, shape: float | None) -> Struct:
    table = stats.usable_values([year or [] for year in years or [[]]], None)
    rows = [[value for value in row if not math.isnan(value)] for row in table.tolist()]
    fit = stats.fit(table, distribution, shape=shape)
    return _as_struct(fit) | {"sample": None, "sample_by_year": rows}


def _as_struct(fit: stats.Fit) -> Struct:
    return _nan_as_null(
        {name: value for name, value in vars(fit).items() if name != "posterior"}
        | {
            "evidence": [None if entries is None else entries.tolist() for entries in fit.evidence],
            "upper_bound": fit.upper_bound,
            "warnings": list(fit.warnings),
            "n_parameters": fit.n_parameters,
            "statistics": _nan_as_null({name: fit.statistics.get(name) for name in _STATISTICS}),
        }
    )


def _return_level(fit: Struct | None, years: float | None, rate: float | None) -> float | None:
    if fit is None or years is None or rate is None:
        return None
    return _number_or_null(stats.return_level(_as_fit(fit), years, rate))


def _return_period(fit: Struct | None, level: float | None, rate: float | None) -> float | None:
    if fit is None or level is None or rate is None:
        return None
    return _number_or_null(stats.return_period(_as_fit(fit), level, rate))


def _return_interval(
    fit: Struct | None,
    years: float | None,
    rate: float | None,
    interval: str | None,
    confidence: float | None,
    resamples: int | None,
    seed: int | None,
    observed_years: float | None,
) -> Struct | None:
    if confidence is None or resamples is None or seed is None:
        raise UsageError("confidence, resamples and seed cannot be NULL; leave them out instead")
    if fit is None or years is None or rate is None:
        return None
    fitted = _as_fit(fit)
    limits = stats.return_interval(
        fit["sample_by_year"] or fit["sample"] or [],
        fitted,
        years,
        rate,
        interval=interval,
        confidence=confidence,
        resamples=resamples,
        seed=seed,
        observed_years=observed_years,
    )
    return _nan_as_null(
        {
            "level": stats.return_level(fitted, years, rate),
            "lower": float(limits.lower[0]),
            "upper": float(limits.upper[0]),
            "standard_error": float(limits.standard_error[0]),
            "failed_resamples": limits.failed_resamples,
            "warnings": [*fitted.warnings, *limits.warnings] if fitted.ok else [fitted.status],
        }
    )


def _as_fit(struct: Struct) -> stats.Fit:
    if (struct["distribution"], struct["method"]) not in stats.combinations():
        raise UsageError("the first argument is not a fit; give the result of fit(values, ...)")
    evidence = stats.Evidence(*(own and np.array(own) for own in struct["evidence"] or ()))
    if struct["method"] == "bayes" and struct["status"] == "ok":
        # The posterior is too large to pass about in SQL, and quick to work out again.
        shape = struct["shape"] if struct["fixed_shape"] else None
        options = {"threshold": struct["threshold"], "shape": shape, "evidence": evidence}
        return stats.fit(struct["sample"], struct["distribution"], "bayes", **options)
    fields = {field.name: struct.get(field.name) for field in dataclasses.fields(stats.Fit)}
    fields["evidence"] = evidence
    fields["warnings"] = tuple(fields["warnings"] or ())
    statistics = fields["statistics"] or {}
    fields["statistics"] = {name: value for name, value in statistics.items() if value is not None}
    return stats.Fit(**{name: value for name, value in fields.items() if value is not None})


def _number_or_null(value: float) -> float | None:
    return None if math.isnan(value) else value


def _nan_as_null(struct: Mapping[str, object]) -> Struct:
    return {
        name: _number_or_null(value) if isinstance(value, float) else value
        for name, value in struct.items()
    }


_UDFS: dict[str, tuple[Callable[..., object], list[str], str]] = {
    "fit": (
        _fit,
        ["double[]", "varchar", "varchar", "double", "double", "double", "double[][]"],
        _FIT,
    ),
    "fit_largest": (_fit_largest, ["double[][]", "varchar", "double"], _FIT),
    "return_level": (_return_level, [_FIT, "double", "double"], "double"),
    "return_period": (_return_period, [_FIT, "double", "double"], "double"),
    "return_interval": (
        _return_interval,
        [_FIT, "double", "double", "varchar", "double", "bigint", "bigint", "double"],
        _INTERVAL,
    ),
}
