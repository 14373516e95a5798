"""Pairs a hindcast with a buoy, fits the mapping, and tests it on time that was not fitted."""

from dataclasses import dataclass, replace

import numpy as np

from wavedb.analytics.calibrate.mapping import FEWEST_PAIRS, Calibration, storm_error
from wavedb.analytics.calibrate.options import CalibrateOptions
from wavedb.analytics.shared.arrays import floats
from wavedb.analytics.shared.quantities import YEAR_S
from wavedb.analytics.shared.record import LONGEST_SEA_STATE_H, read_record
from wavedb.analytics.stats.family import Flags, Floats
from wavedb.analytics.stats.paired_line import errors_of
from wavedb.command.selection import Selection, find_stations
from wavedb.errors import NotEnoughData, UsageError
from wavedb.store import Store
from wavedb.tables import Table
from wavedb.wording import minute

_TESTED_SHARE = 0.4
_PERCENTS = (10, 25, 50, 75, 90, 95, 99, 99.9, 100)


@dataclass(frozen=True)
class Calibrated:
    """`trial` was fitted without the tested pairs, and `final` is the one to use."""

    hindcast: Selection
    buoy: Selection
    sea_state_h: float | None
    trial: Calibration
    final: Calibration
    correlation: float
    storm_error: float
    span_years: float
    beyond: tuple[int, float, float]
    tables: dict[str, Table]


def find(store: Store, asked: CalibrateOptions) -> Calibrated:
    hindcast, buoy = (
        Selection(find_stations(store, name)[0], *asked.times, asked.keep_flagged)
        for name in (asked.station, asked.against)
    )
    if hindcast.station_id == buoy.station_id:
        raise UsageError("--station and --against are the same; give the hindcast and its buoy")
    hours = asked.sea_state or _common_hours(store, hindcast, buoy)
    pairs = _pairs(store, hindcast, buoy, hours, asked.tolerance)
    if len(pairs) < 2 * FEWEST_PAIRS:
        spans = " and ".join(
            f"{one.station_id} runs from {minute(one.station['first_utc'])} to "
            f"{minute(one.station['last_utc'])}"
            for one in (hindcast, buoy)
        )
        raise NotEnoughData(
            f"{len(pairs)} heights pair within {asked.tolerance:g} minutes, and a fit and its test "
            f"need {2 * FEWEST_PAIRS}: {spans}; load more of the same time, or raise --tolerance"
        )
    raw, truth, way = (floats(pairs, n) for n in ("outer_hs_m", "inner_hs_m", "outer_dir_deg"))
    if asked.by and np.isnan(way).all():
        raise NotEnoughData(f"{hindcast.lacks('wave directions in these pairs')}; leave out --by")
    times = pairs.column("time_utc")
    is_fitted = _to_fit(np.array([time.year for time in times]), asked.years)
    trial = Calibration.of(raw[is_fitted], truth[is_fitted], way[is_fitted], asked.groups)
    final = trial if asked.years else Calibration.of(raw, truth, way, asked.groups)
    corrected = trial.heights(raw, way)
    columns = (times, raw.tolist(), truth.tolist(), corrected.tolist(), is_fitted.tolist())
    names = ["time_utc", "hindcast_m", "buoy_m", "calibrated_m", "is_fitted"]
    tested = {"before": raw[~is_fitted], "after": corrected[~is_fitted]}
    tables = {
        "validation": _validation(tested, truth[~is_fitted]),
        "quantiles": _quantiles(tested | {"buoy": truth[~is_fitted]}),
        "lines": Table.of(
            {"use": use, "group_name": name} | line._asdict()
            for use, one in (("tested", trial), ("final", final))
            for name, line in one.lines.items()
        ).without("median_m"),
        "pairs": Table(names, list(zip(*columns, strict=True))),
    }
    return Calibrated(
        *(hindcast, buoy, hours, trial, final, float(np.corrcoef(raw, truth)[0, 1])),
        storm_error(final.heights(raw, way), truth),
        (times[-1] - times[0]).total_seconds() / YEAR_S,
        _beyond(store, hindcast, final),
        tables,
    )


def _pairs(
    store: Store, hindcast: Selection, buoy: Selection, hours: float | None, tolerance: float
) -> Table:
    """Means pair one to one. Otherwise each measurement takes the hindcast's nearest value."""
    limits = replace(hindcast, sea_state_h=hours).limits
    macro = "paired_records" if hours else "nearest_records"
    return store.call(
        macro, hindcast.station_id, buoy.station_id, tolerance_min=tolerance, **limits
    )


def _common_hours(store: Store, *selections: Selection) -> float | None:
    """The longer step, over the time that both cover, if the other record can be averaged to it."""
    for one in selections:
        if one.list_years:
            raise NotEnoughData(one.lacks("wave heights"))
    records = [read_record(store, one) for one in selections]
    shared = set.intersection(*({month["month_no"] for month in one.months} for one in records))
    steps = [
        replace(one, months=[m for m in one.months if m["month_no"] in shared] or one.months)
        for one in records
    ]
    finer, coarser = min(one.step_h(0.1) for one in steps), max(one.step_h() for one in steps)
    return coarser if finer <= min(coarser / 1.5, LONGEST_SEA_STATE_H) else None


def _to_fit(years: Floats, wanted: range | None) -> Flags:
    """The earlier years; or the earlier pairs, where whole years would leave a side too few."""
    if wanted:
        is_fitted = np.isin(years, wanted)
        if min(is_fitted.sum(), (~is_fitted).sum()) < FEWEST_PAIRS:
            raise NotEnoughData(
                f"the pairs run from {years[0]} to {years[-1]}, and --fit-years must leave "
                f"{FEWEST_PAIRS} of them on each side"
            )
        return is_fitted
    first, shares = np.unique(years, return_index=True)
    best = np.abs(shares / len(years) - (1 - _TESTED_SHARE)).argmin()
    is_fitted = years < first[best]
    if 0.3 <= is_fitted.mean() <= 0.85 and is_fitted.sum() >= FEWEST_PAIRS:
        return np.asarray(is_fitted)
    return np.arange(len(years)) < (1 - _TESTED_SHARE) * len(years)


def _validation(tested: dict[str, Floats], truth: Floats) -> Table:
    return Table.of(
        {"stage": stage, "n": len(truth)}
        | errors_of(heights, truth)
        | {f"p{pct}_m": float(np.percentile(heights, pct)) for pct in (95, 99)}
        | {f"buoy_p{pct}_m": float(np.percentile(truth, pct)) for pct in (95, 99)}
        for stage, heights in tested.items()
    )


def _quantiles(tested: dict[str, Floats]) -> Table:
    return Table.of(
        {"percentile": float(pct)}
        | {f"{name}_m": float(np.percentile(heights, pct)) for name, heights in tested.items()}
        for pct in _PERCENTS
    )


def _beyond(store: Store, hindcast: Selection, final: Calibration) -> tuple[int, float, float]:
    """How many of the whole hindcast's heights are above those that their line was fitted to; the
    one furthest above, and that limit."""
    found = store.query(
        "select hs_m, wave_dir_deg from samples(?, keep_flagged := ?) where hs_m > ?",
        [
            hindcast.station_id,
            hindcast.keep_flagged,
            min(n.highest_m for n in final.lines.values()),
        ],
    )
    heights, limits = floats(found, "hs_m"), np.zeros(len(found))
    for line, rows in final.rows_of(floats(found, "wave_dir_deg")):
        limits[rows] = line.highest_m
    if not (count := int((heights > limits).sum())):
        return 0, 0, 0
    furthest = (heights - limits).argmax()
    return count, float(heights[furthest]), float(limits[furthest])
