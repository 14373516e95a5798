"""What the tables of shares of time have in common: their periods, headline and cautions."""

from collections.abc import Iterable

from wavedb.analytics.shared.cautions import direction_kind, flag_warnings
from wavedb.analytics.shared.months import PERIODS
from wavedb.analytics.shared.quantities import YEAR_H
from wavedb.analytics.shared.record import read_record
from wavedb.command.result import Result
from wavedb.command.selection import Selection
from wavedb.errors import NotEnoughData
from wavedb.store import Store
from wavedb.tables import Row, Section, Table
from wavedb.wording import counted

# For each choice of --values: its column, its name for people, and its decimals.
VALUES = {
    "count": ("n", "Number of records", 0),
    "percent": ("time_pct", "Percent of the time", 2),
    "hours": ("per_year_h", "Hours a year", 1),
    "sector": ("sector_pct", "Percent of each sector's time", 2),
}
# A table that leaves out more than this share of the observed time says so as a warning.
_LEFT_OUT_SHARE = 0.1


def period_title(period: str, cells: Table) -> str:
    name = "All months" if period == "all" else period
    return f"{name}: {counted(sum(cells.column('n')), 'record')}"


def total(cells: Iterable[Row], column: str) -> float:
    return float(sum(cell[column] for cell in cells))


def shares_result(
    store: Store, selection: Selection, name: str, table: Table, by: str, variable: str, what: str
) -> Result:
    """A result with its headline and cautions. `what` names the values that the table needs."""
    if not table:
        raise NotEnoughData(selection.lacks(what))
    record = read_record(store, selection, variable)
    years = total(table, "observed_h") / YEAR_H
    used_pct = 100 * years / record.observed_years
    lines = [record.describe()]
    result = Result.of(name, table, Section(selection.title, lines))
    if used_pct < 99.95:
        lines.append(f"The table covers the {used_pct:.1f}% of that time with {what}")
    if used_pct < 100 * (1 - _LEFT_OUT_SHARE):
        result.warnings.append(
            f"only {used_pct:.0f}% of the observed time ({years:.2f} years) has {what}; "
            "the percentages are of that part"
        )
    if missing := [period for period in PERIODS[by] if period not in table.column("period")]:
        result.warnings.append(f"there are no {what} in {', '.join(missing)}")
    if by == "all" and (uneven := record.unevenness()):
        result.warnings.append(f"{uneven}, so this is not a typical year; try --by season")
    result.warnings += flag_warnings(store, selection, record.highest["peak"], variable)
    result.warnings += record.level_warnings()
    return result


def tell_direction_kind(store: Store, selection: Selection, result: Result) -> None:
    sentence, warnings = direction_kind(store, selection)
    result.page[-1].notes = [*result.page[-1].notes, *filter(None, [sentence])]
    result.warnings += warnings
