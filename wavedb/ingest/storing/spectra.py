"""Stores spectra, and gets from SQL the heights and periods that they give."""

import numpy as np

from wavedb.ingest.layout import OF_SPECTRA, Integers, Spectra
from wavedb.ingest.merging.rows import Rows, null_as_nan, seconds_of
from wavedb.ingest.storing.records import as_timestamps, insert_arrays
from wavedb.store import Store

# Far finer than any spectrum, and lets the stored values compress.
_DECIMALS = 6


def store_spectra(store: Store, station_key: int, source_id: int, spectra: Spectra) -> None:
    """Add a file's spectra; of two for one time, the later line. Empty bands are left out."""
    usable = (spectra.densities >= 0) & (spectra.frequencies_hz > 0)
    rows = np.flatnonzero(usable.any(axis=1))[::-1]
    times, latest = np.unique(seconds_of(spectra.times)[rows], return_index=True)
    delete_spectra(store, station_key, source_id, times)
    row, band = np.nonzero(usable[rows[latest]])
    arrays = {
        "time_utc": as_timestamps(times[row]),
        "frequency_hz": spectra.frequencies_hz[band],
        "band_width_hz": spectra.band_widths_hz[band],
        "density_m2_hz": spectra.densities[rows[latest][row], band],
    }
    insert_arrays(
        store, "spectra", arrays, f"*, {station_key} as station_key, {source_id} as source_id"
    )


def delete_spectra(
    store: Store, station_key: int, source_id: int, times: Integers | None = None
) -> None:
    """Delete a file's spectra for a station: those at the given times, or all."""
    own = "wavedb_internal.spectra where station_key = ? and source_id = ?"
    if times is None:
        store.query(f"delete from {own}", [station_key, source_id])
    elif store.value(f"select count(*) from {own}", [station_key, source_id]):
        store.query(
            f"delete from {own} and cast(epoch(time_utc) as bigint) in (select unnest(?))",
            [station_key, source_id, times.tolist()],
        )


def derived_rows(store: Store, station_key: int, source_id: int) -> Rows:
    """The parameters of a file's spectra, within the station's band limits."""
    (station,) = store.query(
        "select station_id, min_frequency_hz, max_frequency_hz from wavedb_internal.stations "
        "where station_key = ?",
        [station_key],
    ).rows
    arrays = store.connection.execute(
        "select * from spectral_parameters(?, min_frequency_hz := ?, max_frequency_hz := ?, "
        "of_source := ?) order by time_utc",
        [*station, source_id],
    ).fetchnumpy()
    times = seconds_of(np.asarray(arrays["time_utc"]))
    values = {name: null_as_nan(arrays[name]).round(_DECIMALS) for name in OF_SPECTRA}
    unflagged = np.zeros(len(times), dtype=np.int64)
    return Rows(times, np.full(len(times), -source_id), values, unflagged, unflagged)
