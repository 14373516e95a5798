"""Finding the storms of one station."""

from dataclasses import dataclass

from wavedb.analytics.shared.record import ListRecord, Record, read_record
from wavedb.analytics.shared.thresholds import threshold_level
from wavedb.analytics.storms.options import DEFAULT_THRESHOLD, StormRule
from wavedb.command.selection import Selection
from wavedb.store import Store
from wavedb.tables import Table


@dataclass(frozen=True)
class Storms:
    """The rows of `storms` at `level`, and the rule that found them."""

    record: Record
    threshold: str
    level: float
    peak_level: float | None
    max_gap_h: float
    storms: Table

    @property
    def is_list(self) -> bool:
        return isinstance(self.record, ListRecord)

    @property
    def lowest_peak(self) -> float:
        """The height below which the sample knows of no storm."""
        return max(self.level, self.peak_level or 0)

    @property
    def events_per_year(self) -> float:
        """Of all the storms, those that touch an outage too."""
        return len(self.storms) / self.record.observed_years


def find_storms(
    store: Store, selection: Selection, rule: StormRule, variable: str = "waves"
) -> Storms:
    record = read_record(store, selection, variable)
    threshold = rule.lowest or (
        repr(record.lowest) if isinstance(record, ListRecord) else DEFAULT_THRESHOLD
    )
    level = threshold_level(store, selection, threshold, variable)
    peak = (
        threshold_level(store, selection, rule.lowest_peak, variable) if rule.lowest_peak else None
    )
    station, limits = selection.station_id, selection.limits | {"max_gap_h": rule.max_gap}
    if variable == "waves":
        table = store.call("storms", station, level, peak_threshold=peak, **limits)
    else:
        events = store.call("events", station, variable, level, **limits)
        kept = (row for row in events if row["peak"] >= (peak or 0))
        table = (
            Table.of(sorted(kept, key=lambda row: row["peak_utc"]), events.columns)
            .without("peak_tp_s", "energy", "peak_dir_shore_deg")
            .renamed(peak="peak_wind_ms", level="threshold_ms")
        )
    return Storms(record, threshold, level, peak, rule.max_gap, table)
