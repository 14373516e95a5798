"""SWAN's standard spectral file, of one dimension or two."""

import numpy as np

from wavedb.errors import UnreadableFile
from wavedb.ingest.inputs import text
from wavedb.ingest.layout import Floats, InputFile, Reading, ReadOptions
from wavedb.ingest.readers.common import moments
from wavedb.ingest.readers.common.directions import as_from
from wavedb.ingest.readers.common.points import place_name
from wavedb.ingest.readers.models.points import Cursor, Point, add_points
from wavedb.variables import SEA_WEIGHT

_TO_VARIANCE = {"VADENS": 1.0, "ENDENS": 1 / SEA_WEIGHT}
_CONVENTIONS = {"NDIR": "from", "CDIR": "cartesian"}


def recognises(file: InputFile) -> bool:
    """Whether the first line is SWAN and a version number."""
    return text.head(file.content)[0].split()[:2] == ["SWAN", "1"]


def read(file: InputFile, options: ReadOptions) -> Reading:
    """The spectra of each location."""
    cursor, reading = Cursor(file.content, "SWAN", ("$", "!")), Reading("swan-spectra")
    cursor.line()
    if cursor.word() != "TIME":
        raise UnreadableFile(
            "the SWAN spectra are of a stationary run, and have no time to load at"
        )
    if cursor.count() != 1:
        raise UnreadableFile("SWAN's times are not as 20200113.120000; run it with time option 1")
    is_geographic = cursor.word() == "LONLAT"
    points = []
    for _ in range(cursor.count()):
        x, y = cursor.numbers(2, per_line=2).tolist()
        name = place_name(*((y, x) if is_geographic else (x, y)), is_geographic=is_geographic)
        points.append(Point(name, (y, x) if is_geographic else None))
    if cursor.word() == "RFREQ":
        reading.warnings.append(
            "the frequencies are relative to the current, and so are the periods"
        )
    frequencies, directions = cursor.numbers(cursor.count(), per_line=1), None
    if (word := cursor.word()) in _CONVENTIONS:
        directions = as_from(cursor.numbers(cursor.count(), per_line=1) % 360, _CONVENTIONS[word])
        cursor.line()
    # Each quantity has a line for its name, its unit and its exception value.
    names = [cursor.word() for _ in range(3 * cursor.count())][::3]
    if not names or names[0] not in _TO_VARIANCE or (directions is None and len(names) != 3):
        raise UnreadableFile(f"the SWAN file holds {', '.join(names)[:40]}; write it with SPECOUT")
    while cursor.has_more:
        time = cursor.time(cursor.word())
        for point in points:
            if directions is None:
                densities, found = _one_dimension(cursor, len(frequencies), names[1])
            else:
                densities, found = _two_dimensions(cursor, len(frequencies), directions)
            point.times.append(time)
            point.densities.append(densities * _TO_VARIANCE[names[0]])
            point.moments.append(found)
    add_points(points, frequencies, options.station, options, reading)
    return reading


def _one_dimension(cursor: Cursor, bands: int, kind: str) -> tuple[Floats, dict[str, Floats]]:
    table = np.full((bands, 3), np.nan)
    if cursor.word() != "NODATA":
        table = cursor.numbers(3 * bands).reshape(bands, 3)
    # A band with no energy has the exception values, which are negative.
    has_energy = table[:, 0] > 0
    direction, spread = np.where(has_energy, table[:, 1:].T, np.nan)
    given = {"alpha1": as_from(direction % 360, _CONVENTIONS.get(kind, "from")), "spread": spread}
    densities = np.maximum(table[:, 0], 0)
    return densities, moments.of_named(given, is_cartesian=None)


def _two_dimensions(
    cursor: Cursor, bands: int, from_deg: Floats
) -> tuple[Floats, dict[str, Floats]]:
    shape = bands, len(from_deg)
    if (word := cursor.word()) == "FACTOR":
        factor = cursor.numbers(1, per_line=1)
        return moments.of_directions(
            factor * cursor.numbers(shape[0] * shape[1]).reshape(shape), from_deg
        )
    if word not in ("ZERO", "NODATA"):
        raise cursor.fault("has no spectrum where one is due")
    return moments.of_directions(np.full(shape, 0.0 if word == "ZERO" else np.nan), from_deg)
