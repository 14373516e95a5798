"""The months of a wave record that are complete enough to have a mean of their own."""

from dataclasses import dataclass, replace

from wavedb.analytics.shared.record import Record, read_record
from wavedb.command.selection import Selection
from wavedb.errors import NotEnoughData
from wavedb.store import Store
from wavedb.tables import Row
from wavedb.wording import MONTHS, counted, some_of


@dataclass(frozen=True)
class CoveredMonths:
    """`record` has only the months in use; `left_out` has the others that have heights."""

    record: Record
    left_out: list[Row]
    min_coverage: float
    whole: Record

    def coverage_pct(self, *months: int) -> float | None:
        """Observed over calendar time, in the months in use."""
        rows = [row for row in self.record.months if row["month"] in months]
        calendar_s = sum(row["calendar_s"] for row in rows)
        return (
            min(100.0, 100 * sum(row["observed_s"] for row in rows) / calendar_s) if rows else None
        )

    def never(self) -> list[str]:
        return [name for month, name in enumerate(MONTHS, 1) if not self.record.years_of(month)]

    def describe(self) -> list[str]:
        lines = [f"{self.record.describe()}, in {counted(len(self.record.months), 'month')}"]
        if self.left_out:
            lines.append(
                f"Left out, under {self.min_coverage:g}% coverage or flat calm: "
                + some_of([month["period"] for month in self.left_out], 24)
            )
        return lines


def covered_months(store: Store, selection: Selection, min_coverage: float) -> CoveredMonths:
    """The months with coverage >= `min_coverage` percent and a mean above zero."""
    if selection.list_years:
        raise NotEnoughData(selection.lacks("wave heights"))
    record = read_record(store, selection)
    used, left_out = [], []
    for month in record.months:
        if month["mean"] and 100 * month["observed_s"] >= min_coverage * month["calendar_s"]:
            used.append(month)
        else:
            left_out.append(month)
    if not used:
        raise NotEnoughData(
            f"no month has waves for {min_coverage:g}% of its time; choose a longer time or "
            "lower --min-coverage"
        )
    return CoveredMonths(replace(record, months=used), left_out, min_coverage, record)
