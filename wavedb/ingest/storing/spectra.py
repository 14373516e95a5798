"""Stores spectra and their directions, and gets from SQL the values that they give."""

import numpy as np

from wavedb.ingest.layout import OF_SPECTRA, Integers, Mask, Moments, Spectra
from wavedb.ingest.merging.rows import Rows, null_as_nan, seconds_of
from wavedb.ingest.storing.records import Span, as_timestamps, insert_arrays
from wavedb.store import Store
from wavedb.variables import MEAN_DIR, PEAK_DIR, WAVE_DIR

TABLES = {Spectra: "spectra", Moments: "moments"}
_OF_PARTS = [f"{part}_{name}" for part in ("sea", "swell") for name in ("hs_m", "tp_s", "dir_deg")]
# Far finer than any spectrum, and lets the stored values compress.
_DECIMALS = 6


def store_bands(store: Store, station_key: int, source_id: int, part: Spectra | Moments) -> None:
    """Add a file's bands; of two rows for one time, the later. Empty bands are left out."""
    usable: Mask
    if isinstance(part, Spectra):
        usable = part.densities >= 0
        widths = np.broadcast_to(part.band_widths_hz, usable.shape)
        values = {"band_width_hz": widths, "density_m2_hz": part.densities}
    else:
        usable = np.asarray(~np.isnan(list(part.values.values())).all(axis=0))
        values = {
            name: np.round(own * 100) % 36_000 if name.startswith("alpha") else np.round(own * 1e4)
            for name, own in part.values.items()
        }
    usable &= part.frequencies_hz > 0
    rows = np.flatnonzero(usable.any(axis=1))[::-1]
    times, latest = np.unique(seconds_of(part.times)[rows], return_index=True)
    delete_bands(store, TABLES[type(part)], station_key, source_id, times)
    row, band = np.nonzero(usable[rows[latest]])
    arrays = {"time_utc": as_timestamps(times[row]), "frequency_hz": part.frequencies_hz[band]}
    arrays |= {name: own[rows[latest][row], band] for name, own in values.items()}
    owners = f"*, {station_key} as station_key, {source_id} as source_id"
    insert_arrays(store, TABLES[type(part)], arrays, owners)


def delete_bands(
    store: Store, table: str, station_key: int, source_id: int, times: Integers | None = None
) -> None:
    """Delete a file's bands for a station: those at the given times, or all."""
    own = f"wavedb_internal.{table} where station_key = ? and source_id = ?"
    if times is None:
        store.query(f"delete from {own}", [station_key, source_id])
    elif store.value(f"select count(*) from {own}", [station_key, source_id]):
        store.query(
            f"delete from {own} and cast(epoch(time_utc) as bigint) in (select unnest(?))",
            [station_key, source_id, times.tolist()],
        )


def spectral_span(store: Store, station_key: int, within: Span) -> Span | None:
    """From the station's first spectrum in that time to its last, if it has any."""
    ((first, last),) = store.query(
        "select min(time_utc), max(time_utc) from wavedb_internal.spectra "
        "where station_key = ? and time_utc between ? and ?",
        [station_key, *within],
    ).rows
    return first and Span(first, last)


def derived_rows(store: Store, station_key: int, span: Span) -> Rows:
    """The parameters of every file's spectra in that time, within the station's band limits."""
    (station,) = store.query(
        "select station_id, min_frequency_hz, max_frequency_hz from wavedb_internal.stations "
        "where station_key = ?",
        [station_key],
    ).rows
    given = (
        "$1, min_frequency_hz := $2, max_frequency_hz := $3, earliest_utc := $4, latest_utc := $5"
    )
    arrays = store.connection.execute(
        f"select * from spectral_parameters({given}) join directional_parameters({given}) "
        "using (station_id, source_id, time_utc) order by source_id, time_utc",
        [*station, *span],
    ).fetchnumpy()
    names = (*OF_SPECTRA, PEAK_DIR, MEAN_DIR, *_OF_PARTS)
    values = {name: null_as_nan(arrays[name]).round(_DECIMALS) for name in names}
    values[WAVE_DIR] = values[PEAK_DIR]
    times = seconds_of(np.asarray(arrays["time_utc"]))
    unflagged = np.zeros(len(times), dtype=np.int64)
    return Rows(times, -np.asarray(arrays["source_id"], np.int64), values, unflagged, unflagged)
