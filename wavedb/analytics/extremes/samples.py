"""The events that a distribution is fitted to, and how many of them come in a year."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

from wavedb.analytics.extremes.settings import Rule
from wavedb.analytics.shared.months import ALL_MONTHS, month_names
from wavedb.analytics.shared.record import ListRecord, Record
from wavedb.analytics.shared.sectors import sector_arguments
from wavedb.analytics.shared.thresholds import threshold_level
from wavedb.errors import NotEnoughData
from wavedb.store import Store
from wavedb.tables import Row
from wavedb.wording import counted

_EXPOSURE_WORDS = {
    "observed": "of observed time",
    "seasonal": "counted month by month",
    "span": "of the span",
}


@dataclass
class Sample:
    """Events with `peak`, `peak_utc`, `peak_tp_s` and `peak_dir_deg`, in time order.

    `counted_years` is the time over which a rate of storms was counted. `blocks` has each year's
    largest values, where those are fitted together. `floor` is where a model of excesses starts
    when there is no threshold. `covered` and `left_out` are the blocks with and without
    enough coverage.
    """

    record: Record
    rule: Rule
    events: list[Row]
    events_per_year: float
    observed_years: float
    description: str
    threshold: float | None = None
    floor: float | None = None
    counted_years: float | None = None
    blocks: list[list[float]] | None = None
    left_out: list[Row] = field(default_factory=list)
    covered: list[Row] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def values(self) -> list[float]:
        return [event["peak"] for event in self.events]


def limits_text(rule: Rule) -> str:
    months = "" if rule.months == ALL_MONTHS else f" in {month_names(rule.months)}"
    return months + (f" from {rule.sector}°" if rule.sector else "")


def month_arguments(rule: Rule) -> dict[str, list[int]]:
    return {} if rule.months == ALL_MONTHS else {"months": list(rule.months)}


def automatic_threshold(store: Store, record: Record, rule: Rule) -> float:
    selection = record.selection
    found = store.call(
        "automatic_thresholds",
        selection.station_id,
        variable=rule.variable,
        by_peak=rule.direction_of == "peak",
        **month_arguments(rule),
        **sector_arguments(rule.sector),
        **selection.limits,
    )
    if not found:
        raise NotEnoughData(f"no record{limits_text(rule)} is above zero")
    return float(found.column("level")[0])


def draw_storms(store: Store, record: Record, rule: Rule) -> Sample:
    if rule.threshold is not None:
        level = threshold_level(store, record.selection, rule.threshold, rule.variable)
    elif isinstance(record, ListRecord):
        level = record.lowest
    else:
        level = automatic_threshold(store, record, rule)
    return storm_sample(record, rule, level, find_events(store, record, rule, level))


def find_events(store: Store, record: Record, rule: Rule, level: float) -> list[Row]:
    selection, sector = record.selection, sector_arguments(rule.sector)
    by_records = sector if rule.direction_of == "records" else {}
    found = store.query(
        "select * from events($station, $variable, $level, max_gap_h := $gap, since := $since, "
        "until := $until, keep_flagged := $keep_flagged, from_deg := $within_from, "
        "to_deg := $within_to) "
        "where in_months(month(peak_utc), $months) and in_sector(peak_dir_deg, $from_deg, $to_deg)",
        selection.limits
        | {"station": selection.station_id, "variable": rule.variable, "level": level}
        | {"gap": rule.max_gap_h, "months": month_arguments(rule).get("months")}
        | {"from_deg": sector.get("from_deg"), "to_deg": sector.get("to_deg")}
        | {"within_from": by_records.get("from_deg"), "within_to": by_records.get("to_deg")},
    )
    return list(found)


def storm_sample(record: Record, rule: Rule, level: float, events: Sequence[Row]) -> Sample:
    """The sample of these storms, with their rate by the rule's exposure."""
    is_list = isinstance(record, ListRecord)
    if not events:
        if limits_text(rule):
            raise NotEnoughData(
                f"no storm{limits_text(rule)} peaks at {level:g} {record.unit} or more"
            )
        raise NotEnoughData(record.nothing_reaches(level))
    events = sorted(events, key=lambda event: (event["peak_utc"] or datetime.min, event["peak"]))
    observed_years = record.years_of(*rule.months)
    if rule.exposure == "seasonal" and not is_list:
        rate = sum(monthly_rates(record, events).values())
    else:
        rate = len(events) / (record.span_years if rule.exposure == "span" else observed_years)
    frequency = f": {rate:.2f} a year"
    if not is_list:
        frequency = (
            f", more than {rule.max_gap_h:g} h apart{frequency} {_EXPOSURE_WORDS[rule.exposure]}"
        )
    return Sample(
        record,
        rule,
        list(events),
        rate,
        observed_years,
        f"{counted(len(events), 'storm peak')}{limits_text(rule)} at or above {level:.4g} "
        f"{record.unit}{frequency}",
        threshold=None if is_list and rule.threshold is None else level,
        floor=level,
        counted_years=len(events) / rate,
    )


def monthly_rates(record: Record, events: Sequence[Row]) -> dict[int, float]:
    """Storms a year in each calendar month that has any, over the time that it was observed."""
    counts = Counter(event["peak_utc"].month for event in events)
    return {month: count / record.years_of(month) for month, count in counts.items()}
