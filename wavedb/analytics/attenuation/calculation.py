"""The line of inner on outer heights, its errors, and the stepwise regression."""

from dataclasses import dataclass

import numpy as np

from wavedb.analytics.attenuation.options import AttenuationOptions
from wavedb.analytics.attenuation.pairs import read_pairs
from wavedb.analytics.shared.arrays import finite, floats
from wavedb.analytics.stats.family import Floats
from wavedb.analytics.stats.paired_line import (
    PairedLine,
    errors_of,
    fit_paired_line,
    r_squared_limits,
)
from wavedb.analytics.stats.regression import INTERCEPT, Regression, forward_stepwise
from wavedb.command.selection import Scope, Selection, select, station_name
from wavedb.errors import NotEnoughData, UsageError
from wavedb.store import Store
from wavedb.tables import Row, Table

TERMS = {"slope": "slope", "intercept": "intercept (m)", "r2": "r²", "ratio": "ratio"}
STEP_SUMMARY = ("step", "predictor", "n", "f_to_enter", "r2", "standard_error_m")
_STEP_COLUMNS = (
    *STEP_SUMMARY,
    "intercept",
    *(f"{name}_{part}" for name in ("h", "h2", "h3", "t", "t2") for part in ("slope", "error")),
)


@dataclass(frozen=True)
class Relation:
    """`stations` are the outer one, then the inner."""

    stations: list[Selection]
    line: PairedLine
    span_h: float
    tables: dict[str, Table]


def find(store: Store, asked: AttenuationOptions) -> Relation:
    """Inner Hs = intercept + slope × outer Hs. Bias and RMSE take the outer as the truth."""
    names = [station_name(asked.outer), station_name(asked.inner)]
    stations = select(store, Scope.of(asked, station=names))
    if len(stations) == 1:
        raise UsageError(f"--outer and --inner are both {asked.outer}; give two different stations")
    pairs = read_pairs(store, stations[0], stations[1], asked)
    times = pairs.column("time_utc")
    hours = np.array([(time - times[0]).total_seconds() for time in times]) / 3600
    x, y = floats(pairs, "outer_hs_m"), floats(pairs, "inner_hs_m")
    for station, heights in zip(stations, (x, y), strict=True):
        if np.ptp(heights) == 0:
            raise NotEnoughData(
                f"every paired height at {station.station_id} is {heights[0]:g} m, so no line "
                "can be fitted; widen the limits or the time"
            )
    line = fit_paired_line(hours, x, y)
    fit = {"outer_station": stations[0].station_id, "inner_station": stations[1].station_id}
    fit |= _line_row(line, asked.confidence) | _agreement(x, y)
    fit |= {"first_utc": times[0], "last_utc": times[-1]}
    tables = {
        "fit": _typed(Table.of([fit])),
        "anova": _anova(line.regression),
        "stepwise": _stepwise(x, y, floats(pairs, "outer_tp_s"), asked.f_to_enter),
        "pairs": pairs,
    }
    return Relation(stations, line, float(hours[-1]), tables)


def _line_row(line: PairedLine, confidence: float) -> Row:
    found = line.regression
    row: Row = {"n": found.n}
    row |= {t: found.r_squared if t == "r2" else line.classical[t].estimate for t in TERMS}
    for suffix, estimates in (("", line.classical), ("_serial", line.serial)):
        for term in TERMS:
            ends: tuple[float | None, float | None] = (None, None)
            if estimates and term == "r2":
                ends = r_squared_limits(estimates["z"], confidence, is_serial=bool(suffix))
            elif estimates:
                ends = estimates[term].interval(confidence)
            row[f"{term}_lower{suffix}"], row[f"{term}_upper{suffix}"] = ends
    return row | {
        "confidence": confidence,
        "n_effective": line.n_effective,
        "blocks": line.blocks,
        "slope_error": line.classical["slope"].standard_error,
        "standard_error_m": found.standard_error,
    }


def _typed(fit: Table) -> Table:
    """With types, so that a limit that is missing is still a number in pandas and in files."""
    others = {"n": "BIGINT", "blocks": "BIGINT", "first_utc": "TIMESTAMP", "last_utc": "TIMESTAMP"}
    others |= {"outer_station": "VARCHAR", "inner_station": "VARCHAR"}
    return Table(fit.columns, fit.rows, [others.get(name, "DOUBLE") for name in fit.columns])


def _agreement(truth: Floats, other: Floats) -> Row:
    ends = {"outer_hs_min_m": float(truth.min()), "outer_hs_max_m": float(truth.max())}
    return ends | errors_of(other, truth)


def _anova(found: Regression) -> Table:
    explained, residual = found.regression_squares, found.residual_squares
    return Table(
        ["source", "df", "sum_squares", "mean_square", "f", "p_value"],
        [
            ("regression", 1, explained, explained, finite(found.f), found.p_value),
            ("residual", found.residual_df, residual, found.standard_error**2, None, None),
            ("total", found.n - 1, explained + residual, None, None, None),
        ],
    )


def _stepwise(x: Floats, y: Floats, periods: Floats, f_to_enter: float) -> Table:
    """Periods are left out if most pairs have none."""
    predictors = {"H": x, "H2": x**2, "H3": x**3}
    if 2 * np.isfinite(periods).sum() >= len(periods):
        predictors |= {"T": periods, "T2": periods**2}
    rows = []
    for number, step in enumerate(forward_stepwise(y, predictors, f_to_enter), 1):
        found = step.regression
        row: Row = {"step": number, "predictor": step.entered, "n": found.n, "r2": found.r_squared}
        row |= {"f_to_enter": finite(step.f_to_enter), "standard_error_m": found.standard_error}
        row["intercept"] = found.coefficients[INTERCEPT].estimate
        for name in found.coefficients.keys() - {INTERCEPT}:
            row[f"{name.lower()}_slope"] = found.coefficients[name].estimate
            row[f"{name.lower()}_error"] = found.coefficients[name].standard_error
        rows.append(row)
    return Table.of(rows, _STEP_COLUMNS)
