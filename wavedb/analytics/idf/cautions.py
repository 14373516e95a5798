"""How far to trust the curves."""

import math
from collections.abc import Sequence

import numpy as np

from wavedb.analytics.extremes.cautions import extrapolation_warning, left_out_warning
from wavedb.analytics.extremes.estimates import Curve
from wavedb.analytics.idf.options import Settings
from wavedb.analytics.shared.arrays import finite
from wavedb.analytics.shared.part_blocks import high_peak_warning, upper_quartile
from wavedb.analytics.shared.record import Record
from wavedb.analytics.shared.reliability import (
    GOOD,
    INDICATIVE,
    Claim,
    design_on_default,
    judge,
    storm_period,
    worst,
)
from wavedb.analytics.stats.idf import Surface
from wavedb.tables import Row
from wavedb.wording import counted, some_of

_FEW_YEARS = 10
_SHORTFALL = 0.05


def judge_curves(
    record: Record, surface: Surface, rows: Sequence[Row], years: float, default: Curve | None
) -> tuple[list[str], list[str]]:
    """The height held for one sea state is the storm model's level; no longer one can be higher."""
    periods = list(dict.fromkeys(row["return_period_yr"] for row in rows))
    between = np.array([storm_period(period, 1) for period in periods])
    levels = dict(zip(periods, default.levels(between), strict=True)) if default else {}
    claims = []
    for row in rows:
        hours, period, height = row["duration_h"], row["return_period_yr"], row["hs_m"]
        # A height that was held for longer was held for this long.
        held = surface.maxima[
            min(int(np.searchsorted(surface.durations, hours)), len(surface.durations) - 1)
        ]
        peaks, level = held[np.isfinite(held)].tolist(), finite(levels.get(period))
        is_same = hours <= max(1, record.step_h()) or (height or 0) > (level or math.inf)
        name = f"the {period:g}-year height for {hours:g} h"
        claim = Claim(
            name, storm_period(period, 1), height, row["upper_m"], "m", peaks, years, len(peaks)
        )
        claims.append(claim._replace(default=level) if is_same else claim)
    remedy = f"for the peak, {design_on_default(record)}" if default else None
    grades, warnings = judge(record, claims, remedy)
    # Where the curve starts from a doubtful height, the rest of it is no better.
    first = dict(zip(periods, grades, strict=False))
    grades = [
        worst(grade, GOOD if first[row["return_period_yr"]] == GOOD else INDICATIVE)
        for row, grade in zip(rows, grades, strict=True)
    ]
    return grades, warnings + record.coarse_warnings()


def warnings_of(
    surface: Surface,
    settings: Settings,
    kept: Sequence[Row],
    left_out: Sequence[Row],
    durations: Sequence[float],
    failed: int,
) -> list[str]:
    high = upper_quartile(year["peak"] for year in kept)
    warnings = high_peak_warning(left_out, lambda year: year["peak"] >= high, "m")
    years = sum(year["coverage_pct"] for year in kept) / 100
    warnings += extrapolation_warning(years, settings.return_periods)
    if not settings.part_blocks:
        warnings += left_out_warning(left_out, "year", settings.min_coverage_pct)
    if dropped := [f"{d:g}" for d in settings.durations if d not in durations]:
        step = np.gcd.reduce(surface.durations.astype(np.int64))
        cause = (
            f"a {step}-hourly record cannot resolve them"
            if step > 1
            else "too few years have unbroken windows"
        )
        warnings.append(f"durations of {some_of(dropped)} h are left out: {cause}")
    if (count := surface.maxima.shape[1]) < _FEW_YEARS:
        warnings.append(f"few events: curves from only {counted(count, 'year')} are unreliable")
    duration, shortfall = surface.largest_shortfall(settings.return_periods[-1])
    if shortfall > _SHORTFALL:
        warnings.append(
            f"smoothing puts the {settings.return_periods[-1]:g}-year curve {100 * shortfall:.0f}% "
            f"below the fit at {duration:g} h alone; see --show parameters"
        )
    if failed > 0.01 * settings.resamples:
        warnings.append(f"{failed:,} of {settings.resamples:,} resamples could not be fitted")
    return warnings
