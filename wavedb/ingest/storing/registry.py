"""The list of stations, and the facts that files and the user state about them.

The user's own setting beats any file's; among files, the later load wins.
"""

from collections.abc import Iterable, Sequence
from datetime import datetime
from itertools import pairwise

from wavedb.ingest.layout import AnemometerHeight, StationFacts
from wavedb.store import SAVED_TABLES, Store

FACTS = ("name", "latitude", "longitude", "depth_m", "min_frequency_hz", "max_frequency_hz")
_DAWN, _DUSK = datetime(1, 1, 1), datetime(9999, 1, 1)
Period = tuple[float, datetime, datetime]


def station_key(store: Store, station_id: str) -> int:
    """The key of a station, which is added if it is new."""
    key: int | None = store.value(
        "select station_key from wavedb_internal.stations where lower(station_id) = lower(?)",
        [station_id],
    )
    if key is None:
        key = store.value("select coalesce(max(station_key), 0) + 1 from wavedb_internal.stations")
        store.insert("wavedb_internal.stations", [{"station_key": key, "station_id": station_id}])
    return key


def state_facts(store: Store, facts: Sequence[StationFacts], source_id: int | None) -> None:
    """Record what a file, or with no `source_id` the user, says. Call `resolve_facts` after."""
    first = store.value("select coalesce(max(position), 0) + 1 from wavedb_internal.stated_heights")
    stated, heights = [], []
    for fact in facts:
        origin = {"station_lower": fact.station_id.lower(), "source_id": source_id}
        given = {field: getattr(fact, field) for field in FACTS}
        stated += [
            origin | {"field": k, "value": str(v)} for k, v in given.items() if v is not None
        ]
        heights += [
            origin | vars(height) | {"position": first + place}
            for place, height in enumerate(fact.anemometer_heights)
        ]
    store.insert("wavedb_internal.stated_facts", stated)
    store.insert("wavedb_internal.stated_heights", heights)


def resolve_facts(store: Store, station_ids: Iterable[str]) -> list[int]:
    """Bring the facts of those stations that are loaded in line with what is stated of them.

    Returns the keys of those whose depth or anemometer changed, on which the wind sea depends.
    """
    changed = []
    loaded = store.query(
        "select station_key, lower(station_id), depth_m from wavedb_internal.stations "
        "where lower(station_id) in (select lower(unnest(?::varchar[])))",
        [list(station_ids)],
    )
    for key, lower, depth in loaded.rows:
        weakest_first = "where station_lower = ? order by source_id nulls last"
        facts = dict(
            store.query(
                f"select field, value from wavedb_internal.stated_facts {weakest_first}", [lower]
            ).rows
        )
        heights = store.query(
            "select height_m, from_utc, until_utc from wavedb_internal.stated_heights "
            f"{weakest_first}, position",
            [lower],
        )
        periods = resolve_heights([AnemometerHeight(*row) for row in heights.rows])
        before = store.query(
            "delete from wavedb_internal.anemometer_periods where station_key = ? "
            "returning height_m, from_utc, until_utc",
            [key],
        )
        if set(before.rows) != set(periods):
            mark_stale(store, lower)
        if has_new_depth := float(facts.get("depth_m", 0)) != (depth or 0):
            store.query("update design_waves set is_stale = true where station_id = ?", [lower])
        if set(before.rows) != set(periods) or has_new_depth:
            changed.append(key)
        store.insert(
            "wavedb_internal.anemometer_periods",
            [
                {"station_key": key, "height_m": height, "from_utc": start, "until_utc": until}
                for height, start, until in periods
            ],
        )
        store.query(
            f"update wavedb_internal.stations set {' = ?, '.join(FACTS)} = ?, "
            "anemometer_height_m = ? where station_key = ?",
            [*map(facts.get, FACTS), periods[-1][0] if periods else None, key],
        )
    return changed


def resolve_heights(weakest_first: Sequence[AnemometerHeight]) -> list[Period]:
    """Periods in time order that do not overlap, each with the strongest height stated for it."""
    stated = [(h.height_m, h.from_utc or _DAWN, h.until_utc or _DUSK) for h in weakest_first]
    periods: list[Period] = []
    for start, until in pairwise(sorted({edge for period in stated for edge in period[1:]})):
        covering = [height for height, first, end in stated if first <= start < end]
        if not covering:
            continue
        if periods and (periods[-1][0], periods[-1][2]) == (covering[-1], start):
            start = periods.pop()[1]
        periods.append((covering[-1], start, until))
    return periods


def mark_stale(store: Store, station_id: str) -> None:
    """Note in the saved results, and in stations calibrated from it, that its data have changed."""
    for table in SAVED_TABLES:
        store.query(
            f"update {table} set is_stale = true where not is_stale and station_id = ?",
            [station_id],
        )
    children = store.query(
        "update calibrations set is_stale = true "
        "where not is_stale and (hindcast_id = $1 or buoy_id = $1) returning station_id",
        [station_id],
    )
    for child in set(children.column("station_id")):
        mark_stale(store, child)


def recount(store: Store, key: int) -> None:
    """Renew a station's span and counts after its records changed; drop it if no file is left."""
    query = "select max(station_id) from wavedb_internal.stations where station_key = ?"
    mark_stale(store, station_id := store.value(query, [key]))
    if not store.value(
        "select count(*) from wavedb_internal.source_spans where station_key = ?", [key]
    ):
        for table in ("stations", "anemometer_periods"):
            store.query(f"delete from wavedb_internal.{table} where station_key = ?", [key])
        store.query("delete from calibrations where station_id = ?", [station_id])
        return
    store.query(
        """
        update wavedb_internal.stations
        set first_utc = fresh.first_utc, last_utc = fresh.last_utc, until_utc = fresh.until_utc,
            n_records = fresh.n_records, n_waves = fresh.n_waves, n_wind = fresh.n_wind,
            list_years = fresh.list_years
        from station_totals($1) as fresh
        where station_key = $1
        """,
        [key],
    )
