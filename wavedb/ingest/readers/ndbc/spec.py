"""NDBC's realtime wave summary, `.spec`: the total, the swell and the wind sea."""

import re

from wavedb.ingest.inputs.text import Lines
from wavedb.ingest.layout import Floats, InputFile, Reading, ReadOptions, Standing, Times
from wavedb.ingest.readers.common.grid import parse_grid, reject_cut_end
from wavedb.ingest.readers.ndbc import headers, named_columns
from wavedb.ingest.readers.ndbc.named_columns import DEGREES, SECONDS, Field

FORMAT = "ndbc-spec"

_FIELDS = {
    "WVHT": Field("hs_m", 99, ("m",)),
    "SWH": Field("swell_hs_m", 99, ("m",)),
    "SWP": Field("swell_tp_s", 99, SECONDS),
    "SWD": Field("swell_dir_deg", 999, DEGREES),
    "WWH": Field("sea_hs_m", 99, ("m",)),
    "WWP": Field("sea_tp_s", 99, SECONDS),
    "WWD": Field("sea_dir_deg", 999, DEGREES),
    "APD": Field("tm02_s", 99, SECONDS),
    "MWD": Field("wave_peak_dir_deg", 999, DEGREES),
}
_IN_WORDS = ("SWD", "WWD")
_NUMBER = re.compile(r"-?[0-9]+\.?[0-9]*")
_NO_DIRECTION = ("", "-", "MM", "N/A", "NA", "NAN")
_POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"
_DEGREES_OF = {point: 22.5 * place for place, point in enumerate(_POINTS.split())}


def recognises(file: InputFile) -> bool:
    """Whether the first header is that of a wave summary."""
    header = headers.first_header(file)
    return header is not None and _is_summary(header)


def read(file: InputFile, options: ReadOptions) -> Reading:
    """Read the rows under each header of the file."""
    reading = Reading(FORMAT, standing=Standing.REALTIME)
    lines = Lines(file.content)
    sections = headers.own_sections(reading, lines, _is_summary)
    parts = [_read_section(reading, lines, header, span) for header, span in sections]
    fields = named_columns.among(_FIELDS, (header.names for header, _ in sections))
    named_columns.add_series(reading, parts, fields, file, options)
    reading.rejected.sort(key=lambda row: row.line_number)
    return reading


def _is_summary(header: headers.Header) -> bool:
    names = set(header.names)
    return names >= {"SWH", "WWH"} and len(names) == len(header.names)


def _read_section(
    reading: Reading, lines: Lines, header: headers.Header, span: range
) -> tuple[Times, dict[str, Floats]]:
    places = {name: place for place, name in enumerate(header.names, start=header.time_width)}
    grid = parse_grid(
        lines,
        named_columns.below_units(lines, span, header, header.names, _FIELDS),
        header.time_width + len(places),
        splitter=header.splitter,
        ignored=[at for name, at in places.items() if name in _IN_WORDS or name not in _FIELDS],
    )
    reject_cut_end(grid, lines)
    times = headers.take_times(grid, header, lines)
    grid.report(reading)
    in_words = [places[name] for name in _IN_WORDS if name in places]
    unknown = set()
    for row, index in enumerate(grid.line_indexes.tolist()):
        fields = header.splitter.split(lines[index])
        for word, place in ((fields[place].upper(), place) for place in in_words):
            if _NUMBER.fullmatch(word):
                grid.columns[place, row] = float(word)
            elif word in _DEGREES_OF:
                grid.columns[place, row] = _DEGREES_OF[word]
            elif word not in _NO_DIRECTION:
                unknown.add(word)
    if unknown:
        reading.warnings.append(
            f"left out directions such as {min(unknown)[:20]!r}: no compass point"
        )
    return times, named_columns.to_values(header.names, grid.columns[header.time_width :], _FIELDS)
