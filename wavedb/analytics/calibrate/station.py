"""Stores the calibrated hindcast as a station, with where it came from."""

import numpy as np

from wavedb.analytics.calibrate.calculation import Calibrated
from wavedb.analytics.calibrate.options import CalibrateOptions
from wavedb.analytics.shared.saved import as_json, store_rows
from wavedb.errors import UsageError
from wavedb.ingest.layout import Reading, Series, StationFacts
from wavedb.ingest.merging.rows import null_as_nan
from wavedb.ingest.readers.common.heights import dated_heights
from wavedb.ingest.source import Source
from wavedb.ingest.storing.changes import Changes
from wavedb.store import Store
from wavedb.tables import Section
from wavedb.variables import BY_COLUMN
from wavedb.wording import counted, pasted

_FORMAT = "calibrated"
_DECIMALS = 4


def save(store: Store, found: Calibrated, asked: CalibrateOptions, warnings: list[str]) -> Section:
    name, parents = str(asked.name), (found.hindcast.station_id, found.buoy.station_id)
    earlier = store.query(
        """
        select source_id, format from wavedb_internal.sources
        join wavedb_internal.source_spans using (source_id)
        join wavedb_internal.stations using (station_key)
        where lower(station_id) = lower(?)
        """,
        [name],
    )
    if name.lower() in map(str.lower, parents) or set(earlier.column("format")) - {_FORMAT}:
        raise UsageError(f"station {name} holds records of its own; give another --save-as")
    origin = " calibrated to ".join(parents)
    reading = _reading(store, found, name, origin)
    settings = {option: getattr(asked, option) for option in ("by", "fit_years", "tolerance")}
    settings |= found.hindcast.limits | {"sea_state_h": found.sea_state_h}
    shared = {"station_id": name, "hindcast_id": parents[0], "buoy_id": parents[1]}
    rows = found.tables["lines"].where(use="final")
    rows = rows.plus(**shared, settings=as_json(settings), warnings="; ".join(warnings) or None)
    with store.transaction():
        changes = Changes(store)
        for source_id in earlier.column("source_id"):
            changes.drop(source_id)
        changes.add(Source.generated(origin, reading))
        changes.apply()
        store.query("delete from calibrations where station_id = ?", [name])
        store_rows(store, "calibrations", list(rows), "calibrate")
    count = counted(len(reading.series[0].times), "record")
    return Section(
        lines=[f"Saved {count} as {name}. Try `wavedb design --station {pasted(name)}`."]
    )


def _reading(store: Store, found: Calibrated, name: str, origin: str) -> Reading:
    hindcast = found.hindcast
    arrays = store.connection.execute(
        f"select time_utc, anemometer_height_m, {', '.join(BY_COLUMN)} "
        "from samples(?, keep_flagged := ?) order by time_utc",
        [hindcast.station_id, hindcast.keep_flagged],
    ).fetchnumpy()
    times = np.asarray(arrays.pop("time_utc")).astype("datetime64[s]")
    values = {column: null_as_nan(own) for column, own in arrays.items()}
    heights = dated_heights(times, values.pop("anemometer_height_m"))
    raw, way = values["hs_m"], values["wave_dir_deg"]
    corrected = found.final.heights(raw, way)
    factors = {
        "height": corrected / np.where(raw > 0, raw, np.nan),
        "period": found.final.period_factors(raw, way),
    }
    for column, variable in BY_COLUMN.items():
        if variable.kind in factors:
            values[column] = (values[column] * factors[variable.kind]).round(_DECIMALS)
    values["hs_m"] = corrected.round(_DECIMALS)
    series = Series(name, times, {c: own for c, own in values.items() if not np.isnan(own).all()})
    # It now stands for the sea at the buoy.
    place = (
        one if (one := found.buoy.station[fact]) is not None else hindcast.station[fact]
        for fact in ("latitude", "longitude", "depth_m")
    )
    latitude, longitude, depth = place
    facts = StationFacts(name, origin, latitude, longitude, depth, heights)
    return Reading(_FORMAT, [series], facts=[facts], notes=[origin], cautions=hindcast.cautions)
