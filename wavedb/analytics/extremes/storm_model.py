"""The one model of a station's storms: its tail, and the parts of that by month and direction."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import reduce
from statistics import fmean

import numpy as np
from numpy.typing import NDArray

from wavedb.analytics.extremes.blocks import draw_blocks
from wavedb.analytics.extremes.estimates import Curve, FittedCurve, fitted_curve
from wavedb.analytics.extremes.options import ExtremesOptions
from wavedb.analytics.extremes.samples import (
    Sample,
    automatic_events,
    draw_storms,
    limits_text,
    with_evidence,
)
from wavedb.analytics.extremes.settings import Rule
from wavedb.analytics.shared.cautions import direction_kind, flag_warnings
from wavedb.analytics.shared.months import ALL_MONTHS, hours_in
from wavedb.analytics.shared.quantities import is_from_zero, values_name
from wavedb.analytics.shared.record import ListRecord, Record, month_weights, read_record
from wavedb.analytics.shared.sectors import Sector, sector_arguments
from wavedb.analytics.stats import parts
from wavedb.analytics.stats.family import Floats
from wavedb.analytics.stats.samples import Evidence
from wavedb.command.selection import Selection
from wavedb.errors import NotEnoughData
from wavedb.store import Store
from wavedb.tables import Row

DEFAULT = ExtremesOptions().plan
# The composite return period takes the overlap of sectors from so many storms for each.
_STORMS_A_SECTOR = 5
_HIGHEST, _NEAR_PEAK, FEW_UNPLACED = 20, 0.85, 0.2


def draw(store: Store, selection: Selection, rule: Rule, record: Record | None = None) -> Sample:
    with store.meanwhile(lambda own: automatic_events(own, selection, rule)) as events:
        record = record or read_record(store, selection, rule.variable, rule.sector)
        if not record.years_of(*rule.months):
            raise NotEnoughData("nothing was observed in those months")
        if rule.sample == "storms":
            sample = draw_storms(store, record, rule, events())
        else:
            sample = draw_blocks(store, record, rule)
    sample.warnings += flag_warnings(store, selection, min(sample.values), rule.variable)
    return sample


@dataclass(frozen=True)
class Part:
    """`sample` has the part's own highest peaks, and `peaks` its peak in every storm, or 0.

    `unplaced` is the share of the highest storms whose kind the directions miss.
    """

    rates: parts.Rates
    sample: Sample
    peaks: Floats
    unplaced: float


@dataclass(frozen=True)
class _Storms:
    """A row per storm, and a column per part of the compass; the last is for no direction."""

    peaks: Floats
    hours: Floats
    months: NDArray[np.int64]
    rows: dict[tuple[int, int], Row]


@dataclass(frozen=True)
class StormModel:
    store: Store
    sample: Sample
    curve: FittedCurve

    def shares(self, rules: Mapping[str, Rule]) -> dict[str, Part | str]:
        """For each rule's months and sector the part, or why there is none."""
        sectors = list(dict.fromkeys(rule.sector for rule in rules.values()))
        storms, sample, posterior = self._storms(sectors), self.sample, self.curve.fit.posterior
        assert posterior
        count = sample.events_per_year * (sample.counted_years or 1)
        whole = parts.of_whole(
            posterior, sample.floor or 0, sample.events_per_year, count, 6 * max(sample.values)
        )
        is_by_month = any(rule.months != ALL_MONTHS for rule in rules.values())
        if is_by_month and not storms.months.all():
            raise NotEnoughData(f"station {sample.record.selection.station_id} has undated storms")
        by_month = self._months(storms, whole) if is_by_month else {}
        found: dict[str, Part | str] = {}
        for name, rule in rules.items():
            rates = whole
            if rule.months != ALL_MONTHS:
                rates = parts.as_part(whole, reduce(np.add, (by_month[m] for m in rule.months)))
            found[name] = self._part(storms, rates, rule, sectors.index(rule.sector))
        return found

    def _storms(self, sectors: list[Sector | None]) -> _Storms:
        record, count = self.sample.record, max(len(sectors), 2)
        if isinstance(record, ListRecord):
            rows = [
                peak | {"storm_no": n, "part": _listed_part(peak, sectors), "observed_h": 0}
                for n, peak in enumerate(record.peaks)
            ]
        else:
            split = {"sectors": len(sectors)} if sectors[1:] else sector_arguments(sectors[0])
            selection, gap = record.selection, self.sample.rule.max_gap_h
            options = {"variable": record.variable, "max_gap_h": gap, **split, **selection.limits}
            rows = list(self.store.call("storm_parts", selection.station_id, **options))
        numbers = {
            number: n for n, number in enumerate(dict.fromkeys(row["storm_no"] for row in rows))
        }
        placed: dict[tuple[int, int], Row] = {
            (numbers[row["storm_no"]], count if row["part"] is None else row["part"]): row
            for row in rows
        }
        peaks, hours = np.zeros((2, len(numbers), count + 1))
        for place, row in placed.items():
            peaks[place], hours[place] = row["peak"], row["observed_h"]
        if sectors[0] and not peaks[:, :count].any():
            raise NotEnoughData(
                record.selection.lacks(f"{values_name(record.variable)} with a direction")
            )
        if sectors[0] and record.variable == "waves":
            self.sample.warnings += direction_kind(self.store, record.selection)[1]
        moments = (
            placed.get(place, {}).get("peak_utc") for place in enumerate(peaks.argmax(axis=1))
        )
        return _Storms(
            peaks, hours, np.array([moment.month if moment else 0 for moment in moments]), placed
        )

    def _months(self, storms: _Storms, whole: parts.Rates) -> dict[int, Floats]:
        """A storm is of the month in which it peaks, so the months add up to the whole."""
        record, highest = self.sample.record, storms.peaks.max(axis=1)
        weights = month_weights({month: record.years_of(month) for month in ALL_MONTHS})
        own, posterior = [], self.curve.fit.posterior
        for month in ALL_MONTHS:
            peaks = highest[(storms.months == month) & (highest > 0)]
            evidence = Evidence(weights=np.full(len(peaks), weights.get(month, 0)))
            rates = parts.own_rates(peaks, evidence, record.years_of(month), whole.heights, month)
            if posterior and month in posterior.apart_months:
                count, weight = int((peaks >= whole.floor).sum()), weights.get(month, 0)
                rates = np.fmax(
                    rates, parts.apart_rates(posterior, count, weight, whole.heights, month)
                )
            own.append(rates)
        return dict(zip(ALL_MONTHS, parts.share_out(whole, own), strict=True))

    def _part(self, storms: _Storms, rates: parts.Rates, rule: Rule, column: int) -> Part | str:
        record = self.sample.record
        is_chosen = np.isin(storms.months, rule.months) | (rule.months == ALL_MONTHS)
        peaks = storms.peaks * is_chosen[:, None]
        years = {month: record.years_of(month) for month in rule.months}
        columns = peaks.argmax(axis=1)
        inside, unplaced = peaks.max(axis=1), 0.0
        if rule.sector:
            unplaced = _unplaced(peaks, storms.months)
            if rule.direction_of == "peak":
                peaks = np.where(np.arange(peaks.shape[1]) == columns[:, None], peaks, 0)
            inside, columns = peaks[:, column], np.full_like(columns, column)
            if record.months:
                hours = storms.hours[:, :-1].sum(axis=1)
                years = {m: hours[storms.months == m].sum() / hours_in([m]) for m in rule.months}
        if not inside.any():
            some = ", but many of the highest storms have no direction" * (unplaced > FEW_UNPLACED)
            return f"no {values_name(record.variable)} were observed{limits_text(rule)}{some}"
        observed = fmean(years.values())
        if rule.sector:
            outside = np.delete(peaks[:, :-1], column, axis=1).max(axis=1)
            weight_of = month_weights(years)
            weights = np.array([weight_of.get(month, 1 / observed) for month in storms.months])
            own = [
                parts.own_rates(
                    side[side > 0],
                    Evidence(
                        storms.months[side > 0] if storms.months.all() else None,
                        weights=weights[side > 0],
                    ),
                    observed,
                    rates.heights,
                    turn,
                )
                for turn, side in enumerate((inside, outside), 13)
            ]
            has_direction = np.maximum(inside, outside) > 0
            overlap = parts.overlap_of(inside[has_direction], outside[has_direction], rates.heights)
            rates = parts.as_part(rates, parts.share_out(rates, own, overlap)[0])
        highest = np.argsort(-inside, kind="stable")[
            : parts.own_peaks(inside[inside > 0], observed)
        ]
        events = [storms.rows[storm, columns[storm]] for storm in np.sort(highest)]
        sample = Sample(
            record, rule, events, len(events) / observed, observed, floor=float(inside[highest[-1]])
        )
        return Part(rates, sample, inside, unplaced)

    def composite_period(self, found: Sequence[Part], levels: Floats) -> float:
        """Years between the storms that pass any part's level, each storm counted once."""
        rates = np.array([1 / part.rates.periods(levels[[n]])[0] for n, part in enumerate(found)])
        if not rates.sum() > 0:
            return math.nan
        # A storm that is among the highest of one sector is often among those of the next.
        counts = np.ceil(_STORMS_A_SECTOR * len(found) * rates / rates.sum() - 0.5).astype(int)
        storms = [
            storm
            for part, count in zip(found, counts, strict=True)
            for storm in np.argsort(-part.peaks, kind="stable")[:count]
            if part.peaks[storm]
        ]
        return float(1 / max(rates.sum() * len(set(storms)) / len(storms), rates.max()))


def _unplaced(peaks: Floats, months: NDArray[np.int64]) -> float:
    """Directions may be lacking for a whole season, or just when the sea is high."""
    highest, placed = peaks.max(axis=1), peaks[:, :-1].max(axis=1)
    falling = np.argsort(-highest, kind="stable")[: np.count_nonzero(highest)]
    with_direction = falling[placed[falling] > 0]
    if not len(with_direction):
        return 1.0
    in_season = np.isin(months[falling[:_HIGHEST]], months[with_direction])
    near_peak = placed[with_direction] >= _NEAR_PEAK * highest[with_direction]
    return float(1 - in_season.mean() * near_peak[:_HIGHEST].mean())


def _listed_part(peak: Row, sectors: list[Sector | None]) -> int | None:
    if sectors[0] is None or peak["peak_dir_deg"] is None:
        return None
    return next(
        (n for n, sector in enumerate(sectors) if sector and sector.holds(peak["peak_dir_deg"])), 1
    )


def draw_whole(store: Store, selection: Selection, rule: Rule) -> Sample:
    """The storms of every month and direction."""
    return with_evidence(draw(store, selection, rule.whole))


def default_model(
    store: Store, selection: Selection, variable: str = "waves", record: Record | None = None
) -> StormModel | None:
    """What `extremes` gives with no options, for other methods to be held against."""
    with coming_default(store, selection, variable) as finish:
        return finish(record)


@contextmanager
def coming_default(
    store: Store, selection: Selection, variable: str
) -> Iterator[Callable[[Record | None], StormModel | None]]:
    """Finds the default's storms while the caller does other work. The function fits them."""
    rule = replace(DEFAULT.rule.whole, variable=variable)

    def finish(record: Record | None) -> StormModel | None:
        try:
            record = record or read_record(store, selection, variable)
            sample = with_evidence(draw_storms(store, record, rule, events()))
            return StormModel(store, sample, fitted_curve(sample, DEFAULT.method))
        except NotEnoughData:
            return None

    with store.meanwhile(lambda own: automatic_events(own, selection, rule)) as events:
        yield finish


def default_curves(model: StormModel | None, rules: Mapping[str, Rule]) -> dict[str, Curve]:
    """The default's curve for each rule's months and directions, where it has one."""
    if model is None or all(rule.is_whole for rule in rules.values()):
        return dict.fromkeys(rules, model.curve) if model else {}
    if not is_from_zero(model.sample.rule.variable):
        return {}
    same = {
        name: replace(
            model.sample.rule, months=rule.months, sector=rule.sector, direction_of="records"
        )
        for name, rule in rules.items()
    }
    try:
        return {
            name: part.rates for name, part in model.shares(same).items() if isinstance(part, Part)
        }
    except NotEnoughData:
        return {}
