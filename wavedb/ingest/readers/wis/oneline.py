"""WIS one-line files (`.onlns`): wind, and the total, wind sea and swell, on one line a time."""

import re
from collections import Counter
from datetime import datetime, timedelta

import numpy as np

from wavedb.ingest.inputs import text
from wavedb.ingest.layout import (
    AnemometerHeight,
    Floats,
    InputFile,
    Reading,
    ReadOptions,
    Series,
    StationFacts,
    Times,
    Use,
)
from wavedb.ingest.readers.common import named_stations, stamps
from wavedb.ingest.readers.common.grid import Grid, Splitter, parse_grid

FORMAT = "wis-oneline"

_FIELDS = 33
_COUNTERS = 2  # ahead of the time, in the internal layout, whose directions are "toward"
_TIME = re.compile(r"(19|20)[0-9]{12}")
_WIND_HEIGHT_M = 10.0
_MISSING_FROM = -999
_FILLER_PERIOD_S = 1
# Places count from the time. Of the two peak periods, the parabolic fit is taken.
_PLACES = {
    "wind_speed_ms": 4,
    "wind_dir_deg": 5,
    "hs_m": 9,
    "tp_s": 11,
    "te_s": 12,
    "tm01_s": 13,
    "tm02_s": 14,
    "wave_mean_dir_deg": 15,
    "sea_hs_m": 17,
    "sea_tp_s": 19,
    "sea_dir_deg": 23,
    "swell_hs_m": 25,
    "swell_tp_s": 27,
    "swell_dir_deg": 31,
}
_DESCRIBED_BY = {
    "hs_m": ("tp_s", "te_s", "tm01_s", "tm02_s", "wave_mean_dir_deg"),
    "sea_hs_m": ("sea_tp_s", "sea_dir_deg"),
    "swell_hs_m": ("swell_tp_s", "swell_dir_deg"),
    "wind_speed_ms": ("wind_dir_deg",),
}
_DIRECTIONS = frozenset(column for column in _PLACES if column.endswith("_deg"))


def recognises(file: InputFile) -> bool:
    """Whether the file starts with lines of 33 or 35 numbers and no line of column names."""
    return _layout(file) is not None


def read(file: InputFile, options: ReadOptions) -> Reading:
    """Read each station's rows, its position, and the height of its wind."""
    reading = Reading(FORMAT)
    splitter, counters = _layout(file) or (Splitter(), 0)
    lines = text.Lines(file.content)
    grid = parse_grid(lines, range(len(lines)), counters + _FIELDS, splitter=splitter)
    grid.columns = grid.columns[counters:]
    grid.reject(~(grid.columns[1] >= 0), lines, "the station number is missing")
    times = _take_times(grid, lines)
    grid.report(reading)
    numbers = {f"{number:.0f}": number for number in np.unique(grid.columns[1]).tolist()}
    for found, station in named_stations.choose(numbers, options, reading).items():
        rows = grid.columns[1] == numbers[found]
        values = _to_values({column: grid.columns[at, rows] for column, at in _PLACES.items()})
        toward = _DIRECTIONS if counters else frozenset()
        reading.series.append(Series(station, times[rows], values, toward=toward))
        reading.facts.append(_facts(station, times[rows], grid.columns[2:4, rows]))
    reading.uses += [Use(name, f"field {counters + at + 1}", "SI") for name, at in _PLACES.items()]
    if counters:
        reading.notes.append('the 35-column layout gives directions as "toward"')
    reading.rejected.sort(key=lambda row: row.line_number)
    return reading


def _layout(file: InputFile) -> tuple[Splitter, int] | None:
    """How the lines divide, and how many counters come before the time."""
    votes: Counter[tuple[Splitter, int]] = Counter()
    for line in text.head(file.content)[:20]:
        splitter = Splitter(next((mark for mark in ";," if mark in line), None))
        fields = splitter.split(line.rstrip(";, "))
        counters = len(fields) - _FIELDS
        if counters in (0, _COUNTERS):
            if _TIME.fullmatch(fields[counters]):
                votes[splitter, counters] += 1
            elif not votes and not any(field[:1].isdigit() for field in fields):
                return None  # names, by which the table reader goes
    return votes.most_common(1)[0][0] if votes else None


def _take_times(grid: Grid, lines: text.Lines) -> Times:
    stamp = np.nan_to_num(grid.columns[0])
    parts = np.array([stamp // 1e10, *(stamp // unit % 100 for unit in (1e8, 1e6, 1e4, 1e2))])
    times, valid = stamps.compose(parts)
    seconds = stamp % 100
    valid &= seconds < 60
    grid.reject(~valid, lines, stamps.NO_SUCH_TIME)
    exact: Times = (times + seconds.astype("timedelta64[s]"))[valid]
    return exact


def _to_values(values: dict[str, Floats]) -> dict[str, Floats]:
    for numbers in values.values():
        numbers[numbers <= _MISSING_FROM] = np.nan
    for size, described in _DESCRIBED_BY.items():
        empty = values[size] == 0
        if size.endswith("_hs_m"):
            empty |= values[described[0]] == _FILLER_PERIOD_S
        for column in described:
            values[column][empty] = np.nan
    for column in _DIRECTIONS:
        values[column][values[column] == 360] = 0
    return values


def _facts(station: str, times: Times, positions: Floats) -> StationFacts:
    first: datetime = times.min().item()
    last: datetime = times.max().item()
    wind = (AnemometerHeight(_WIND_HEIGHT_M, first, last + timedelta(seconds=1)),)
    known = positions[:, (np.abs(positions[0]) <= 90) & (np.abs(positions[1]) <= 360)]
    if not known.size:
        return StationFacts(station, anemometer_heights=wind)
    latitude, longitude = np.median(known, axis=1).tolist()
    longitude = round((longitude + 180) % 360 - 180, 6)
    return StationFacts(station, latitude=latitude, longitude=longitude, anemometer_heights=wind)
