"""NDBC's continuous winds: six 10-minute means an hour."""

from wavedb.ingest.inputs.text import Lines
from wavedb.ingest.layout import InputFile, Reading, ReadOptions, Standing
from wavedb.ingest.readers.common.grid import parse_grid
from wavedb.ingest.readers.ndbc import headers, named_columns
from wavedb.ingest.readers.ndbc.named_columns import DEGREES, Field

FORMAT = "ndbc-cwind"

_DIRECTION = Field("wind_dir_deg", 999, DEGREES)
_SPEED = Field("wind_speed_ms", 99, ("m/s",))
_FIELDS = {"WDIR": _DIRECTION, "DIR": _DIRECTION, "WD": _DIRECTION, "WSPD": _SPEED, "SPD": _SPEED}


def recognises(file: InputFile) -> bool:
    """Whether the first header is that of continuous winds, old or new."""
    header = headers.first_header(file)
    return header is not None and _is_cwind(header)


def read(file: InputFile, options: ReadOptions) -> Reading:
    """Read the mean winds under each header of the file."""
    reading = Reading(FORMAT)
    reading.notes.append("left out the gust, which is the hour's highest and not its row's")
    lines = Lines(file.content)
    parts = []
    sections = headers.own_sections(reading, lines, _is_cwind)
    for header, span in sections:
        rows = named_columns.below_units(lines, span, header, header.names, _FIELDS)
        width = header.time_width + len(header.names)
        grid = parse_grid(lines, rows, width, splitter=header.splitter)
        times = headers.take_times(grid, header, lines)
        grid.report(reading)
        columns = grid.columns[header.time_width :]
        parts.append((times, named_columns.to_values(header.names, columns, _FIELDS)))
        # Realtime files have the archive's header, but run newest first.
        if (times[1:] < times[:-1]).sum() > (times[1:] > times[:-1]).sum():
            reading.standing = Standing.REALTIME
    fields = named_columns.among(_FIELDS, (header.names for header, _ in sections))
    named_columns.add_series(reading, parts, fields, file, options)
    reading.rejected.sort(key=lambda row: row.line_number)
    return reading


def _is_cwind(header: headers.Header) -> bool:
    names = set(header.names)
    return "GDR" in names and bool(names & {"WSPD", "SPD"}) and "WVHT" not in names
