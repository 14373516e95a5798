"""The page and warnings of `monthly-extremes`."""

from collections.abc import Sequence

from wavedb.analytics.monthly_extremes.calculation import (
    FEWEST_FOR_OWN_FIT,
    MOST_YEARS_POOLED,
    MonthlyLevels,
)
from wavedb.analytics.shared.cautions import flag_warnings
from wavedb.analytics.shared.covered_months import CoveredMonths
from wavedb.analytics.shared.part_blocks import high_peak_warning, upper_quartile
from wavedb.analytics.shared.reliability import grades_note
from wavedb.command.result import Result
from wavedb.store import Store
from wavedb.tables import Row, Section, Table
from wavedb.wording import MONTHS, counted

# A record wave is an outlier where the fit gives it under one chance in this many of occurring.
_OUTLIER_ODDS = 20
_MEANINGS = {
    "pooled": "Pooled as by Sharpe and Graber (1990): one Gumbel fit to each calendar month's "
    "maximum over its mean, at P = 1 - 1/(12 R). The R-year ratio is reached once in R years in "
    "some month, and the table gives its height in each. A named month reaches it once in "
    "12 R years.",
    "monthly": "Month by month: each month of each year gives a maximum, with Gumbel at "
    "P = 1 - 1/R. The R-year height is exceeded in that calendar month once in R years; the year "
    f"as a whole exceeds it more often. A month with {FEWEST_FOR_OWN_FIT} maxima has its own fit; "
    "the others share one of all maxima over their calendar month's mean.",
}


def present(store: Store, found: MonthlyLevels, periods: Sequence[float]) -> Result:
    covered, table, pooling, usual_years = (
        found.covered,
        found.table,
        found.pooling,
        found.usual_years,
    )
    why = (
        f"A calendar month typically has {usual_years:g} year{'s' * (usual_years != 1)} of data; "
        f"pooling suits up to {MOST_YEARS_POOLED}."
    )
    page = [
        Section(covered.record.selection.title, [*covered.describe(), why]),
        _wide(table, periods, pooling),
    ]
    result = Result.of("levels", table, *page)
    result.warnings = _left_out(covered) + found.verdict + covered.whole.coarse_warnings()
    result.warnings += _warnings(covered, table, periods)
    if pooling == "pooled" and usual_years > MOST_YEARS_POOLED:
        result.warnings.append(
            "the maximum of several pooled years is not one month's maximum, so these heights are "
            "too high; use --pooling monthly"
        )
    lowest = min(height for height in table.column("hs_max_m") if height)
    result.warnings += flag_warnings(store, covered.record.selection, lowest)
    return result


def _left_out(covered: CoveredMonths) -> list[str]:
    def is_high(month: Row) -> bool:
        kept = (row["peak"] for row in covered.record.months if row["month"] == month["month"])
        return bool(month["peak"] >= upper_quartile(kept) > 0)

    return high_peak_warning(covered.left_out, is_high, "m")


def _wide(table: Table, periods: Sequence[float], pooling: str) -> Section:
    """A line for each month, with a column for each return period."""
    names = {f"level_{place}_m": years for place, years in enumerate(periods)}
    lines = []
    for name in MONTHS:
        rows = list(table.where(period=name))
        line = {
            key: rows[0][key]
            for key in ("period", "years", "coverage_pct", "hs_mean_m", "hs_max_m")
        }
        line |= {key: row["hs_m"] for key, row in zip(names, rows, strict=True)}
        lines.append(line | {key: rows[0][key] for key in ("fit", "reason")})
    return Section(
        table=Table.of(lines).filled(),
        headings={key: f"{years:g}-year" for key, years in names.items()},
        notes=[_MEANINGS[pooling], *grades_note(table)],
    )


def _warnings(covered: CoveredMonths, table: Table, periods: Sequence[float]) -> list[str]:
    warnings = []
    fitted = [row for row in table.where(return_period_yr=periods[-1]) if row["fit"]]
    if beyond := [row for row in fitted if periods[-1] > 2 * row["years"]]:
        fewest = counted(min(row["years"] for row in beyond), "year")
        warnings.append(
            f"the {periods[-1]:g}-year heights of {', '.join(row['period'] for row in beyond)} go "
            f"past twice the record, which is as short as {fewest}"
        )
    if fitted and (fewest_fitted := min(row["n_fitted"] for row in fitted)) < FEWEST_FOR_OWN_FIT:
        warnings.append(f"the fit rests on only {fewest_fitted} maxima")
    if outliers := [
        f"{row['period']} ({row['hs_max_m']:.2f} m)"
        for row in fitted
        if row["max_return_period_yr"] > _OUTLIER_ODDS * row["n_fitted"]
    ]:
        warnings.append(
            f"the record of {', '.join(outliers)} lies far above the Gumbel fit, as a hurricane's "
            "would; the heights for long return periods may be too low there"
        )
    if never := covered.never():
        warnings.append(f"no level for {', '.join(never)}: never observed with enough coverage")
    return warnings
