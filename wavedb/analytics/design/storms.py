"""The records of a station's storms: their course, and the periods and wind at their peaks."""

from collections.abc import Sequence
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from wavedb.analytics.stats.family import Floats
from wavedb.analytics.stats.single_waves import OVER_TZ, Storms
from wavedb.command.selection import SAMPLES, Selection
from wavedb.ingest.merging.merge import nearest
from wavedb.ingest.merging.rows import null_as_nan
from wavedb.store import Store
from wavedb.tables import Row

# Lower sea states add under a thousandth to the chance of a storm's largest wave.
_LOWEST_SHARE = 0.55
_MARGIN_S, _LONGEST_GAP_S, _SAME_TIME_S = 24 * 3600, 6 * 3600, 90 * 60
# Tz over √Hs in a steep storm sea, for a record with no period. Only the count of waves needs it.
_TZ_OVER_ROOT_HS = 3.3


class Histories:
    """`tz_s` is from whichever period a record has."""

    def __init__(self, store: Store, selection: Selection) -> None:
        tz = ", ".join(f"{name} / {ratio}" for name, ratio in OVER_TZ.items())
        arrays = store.connection.execute(
            "select cast(epoch(time_utc) as bigint) as second, hs_m, tm02_s, wave_step_s, "
            f"coalesce({tz}) as tz_s, coalesce(u10_ms, wind_speed_ms) as wind_ms, "
            f"anemometer_height_m from {SAMPLES} order by time_utc",
            selection.arguments,
        ).fetchnumpy()
        self._seconds = np.asarray(arrays.pop("second"), np.int64)
        self._values = {name: null_as_nan(own.astype(np.float64)) for name, own in arrays.items()}
        self._rows = {name: np.flatnonzero(~np.isnan(own)) for name, own in self._values.items()}

    def at_peaks(self, name: str, events: Sequence[Row]) -> Floats:
        """The nearest value within 90 minutes, or NaN."""
        rows, wanted = self._rows[name], _seconds_of([event["peak_utc"] for event in events])
        if not len(rows):
            return np.full(len(events), np.nan)
        times = self._seconds[rows]
        found = nearest(times, wanted)
        values = self._values[name][rows[np.searchsorted(times, found)]]
        return np.where(np.abs(found - wanted) <= _SAME_TIME_S, values, np.nan)

    def storms(self, events: Sequence[Row]) -> Storms:
        """Each sea state lasts halfway to its neighbours, so that short gaps lose no waves."""
        rows = self._rows["hs_m"]
        times, heights = self._seconds[rows], self._values["hs_m"][rows]
        steps = self._values["wave_step_s"][rows]
        gaps = np.diff(times, prepend=times[0] - steps[0], append=times[-1] + steps[-1])
        sides = np.array([gaps[:-1], gaps[1:]])
        lasting = np.where(sides <= _LONGEST_GAP_S, sides, steps).mean(axis=0)
        starts, ends = (
            np.searchsorted(times, _seconds_of([event[side] for event in events]) + margin)
            for side, margin in (("start_utc", -_MARGIN_S), ("end_utc", _MARGIN_S))
        )
        peaks = np.array([event["peak"] for event in events])
        own = [
            start + np.flatnonzero(heights[start:end] >= _LOWEST_SHARE * peak)
            for start, end, peak in zip(starts, ends, peaks, strict=True)
        ]
        places = np.array([np.resize(one, max(map(len, own))) for one in own])
        is_own = np.arange(places.shape[1]) < np.array([len(one) for one in own])[:, None]
        hs, tz = heights[places], self._values["tz_s"][rows[places]]
        tz = np.where(np.isnan(tz), _TZ_OVER_ROOT_HS * np.sqrt(hs), tz)
        return Storms(peaks, hs, tz, lasting[places] * is_own)


def _seconds_of(times: Sequence[datetime | None]) -> NDArray[np.int64]:
    return np.array(times, "datetime64[s]").astype(np.int64)
