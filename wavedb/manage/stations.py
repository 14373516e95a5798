"""The `stations` and `stations set` commands."""

import math
from collections.abc import Sequence

from wavedb.errors import UsageError
from wavedb.ingest.layout import AnemometerHeight, StationFacts
from wavedb.ingest.storing import registry
from wavedb.ingest.storing.changes import Changes
from wavedb.results import Result, Section
from wavedb.selection import Moment, Stations, find_stations, listed, time_range, within
from wavedb.store import Store
from wavedb.wording import one_of

_SETTINGS = {
    "name": "name",
    "latitude": "latitude",
    "longitude": "longitude",
    "depth": "depth_m",
    "anemometer-height": "anemometer_height_m",
    "min-frequency": "min_frequency_hz",
    "max-frequency": "max_frequency_hz",
}


def stations(store: Store, station: Stations = None) -> Result:
    """List the stations, with their facts, span and counts."""
    table = store.query("select * from stations order by station_id")
    if station:
        chosen = [table.where(station_id=s["station_id"]) for s in find_stations(store, station)]
        table = table.stack(chosen)
    headings = {"n_records": "Records", "n_waves": "Wave heights", "n_wind": "Wind speeds"}
    section = Section(table=table.filled(), headings=headings)
    return Result.of("stations", table, section)


def stations_set(
    store: Store,
    station: str,
    *,
    name: str | None = None,
    latitude: float | None = None,
    longitude: float | None = None,
    depth: float | None = None,
    anemometer_height: float | None = None,
    start: Moment = None,
    end: Moment = None,
    min_frequency: float | None = None,
    max_frequency: float | None = None,
    unset: Sequence[str] = (),
) -> Result:
    """Set a station's facts, which then beat what any file says.

    `start` and `end` limit the time for which `anemometer_height` holds. The frequencies, in Hz,
    limit the bands that count in values derived from spectra. `unset` names settings to withdraw.
    """
    since, until = time_range(start, end)
    if anemometer_height is None and (since or until):
        raise UsageError("--start and --end go with --anemometer-height")
    heights = []
    if anemometer_height is not None:
        height_m = within("anemometer-height", anemometer_height, 1, 200)
        heights.append(AnemometerHeight(height_m, since, until))
    if longitude is not None and within("longitude", longitude, -180, 360) > 180:
        longitude -= 360
    station_id = find_stations(store, station)[0]["station_id"]
    facts = StationFacts(
        station_id,
        name,
        None if latitude is None else within("latitude", latitude, -90, 90),
        longitude,
        None if depth is None else within("depth", depth, 0.1, 11_000),
        tuple(heights),
        None if min_frequency is None else within("min-frequency", min_frequency, 0, 10),
        None if max_frequency is None else within("max-frequency", max_frequency, 0.001, 10),
    )
    replaced = [_SETTINGS[one_of("unset", s.replace("_", "-"), _SETTINGS)] for s in listed(unset)]
    replaced += [field for field in registry.FACTS if getattr(facts, field) is not None]
    if not replaced and not heights:
        raise UsageError(f"give something to set: --{', --'.join(_SETTINGS)}")

    own = "where station_lower = lower(?) and source_id is null"
    with store.transaction():
        store.query(
            f"delete from wavedb_internal.stated_facts {own} and list_contains(?, field)",
            [station_id, replaced],
        )
        if "anemometer_height_m" in replaced:
            store.query(f"delete from wavedb_internal.stated_heights {own}", [station_id])
        registry.state_facts(store, [facts], None)
        registry.resolve_facts(store, [station_id])
        if {"min_frequency_hz", "max_frequency_hz"} & set(replaced):
            _apply_band_limits(store, station_id)
    result = stations(store, station_id)
    dated = store.query(
        "select from_utc, until_utc, height_m from anemometer_heights where station_id = ? "
        "order by from_utc nulls first",
        [station_id],
    )
    if any(row["from_utc"] or row["until_utc"] for row in dated):
        result.page.append(Section("Anemometer heights", table=dated))
    return result


def _apply_band_limits(store: Store, station_id: str) -> None:
    (station,) = find_stations(store, station_id)
    if (station["min_frequency_hz"] or 0) >= (station["max_frequency_hz"] or math.inf):
        raise UsageError("--min-frequency must be below --max-frequency")
    changes = Changes(store)
    changes.derive_again(station["station_key"])
    changes.apply()
