"""Samples of block maxima: of each year, of each month, and the three largest of each year."""

from collections import defaultdict
from collections.abc import Sequence

from wavedb.analytics.extremes.samples import Sample, limits_text, month_arguments
from wavedb.analytics.extremes.settings import Rule
from wavedb.analytics.shared.part_blocks import (
    month_exposure,
    split_by_coverage,
    split_by_exposure,
    year_exposure,
)
from wavedb.analytics.shared.record import ListRecord, Record, year_of
from wavedb.analytics.shared.sectors import sector_arguments
from wavedb.analytics.stats.samples import Evidence
from wavedb.errors import NotEnoughData
from wavedb.store import Store
from wavedb.tables import Row

LARGEST = 3


def draw_blocks(store: Store, record: Record, rule: Rule) -> Sample:
    if isinstance(record, ListRecord):
        raise NotEnoughData(
            "a list of storm peaks has no series to take block maxima from; use --sample storms"
        )
    if rule.sample == "monthly":
        months = [month for month in record.months if month["month"] in rule.months]
        return block_sample(record, rule, months)
    selection = record.selection
    years = store.call(
        "annual_maxima",
        selection.station_id,
        variable=rule.variable,
        year_start=rule.year_start,
        **month_arguments(rule),
        **sector_arguments(rule.sector),
        **selection.limits,
    )
    return block_sample(record, rule, list(years))


def block_sample(record: Record, rule: Rule, blocks: Sequence[Row]) -> Sample:
    """The sample from rows of `annual_maxima` or `monthly_maxima`."""
    is_monthly = rule.sample == "monthly"
    block, a_year = ("month", len(rule.months)) if is_monthly else ("year", 1)
    if rule.part_blocks:
        exposure_of = (
            month_exposure if is_monthly else year_exposure(record, rule.year_start, rule.months)
        )
        covered, left_out = split_by_exposure(blocks, exposure_of)
    else:
        covered, left_out = split_by_coverage(blocks, rule.min_coverage_pct)
    if not covered:
        raise NotEnoughData(
            f"no {block} has {rule.min_coverage_pct:g}% coverage; lower --min-coverage, "
            "or use --sample storms"
        )
    # A block with nothing from the sector is not missing: it makes the event rarer.
    events = [row for row in covered if row["peak"] is not None]
    if not events:
        raise NotEnoughData(f"there is no record{limits_text(rule)}")
    sample = Sample(
        record,
        rule,
        events,
        a_year * len(events) / len(covered),
        sum(row["coverage_pct"] for row in covered) / 100 / a_year,
        left_out=left_out,
        covered=covered,
        evidence=Evidence(
            exposures=[row["exposure"] for row in events] if rule.part_blocks else None
        ),
    )
    if rule.sample == "top3":
        _take_largest(sample)
    return sample


def _take_largest(sample: Sample) -> None:
    by_year: dict[int, list[Row]] = defaultdict(list)
    for month in sample.record.months:
        if month["month"] in sample.rule.months and month["peak"] is not None:
            by_year[year_of(month["year"], month["month"], sample.rule.year_start)].append(month)
    largest = [
        sorted(by_year[year["year"]], key=lambda month: -month["peak"])[:LARGEST]
        for year in sample.events
    ]
    sample.blocks = [[month["peak"] for month in months] for months in largest]
    sample.events = sorted((m for months in largest for m in months), key=lambda m: m["peak_utc"])
