"""Regression of a storm's duration on the conditions at its peak."""

import numpy as np

from wavedb.analytics.shared.arrays import finite, floats
from wavedb.analytics.stats.family import Floats
from wavedb.analytics.stats.regression import (
    INTERCEPT,
    Regression,
    forward_stepwise,
    ordinary_least_squares,
)
from wavedb.errors import NotEnoughData
from wavedb.tables import Row, Table

_STEPWISE = ("H", "H2", "T", "T2")
_SUMMARY = (
    *("n", "r", "r_squared", "standard_error_h", "regression_squares", "residual_squares"),
    *("residual_df", "f", "p_value"),
)
SINGLE_COLUMNS = ("predictor", "intercept_h", "slope", "slope_error", *_SUMMARY)
STEP_COLUMNS = (
    *("step", "predictor", "f_to_enter", "p_to_enter", *_SUMMARY, "intercept_h"),
    *(f"{name.lower()}_{part}" for name in _STEPWISE for part in ("slope", "error")),
)


def single_rows(storms: Table) -> list[Row]:
    """One row for each predictor that the storms have, and that varies."""
    rows, durations = [], floats(storms, "duration_h")
    for name, values in _predictors(storms).items():
        try:
            found = ordinary_least_squares(durations, {name: values})
        except NotEnoughData:
            continue
        slope = found.coefficients[name]
        rows.append(
            _summary(name, found) | {"slope": slope.estimate, "slope_error": slope.standard_error}
        )
    return rows


def step_rows(storms: Table, f_to_enter: float) -> list[Row]:
    """Smith's eq. 70, with an intercept. Periods are left out if most storms have none."""
    every = _predictors(storms)
    usable = {n: every[n] for n in _STEPWISE if 2 * np.isfinite(every[n]).sum() >= len(storms)}
    rows = []
    for number, step in enumerate(
        forward_stepwise(floats(storms, "duration_h"), usable, f_to_enter), 1
    ):
        terms = step.regression.coefficients
        row = _summary(step.entered, step.regression) | {"step": number}
        row |= {"f_to_enter": finite(step.f_to_enter), "p_to_enter": terms[step.entered].p_value}
        for name in terms.keys() - {INTERCEPT}:
            row[f"{name.lower()}_slope"] = terms[name].estimate
            row[f"{name.lower()}_error"] = terms[name].standard_error
        rows.append(row)
    return rows


def _summary(predictor: str, found: Regression) -> Row:
    return {
        "predictor": predictor,
        "intercept_h": found.coefficients[INTERCEPT].estimate,
        "n": found.n,
        "r": found.r,
        "r_squared": found.r_squared,
        "standard_error_h": found.standard_error,
        "regression_squares": found.regression_squares,
        "residual_squares": found.residual_squares,
        "residual_df": found.residual_df,
        "f": finite(found.f),
        "p_value": found.p_value,
    }


def _predictors(storms: Table) -> dict[str, Floats]:
    height, period = floats(storms, "peak_hs_m"), floats(storms, "peak_tp_s")
    return {
        "H": height,
        "H2": height**2,
        "T": period,
        "T2": period**2,
        "steepness": floats(storms, "steepness"),
        "severity": floats(storms, "severity_m3"),
        "direction": _direction(storms),
    }


def _direction(storms: Table) -> Floats:
    """From the shoreline if listed so; else from the mean direction, so that north is no break."""
    from_shore = floats(storms, "peak_dir_shore_deg")
    if np.isfinite(from_shore).any():
        return from_shore
    compass = floats(storms, "peak_dir_deg")
    mean = np.angle(np.nansum(np.exp(1j * np.radians(compass))), deg=True)
    turned: Floats = (compass - mean + 180) % 360 - 180
    return turned
