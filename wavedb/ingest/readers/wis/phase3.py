"""WIS Phase III sea and swell records, as STRMDIST reads them: (2X,4I2,6I6) (Smith 1987)."""

import re

import numpy as np

from wavedb.errors import UnreadableFile
from wavedb.ingest.inputs import text
from wavedb.ingest.layout import InputFile, Reading, ReadOptions, RejectedRow, Series, Use
from wavedb.ingest.readers.common import partitions, stamps

FORMAT = "wis-phase3"

# Every field ends in a digit, so a line that has lost or gained a character does not match.
_WIDE_FIELD = r"( {5}\d| {4}[-\d]\d| {3}[-\d]\d\d| {2}[-\d]\d{3}| [-\d]\d{4})"
_RECORD = re.compile(r".{0,2}([5-9]\d)" + r"([ \d]\d)" * 3 + _WIDE_FIELD * 6 + r"\s*", re.ASCII)
_STATION_IN_NAME = re.compile(r"[AGP]3\d{3}(?!\d)", re.IGNORECASE | re.ASCII)
_CM_PER_M = 100
_ALONG_SHORE_DEG = 180


def recognises(file: InputFile) -> bool:
    """Whether one of the first lines is a record."""
    return any(map(_RECORD.fullmatch, text.head(file.content)[:20]))


def read(file: InputFile, options: ReadOptions) -> Reading:
    """Read the parts, and combine them into the total."""
    reading = Reading(FORMAT)
    lines = text.Lines(file.content)
    indexes: list[int] = []
    numbers: list[int] = []
    for index in range(len(lines)):
        line = lines[index]
        if record := _RECORD.fullmatch(line):
            indexes.append(index)
            numbers += map(int, record.groups())
        elif line.strip()[:1] not in ("", "#"):
            reason = "the line is not in the layout (2X,4I2,6I6)"
            reading.rejected.append(RejectedRow(index + 1, line, reason))
    columns = np.array(numbers, dtype=np.float64).reshape(-1, _RECORD.groups).T
    columns[0] += 1900
    times, valid = stamps.compose(columns[:4])
    for index in np.array(indexes, dtype=int)[~valid].tolist():
        reading.rejected.append(RejectedRow(index + 1, lines[index], stamps.NO_SUCH_TIME))

    values = {}
    for part, first in (("sea", 4), ("swell", 7)):
        height, period, direction = columns[first : first + 3, valid]
        values[f"{part}_hs_m"] = height / _CM_PER_M
        values[f"{part}_tp_s"] = period
        values[f"{part}_dir_shore_deg"] = direction
        units = zip(list(values)[-3:], ("cm", "s", "deg from the shore"), strict=True)
        reading.uses += [
            Use(n, f"field {first + at}", unit) for at, (n, unit) in enumerate(units, 1)
        ]
    values = partitions.with_totals(values)
    reading.series.append(Series(_station(file, options), times[valid], values))
    if options.shore_normal_deg is None:
        reading.notes.append("directions are relative to the shore; --shore-normal gives true ones")
    if (columns[[6, 9]] > _ALONG_SHORE_DEG).any():
        reading.warnings.append(
            "some directions exceed 180, which Phase III's shore-relative ones do not; "
            "if this is a Phase I or II file, they are true directions"
        )
    reading.rejected.sort(key=lambda row: row.line_number)
    return reading


def _station(file: InputFile, options: ReadOptions) -> str:
    named = _STATION_IN_NAME.match(file.name)
    station = (options.station or "").strip() or (named and named[0].upper())
    if not station:
        raise UnreadableFile("a WIS Phase III file does not say which station; give --station")
    return station
