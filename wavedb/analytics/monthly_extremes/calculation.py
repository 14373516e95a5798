"""Gumbel fits to each month's maximum over its mean."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import median

import numpy as np

from wavedb.analytics import stats
from wavedb.analytics.extremes.storm_model import DEFAULT, default_curves, default_model
from wavedb.analytics.monthly_extremes.options import MonthlyExtremesOptions
from wavedb.analytics.shared.arrays import finite
from wavedb.analytics.shared.covered_months import CoveredMonths, covered_months
from wavedb.analytics.shared.months import ALL_MONTHS, PERIODS
from wavedb.analytics.shared.part_blocks import LEAST_EXPOSURE, month_exposure, split_by_exposure
from wavedb.analytics.shared.record import Record
from wavedb.analytics.shared.reliability import Claim, design_on_default, judge, storm_period
from wavedb.command.selection import Selection
from wavedb.errors import NotEnoughData
from wavedb.store import Store
from wavedb.tables import Row, Table
from wavedb.wording import MONTHS

# The report's 16 months pool two years at most.
MOST_YEARS_POOLED = 2
FEWEST_FOR_OWN_FIT = 10


@dataclass(frozen=True)
class MonthlyLevels:
    """`usual_years` is how many years of data a calendar month typically has."""

    covered: CoveredMonths
    table: Table
    pooling: str
    usual_years: float
    verdict: list[str]


@dataclass(frozen=True)
class _CalendarMonth:
    """One calendar month, with its row of `monthly_maxima` from each year."""

    number: int
    years: list[Row]

    @property
    def mean(self) -> float:
        observed_s = sum(row["observed_s"] for row in self.years)
        return float(sum(row["mean"] * row["observed_s"] for row in self.years) / observed_s)

    @property
    def ratios(self) -> list[float]:
        mean = self.mean
        return [row["peak"] / mean for row in self.years]

    @property
    def exposures(self) -> list[float]:
        return [row.get("exposure", 1.0) for row in self.years]


def find(store: Store, selection: Selection, asked: MonthlyExtremesOptions) -> MonthlyLevels:
    """`pooled` takes Gumbel at P = 1 − 1/(12 R) as the report does, and `monthly` at 1 − 1/R."""
    covered, periods = covered_months(store, selection, asked.min_coverage), asked.periods
    months, left_out = [], []
    for number in ALL_MONTHS:
        rows = [row for row in covered.record.months if row["month"] == number]
        if asked.part_blocks:
            every = [row for row in covered.whole.months if row["month"] == number and row["mean"]]
            rows, others = split_by_exposure(every, month_exposure)
            left_out += others
        months.append(_CalendarMonth(number, rows))
    if asked.part_blocks:
        used = sorted(
            (row for month in months for row in month.years), key=lambda row: row["month_no"]
        )
        covered = replace(
            covered,
            record=replace(covered.record, months=used),
            left_out=left_out,
            min_coverage=100 * LEAST_EXPOSURE,
        )
    observed = [month for month in months if month.years]
    usual_years = median(len(month.years) for month in observed)
    suited = "pooled" if usual_years <= MOST_YEARS_POOLED else "monthly"
    pooling = suited if asked.pooling == "auto" else asked.pooling
    if pooling == "pooled":
        sample = [max(month.ratios) for month in observed]
        exposures = [min(1, sum(month.exposures)) for month in observed]
    else:
        sample = [ratio for month in observed for ratio in month.ratios]
        exposures = [exposure for month in observed for exposure in month.exposures]
    shared = _gumbel(sample, exposures)
    if not shared.ok:
        raise NotEnoughData(
            f"the monthly maxima cannot be fitted ({shared.status}); choose a longer time or "
            "lower --min-coverage"
        )

    levels = [row for month in months for row in _rows(covered, month, shared, periods, pooling)]
    verdict = _judge(store, covered.whole, levels)
    return MonthlyLevels(covered, Table.of(levels), pooling, usual_years, verdict)


def _gumbel(ratios: list[float], exposures: list[float]) -> stats.Fit:
    is_whole = min(exposures, default=1) == 1
    return stats.fit(
        ratios, "gumbel", evidence=stats.Evidence(exposures=None if is_whole else exposures)
    )


def _judge(store: Store, record: Record, rows: list[Row]) -> list[str]:
    """Gives each row its reliability and the default's level, and returns the warning."""
    rules = {
        name: replace(DEFAULT.rule, months=months) for name, months in PERIODS["month"].items()
    }
    curves = default_curves(default_model(store, record.selection, record=record), rules)
    claims = []
    for row in rows:
        month, period = row["period"], storm_period(row["month_return_period_yr"], 1)
        row["default_level"] = (
            finite(curves[month].levels(np.array([period]))[0]) if month in curves else None
        )
        peaks = [own["peak"] for own in record.months if own["month"] == row["month"]]
        name, years = (
            f"{month}'s {row['return_period_yr']:g}-year height",
            record.years_of(row["month"]),
        )
        claims.append(
            Claim(
                name,
                period,
                row["hs_m"],
                None,
                "m",
                peaks,
                years,
                row["n_fitted"] or 0,
                row["default_level"],
            )
        )
    remedy = design_on_default(record, " --by month") if curves else None
    grades, verdict = judge(record, claims, remedy, len(ALL_MONTHS))
    for row, grade in zip(rows, grades, strict=True):
        row["reliability"] = grade
    return verdict


def _rows(
    covered: CoveredMonths,
    month: _CalendarMonth,
    shared: stats.Fit,
    periods: Sequence[float],
    pooling: str,
) -> list[Row]:
    is_own = pooling == "monthly" and len(month.years) >= FEWEST_FOR_OWN_FIT
    fit = _gumbel(month.ratios, month.exposures) if is_own else shared
    reason = (
        "no month with waves and enough coverage"
        if not month.years
        else None
        if fit.ok
        else fit.status
    )
    months_per_year = 12 if pooling == "pooled" else 1
    highest_once_in = None if reason else stats.return_period(fit, max(month.ratios), 1)
    rows = []
    for years in periods:
        factor = None if reason else stats.return_level(fit, years, months_per_year)
        rows.append(
            {
                "station_id": covered.record.selection.station_id,
                "period": MONTHS[month.number - 1],
                "month": month.number,
                "return_period_yr": years,
                "hs_m": factor and factor * month.mean,
                "hs_mean_m": month.mean if month.years else None,
                "hs_max_m": max((row["peak"] for row in month.years), default=None),
                "factor": factor,
                "month_return_period_yr": years * months_per_year,
                "max_return_period_yr": highest_once_in,
                "pooling": pooling,
                "fit": None if reason else "own" if is_own else "shared",
                "location": None if reason else fit.location,
                "scale": None if reason else fit.scale,
                "n_fitted": None if reason else fit.n,
                "years": len(month.years),
                "n": sum(row["n"] for row in month.years),
                "coverage_pct": covered.coverage_pct(month.number),
                "reason": reason,
            }
        )
    return rows
