"""Gumbel fits to each month's maximum over its mean."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

from wavedb.analytics import stats
from wavedb.analytics.monthly_extremes.options import MonthlyExtremesOptions
from wavedb.analytics.shared.covered_months import CoveredMonths, covered_months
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


def find(store: Store, selection: Selection, asked: MonthlyExtremesOptions) -> MonthlyLevels:
    """`pooled` takes Gumbel at P = 1 − 1/(12 R) as the report does, and `monthly` at 1 − 1/R."""
    covered, periods = covered_months(store, selection, asked.min_coverage), asked.periods
    months = [
        _CalendarMonth(number, [row for row in covered.record.months if row["month"] == number])
        for number in range(1, 13)
    ]
    observed = [month for month in months if month.years]
    usual_years = median(len(month.years) for month in observed)
    suited = "pooled" if usual_years <= MOST_YEARS_POOLED else "monthly"
    pooling = suited if asked.pooling == "auto" else asked.pooling
    if pooling == "pooled":
        sample = [max(month.ratios) for month in observed]
    else:
        sample = [ratio for month in observed for ratio in month.ratios]
    shared = stats.fit(sample, "gumbel")
    if not shared.ok:
        raise NotEnoughData(
            f"the monthly maxima cannot be fitted ({shared.status}); choose a longer time or "
            "lower --min-coverage"
        )

    table = Table.of(
        row for month in months for row in _rows(covered, month, shared, periods, pooling)
    )
    return MonthlyLevels(covered, table, pooling, usual_years)


def _rows(
    covered: CoveredMonths,
    month: _CalendarMonth,
    shared: stats.Fit,
    periods: Sequence[float],
    pooling: str,
) -> list[Row]:
    is_own = pooling == "monthly" and len(month.years) >= FEWEST_FOR_OWN_FIT
    fit = stats.fit(month.ratios, "gumbel") if is_own else shared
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
