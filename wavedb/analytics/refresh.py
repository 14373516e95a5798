"""The `refresh` command: the standard results of every station, saved in plain tables."""

from collections.abc import Callable

from wavedb.analytics import stats
from wavedb.analytics.extremes.study import draw
from wavedb.analytics.saved import as_json, save_fits, store_rows
from wavedb.analytics.standard import RESAMPLES, RULE, STORM_RULE, standard_curves, standard_levels
from wavedb.ingest.storing.registry import SAVED_TABLES
from wavedb.results import Result, Row, Section, Table
from wavedb.selection import Selection, Stations, find_stations
from wavedb.store import Store
from wavedb.wording import counted

ORIGIN = "refresh"
_COLUMNS = ("station_id", "status", "n_storms", "level_100_yr_m", "n_curve_points", "reason")


def refresh(
    store: Store,
    station: Stations = None,
    *,
    force: bool = False,
    resamples: int = RESAMPLES,
    progress: Callable[[int, int], None] | None = None,
) -> Result:
    """Fill `storm_catalog`, `fits`, `return_levels` and `idf_curves` with the standard results.

    Only stations whose data changed are redone, unless `force`. Each is saved whole or not at all,
    and one that cannot be fitted gets rows with the reason.
    """
    stats.check_interval_options("mle", "bootstrap", 0.95, resamples, 0)
    with store.transaction():
        _delete(store, "lower(station_id) not in (select lower(station_id) from stations)")
    has_stations = store.value("select count(*) from stations")
    stations = find_stations(store, station, every=not station) if station or has_stations else []
    fresh = store.query("select station_id from fits where origin = ? and not is_stale", [ORIGIN])
    done = set() if force else set(fresh.column("station_id"))
    rows = []
    for place, row in enumerate(stations, 1):
        if row["station_id"] in done:
            rows.append({"station_id": row["station_id"], "status": "unchanged"})
        else:
            rows.append(_refresh(store, Selection(row), resamples))
        if progress:
            progress(place, len(stations))
    table = Table.of(rows, _COLUMNS)
    redone = table.where(status="refreshed")
    headings = {
        "n_storms": "Storms",
        "level_100_yr_m": "100-year Hs",
        "n_curve_points": "IDF points",
    }
    summary = (
        f"Refreshed {counted(len(redone), 'station')}; {len(table) - len(redone):,} unchanged."
    )
    page = Section(table=redone.filled() if redone else None, notes=[summary], headings=headings)
    return Result.of("stations", table, page)


def _refresh(store: Store, selection: Selection, resamples: int) -> Row:
    station_id = selection.station_id
    rule = STORM_RULE | ({"threshold": 0} if selection.list_years else {})
    storms = store.call("storms", station_id, rule["threshold"], max_gap_h=rule["max_gap_h"])
    fit, levels = standard_levels(station_id, lambda: draw(store, selection, RULE))
    maxima, years = (
        list(store.call(m, station_id)) for m in ("triple_annual_maxima", "annual_maxima")
    )
    curves = standard_curves(station_id, maxima, years, resamples)
    with store.transaction():
        _delete(store, "station_id = ?", station_id)
        store_rows(store, "storm_catalog", list(storms.plus(settings=as_json(rule))), ORIGIN)
        save_fits(store, [(fit, levels)], ORIGIN)
        store_rows(store, "idf_curves", curves, ORIGIN)
    no_curves = "a list has no series" if selection.list_years else curves[0].get("reason")
    reasons = {"levels": levels[-1]["reason"], "curves": no_curves}
    return {
        "station_id": station_id,
        "status": "refreshed",
        "n_storms": len(storms),
        "level_100_yr_m": levels[-1]["level"],
        "n_curve_points": 0 if no_curves else len(curves),
        "reason": "; ".join(f"no {what}: {why}" for what, why in reasons.items() if why) or None,
    }


def _delete(store: Store, condition: str, *parameters: str) -> None:
    for table in SAVED_TABLES:
        store.query(f"delete from {table} where origin = '{ORIGIN}' and {condition}", parameters)
