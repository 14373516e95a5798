"""WAVEWATCH III's point spectra as text, as NOAA publishes them."""

import re

import numpy as np

from wavedb.ingest.inputs import text
from wavedb.ingest.layout import InputFile, Reading, ReadOptions
from wavedb.ingest.readers.common import moments
from wavedb.ingest.readers.models.points import Cursor, Point, add_points

_HEADER = re.compile(r"\s*'WAVEWATCH III SPECTRA'\s+(\d+)\s+(\d+)\s+(\d+)")
_POINT_NUMBERS = 7  # position, depth, and the speed and direction of the wind and of the current


def recognises(file: InputFile) -> bool:
    """Whether the first line is the model's own."""
    return bool(_HEADER.match(text.head(file.content)[0]))


def read(file: InputFile, options: ReadOptions) -> Reading:
    """The spectra and wind of each point. Directions are "toward", in radians."""
    cursor, reading = Cursor(file.content, "WAVEWATCH III"), Reading("ww3-spectra")
    bands, sectors, count = map(int, _HEADER.findall(cursor.line())[0])
    frequencies, toward = cursor.numbers(bands), cursor.numbers(sectors)
    # Three digits are too few for the directions, which are evenly spaced.
    turn = np.sign(np.sin(toward[1:2] - toward[:1]).sum()) * 360 / sectors
    from_deg = np.degrees(toward[0]).round(1) + 180 + turn * np.arange(sectors)
    points: dict[str, Point] = {}
    while cursor.has_more:
        time = cursor.time(cursor.line())
        for _ in range(count):
            name, _, rest = cursor.line()[1:].partition("'")
            # The fields are of fixed widths, and can touch.
            numbers = [float(number) for number in re.findall(r"-?\d+\.\d+", rest)]
            if len(numbers) != _POINT_NUMBERS:
                raise cursor.fault("has no point where one is due")
            north, east, depth, speed, direction = numbers[:5]
            point = points.setdefault(name.strip(), Point(name.strip(), (north, east), depth))
            per_radian = cursor.numbers(bands * sectors).reshape(sectors, bands).T
            densities, found = moments.of_directions(np.radians(per_radian), from_deg)
            point.times.append(time)
            point.densities.append(densities)
            point.moments.append(found)
            point.winds.append((speed, direction))
    station = options.station or (next(iter(points)) if len(points) == 1 else None)
    add_points(list(points.values()), frequencies, station, options, reading)
    return reading
