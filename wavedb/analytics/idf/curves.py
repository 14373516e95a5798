"""From rows of `triple_annual_maxima` to the rows of curves. No database is needed here."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wavedb.analytics.extremes.estimates import Curve
from wavedb.analytics.idf.cautions import judge_curves, warnings_of
from wavedb.analytics.idf.options import DURATIONS, Settings
from wavedb.analytics.shared.arrays import finite
from wavedb.analytics.shared.part_blocks import split_by_coverage, split_by_exposure, year_exposure
from wavedb.analytics.shared.record import Record
from wavedb.analytics.stats.idf import PARAMETERS, SMOOTHED, Surface
from wavedb.errors import NotEnoughData
from wavedb.tables import Row

_FEWEST_YEARS = 3


@dataclass(frozen=True)
class Curves:
    surface: Surface
    rows: list[Row]
    warnings: list[str]
    failed_resamples: int
    years: list[Row]


def fit_surface(
    maxima: Sequence[Row], settings: Settings, distribution: str, kept: Sequence[Row]
) -> Surface:
    """Durations that under half the years resolve are left out."""
    exposures = {year["year"]: year.get("exposure") for year in kept}
    maxima = [row for row in maxima if row["year"] in exposures]
    years = sorted({row["year"] for row in maxima})
    if len(years) < _FEWEST_YEARS:
        raise NotEnoughData(
            f"the curves need {_FEWEST_YEARS} years with {settings.min_coverage_pct:g}% coverage, "
            f"and there are {len(years)}; lower --min-coverage or load a longer record"
        )
    table = np.full((len(DURATIONS), len(years), 3), np.nan)
    for row in maxima:
        table[DURATIONS.index(row["duration_h"]), years.index(row["year"]), row["place"] - 1] = row[
            "hs_m"
        ]
    if distribution != "gumbel":
        table[table <= 0] = np.nan  # the other three start at zero
    resolved = (~np.isnan(table[:, :, 0])).sum(axis=1) >= max(_FEWEST_YEARS, len(years) / 2)
    if not resolved.any():
        raise NotEnoughData("no duration has values in enough years")
    largest = table[resolved, :, : 3 if settings.sample == "top3" else 1]
    own = np.array([exposures[year] for year in years]) if settings.part_blocks else None
    return Surface.fitted(
        distribution, np.array(DURATIONS, dtype=np.float64)[resolved], largest, own
    )


def draw_curves(
    record: Record,
    maxima: Sequence[Row],
    years: Sequence[Row],
    settings: Settings,
    default: Curve | None,
) -> Curves:
    """`years` are the rows of `annual_maxima`. `default` is the storm model's curve, if any."""
    if settings.part_blocks:
        kept, left_out = split_by_exposure(years, year_exposure(record, settings.year_start))
    else:
        kept, left_out = split_by_coverage(years, settings.min_coverage_pct)
    surface = fit_surface(maxima, settings, settings.distribution, kept)
    known = surface.durations[surface.is_usable(surface.raw) > 0]
    step = np.gcd.reduce(surface.durations.astype(np.int64))
    durations = [
        d for d in settings.durations if known[0] <= d <= known[-1] and (step == 1 or d % step == 0)
    ]
    if not durations:
        raise NotEnoughData(
            f"the record resolves only multiples of {step} h, up to {known[-1]:g} h"
        )
    grid = np.array(durations, dtype=np.float64), np.array(settings.return_periods)
    heights = surface.heights(*grid)
    lower = upper = np.full_like(heights, np.nan)
    failed = 0
    if settings.interval == "bootstrap":
        lower, upper, failed = surface.band(
            *grid, settings.confidence, settings.resamples, settings.seed
        )

    observed_years = sum(year["coverage_pct"] for year in kept) / 100
    rows: list[Row] = [
        {"duration_h": float(duration), "return_period_yr": period, "hs_m": finite(heights[i, j])}
        | {"lower_m": finite(lower[i, j]), "upper_m": finite(upper[i, j])}
        for i, duration in enumerate(durations)
        for j, period in enumerate(settings.return_periods)
    ]
    grades, warnings = judge_curves(record, surface, rows, observed_years, default)
    warnings += warnings_of(surface, settings, kept, left_out, durations, failed)
    count = surface.maxima.shape[1]
    shared = {"n": count, "observed_years": observed_years, "distribution": settings.distribution}
    shared |= {"sample": settings.sample, "warnings": "; ".join(warnings) or None}
    rows = [row | shared | {"reliability": grade} for row, grade in zip(rows, grades, strict=True)]
    return Curves(surface, rows, warnings, failed, kept)


def parameter_rows(surface: Surface) -> list[Row]:
    """The parameters fitted at each duration, beside the smoothed ones."""
    smooth = surface.smoothed(surface.durations)
    rows = []
    for place, (duration, fit) in enumerate(zip(surface.durations, surface.fits, strict=True)):
        row: Row = {"distribution": surface.distribution, "duration_h": float(duration)}
        row["n"] = int((~np.isnan(surface.maxima[place, :, 0])).sum())
        for column, name in enumerate(PARAMETERS):
            is_used = name in SMOOTHED[surface.distribution]
            row[name] = finite(surface.raw[place, column]) if is_used else None
            row[f"{name}_smoothed"] = finite(smooth[place, column]) if is_used else None
        rows.append(row | {"status": fit.status})
    return rows


def smoothness_rows(surface: Surface) -> list[Row]:
    """A row per parameter: exp(a + b d + c d²), and how far the fits scatter about it."""
    own, of_level = surface.roughness()
    return [
        {"distribution": surface.distribution, "parameter": name}
        | dict(zip("abc", surface.coefficients()[:, place].tolist(), strict=True))
        | {"roughness_pct": 100 * float(own[place]), "is_monotonic": surface.is_monotonic()[place]}
        | {"level_roughness_pct": 100 * of_level}
        for place, name in enumerate(SMOOTHED[surface.distribution])
    ]
