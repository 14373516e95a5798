"""NODC file types F291 and 191: header, weather and non-directional spectral records."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import groupby

import numpy as np

from wavedb.ingest.inputs import text
from wavedb.ingest.layout import (
    AnemometerHeight,
    InputFile,
    Reading,
    ReadOptions,
    Series,
    StationFacts,
    Use,
)
from wavedb.ingest.readers.common import named_stations
from wavedb.ingest.readers.nodc import records, spectra
from wavedb.ingest.readers.nodc.records import Record
from wavedb.ingest.readers.nodc.spectra import Spectrum

FORMAT = "nodc-f291"

# First column, last column and implied decimals in the weather record.
_ANEMOMETER = (27, 29, 1)
_WEATHER = {
    "air_temp_c": (30, 33, 1),
    "dewpoint_c": (34, 37, 1),
    "pressure_hpa": (38, 42, 1),
    "wind_speed_ms": (43, 46, 2),
    "wind_dir_deg": (47, 50, 1),
    "hs_m": (65, 67, 1),
    "tm02_s": (68, 70, 1),
    "wave_peak_dir_deg": (71, 73, 0),
    "water_temp_c": (80, 83, 2),
    "tp_s": (94, 96, 1),
    "hmax_m": (97, 99, 1),
    "gust_ms": (103, 106, 2),
}


@dataclass
class _Station:
    """What the records of one station have said so far."""

    place: tuple[float | None, float | None, float | None] = (None, None, None)
    times: list[datetime] = field(default_factory=list)
    weather: list[list[float]] = field(default_factory=list)
    anemometer: dict[datetime, float] = field(default_factory=dict)
    spectra: dict[str, dict[datetime, Spectrum]] = field(default_factory=lambda: defaultdict(dict))

    def add(self, record: Record) -> None:
        time = record.time
        if record.kind == "A":
            depth = record.number(42, 46, 1)
            latitude, longitude = _angle(record, 27, 33, "NS"), _angle(record, 34, 41, "EW")
            self.place = (latitude, longitude, depth if depth > 0 else None)
        elif record.kind == "B":
            height = record.number(*_ANEMOMETER)
            self.weather.append([record.number(*place) for place in _WEATHER.values()])
            self.times.append(time)
            if height > 0:
                self.anemometer[time] = height
        else:
            spectrum = self.spectra[record.kind].get(time, Spectrum())
            spectrum.add(record)
            self.spectra[record.kind][time] = spectrum


def recognises(file: InputFile) -> bool:
    """Whether one of the first lines starts as a record does."""
    return any(map(records.START.match, text.head(file.content)[:20]))


def read(file: InputFile, options: ReadOptions) -> Reading:
    """Read each station's facts, weather and spectra."""
    reading = Reading(FORMAT)
    stations: dict[str, _Station] = {}
    left_out: Counter[str] = Counter()
    for record in records.split(file.content, reading.rejected):
        if record.kind not in ("A", "B", *spectra.LAYOUTS):
            left_out[record.text[9]] += 1
            continue
        try:
            station = stations.get(record.station) or _Station()
            station.add(record)
            stations[record.station] = station
        except ValueError as error:
            reading.rejected.append(record.rejected(str(error)))
    if left_out:
        kinds = ", ".join(sorted(left_out))
        reading.notes.append(f"left out {left_out.total():,} records of type {kinds}")
    for name, (first, last, decimals) in _WEATHER.items():
        reading.uses.append(
            Use(name, f"columns {first}-{last}", f"SI, {decimals} decimals implied")
        )
    for found, station_id in named_stations.choose(stations, options, reading).items():
        _add_station(reading, station_id, stations[found])
    reading.rejected.sort(key=lambda row: row.line_number)
    return reading


def _angle(record: Record, first: int, last: int, hemispheres: str) -> float | None:
    """Degrees, minutes, seconds and a letter as signed degrees."""
    if not record.text[first - 1 : last].strip():
        return None
    letter = record.text[last - 1 : last]
    degrees = record.number(first, last - 5)
    minutes, seconds = (np.nan_to_num(record.number(at, at + 1)) for at in (last - 4, last - 2))
    angle = float(degrees + minutes / 60 + seconds / 3600)
    limit = 90 if hemispheres == "NS" else 180
    if letter not in tuple(hemispheres) or not 0 <= angle <= limit or max(minutes, seconds) > 60:
        raise ValueError(f"columns {first}-{last} do not hold a position")
    return round(angle if letter == hemispheres[0] else -angle, 6)


def _add_station(reading: Reading, station_id: str, station: _Station) -> None:
    columns = np.array(station.weather).reshape(-1, len(_WEATHER)).T
    values = dict(zip(_WEATHER, columns, strict=True))
    heights = dict(zip(station.times, values["hs_m"].tolist(), strict=True))
    if station.times:
        for direction in ("wind_dir_deg", "wave_peak_dir_deg"):
            values[direction][values[direction] == 360] = 0
        values["wind_dir_deg"][values["wind_speed_ms"] == 0] = np.nan
        # The gust's columns are unconfirmed, so the file must bear them out.
        gust, mean = values["gust_ms"], values["wind_speed_ms"]
        if (gust < mean).sum() > (gust >= mean).sum() / 10:
            del values["gust_ms"]
            reading.warnings.append(f"left out the gusts of {station_id}: many are below the mean")
        present = {column: v for column, v in values.items() if not np.isnan(v).all()}
        times = np.array(station.times, dtype="datetime64[s]")
        reading.series.append(Series(station_id, times, present))
    # Type K repeats type C with more digits.
    found = station.spectra["C"] | station.spectra["K"]
    spectra.add_checked(reading, station_id, found, heights)
    facts = StationFacts(station_id, None, *station.place, _periods(station.anemometer))
    if facts != StationFacts(station_id):
        reading.facts.append(facts)


def _periods(heights: dict[datetime, float]) -> tuple[AnemometerHeight, ...]:
    """One period for each run of records with the same anemometer height."""
    runs = [
        (height, list(times)) for height, times in groupby(sorted(heights), heights.__getitem__)
    ]
    return tuple(
        AnemometerHeight(height, times[0], times[-1] + timedelta(seconds=1))
        for height, times in runs
    )
