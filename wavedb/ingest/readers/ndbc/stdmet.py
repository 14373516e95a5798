"""NDBC standard meteorological files: yearly, monthly and realtime, of every header era."""

import numpy as np

from wavedb.errors import UnreadableFile
from wavedb.ingest.inputs.text import Lines
from wavedb.ingest.layout import (
    Floats,
    InputFile,
    Reading,
    ReadOptions,
    Standing,
    Times,
)
from wavedb.ingest.readers.common.grid import Grid, parse_grid, reject_cut_numbers
from wavedb.ingest.readers.ndbc import headers, named_columns, samples
from wavedb.ingest.readers.ndbc.named_columns import DEGREES, SECONDS, Field

FORMAT = "ndbc-stdmet"

_CELSIUS = ("degc", "c", "°c")
# Codes are per column: a direction of 99 and a pressure of 999 are real.
_FIELDS = {
    "WDIR": Field("wind_dir_deg", 999, DEGREES),
    "WSPD": Field("wind_speed_ms", 99, ("m/s",)),
    "GST": Field("gust_ms", 99, ("m/s",)),
    "WVHT": Field("hs_m", 99, ("m",)),
    "DPD": Field("tp_s", 99, SECONDS),
    "APD": Field("tm02_s", 99, SECONDS),
    "MWD": Field("wave_peak_dir_deg", 999, DEGREES),
    "PRES": Field("pressure_hpa", 9999, ("hpa", "mb", "mbar")),
    "ATMP": Field("air_temp_c", 999, _CELSIUS),
    "WTMP": Field("water_temp_c", 999, _CELSIUS),
    "DEWP": Field("dewpoint_c", 999, _CELSIUS),
    "TIDE": Field("water_level_m", 99, ("ft",)),
}
_LEFT_OUT = ("VIS", "PTDY")
_OTHER_NAMES = {
    "WD": "WDIR",
    "DIR": "WDIR",
    "SPD": "WSPD",
    "BAR": "PRES",
    "BARO": "PRES",
    "TMP": "ATMP",
}


def recognises(file: InputFile) -> bool:
    """Whether the first header is that of a standard meteorological file."""
    header = headers.first_header(file)
    return header is not None and _is_stdmet(header)


def read(file: InputFile, options: ReadOptions) -> Reading:
    """Read the rows under each header of the file."""
    reading = Reading(FORMAT)
    lines = Lines(file.content)
    sections = headers.own_sections(reading, lines, _is_stdmet)
    parts = [_read_section(reading, lines, header, span) for header, span in sections]
    reading.notes = list(dict.fromkeys(reading.notes))

    realtime = {"PTDY" in header.names for header, _ in sections}
    if True in realtime:
        reading.standing = Standing.REALTIME
    if len(realtime) > 1:
        reading.warnings.append(
            "the file joins archive and realtime rows, and all count as realtime; "
            "load the parts as separate files"
        )
    fields = named_columns.among(_FIELDS, (_names(header) for header, _ in sections))
    named_columns.add_series(reading, parts, fields, file, options)
    reading.rejected.sort(key=lambda row: row.line_number)
    return reading


def _names(header: headers.Header) -> list[str]:
    return [_OTHER_NAMES.get(name, name) for name in header.names]


def _is_stdmet(header: headers.Header) -> bool:
    """Other products share some names (WVHT in .spec, WSPD in cwind), but none has DPD."""
    names = set(_names(header))
    only_known = bool(names & set(_FIELDS)) and names <= {*_FIELDS, *_LEFT_OUT}
    return only_known or names >= {"WVHT", "DPD"}


def _read_section(
    reading: Reading, lines: Lines, header: headers.Header, span: range
) -> tuple[Times, dict[str, Floats]]:
    names = _names(header)
    ignored = []
    for place, name in enumerate(names, start=header.time_width):
        if name == "MM":
            raise UnreadableFile("the minute column is out of place; put it right after hh")
        if name in _FIELDS and names.count(name) > 1:
            raise UnreadableFile(f"the header has two columns for {name}; remove or rename one")
        if name not in _FIELDS and name not in _LEFT_OUT:
            ignored.append(place)
            reading.notes.append(f"left out the column {name!r}, which is not one of NDBC's")
    grid = parse_grid(
        lines,
        named_columns.below_units(lines, span, header, names, _FIELDS),
        header.time_width + len(names),
        optional=int(names[-2:] == ["VIS", "TIDE"]),
        splitter=header.splitter,
        ignored=ignored,
    )
    _reject_incomplete(grid, lines)
    times = headers.take_times(grid, header, lines)
    grid.report(reading)
    values = named_columns.to_values(names, grid.columns[header.time_width :], _FIELDS)

    if not header.has_minute and (moved := samples.spread_half_hours(times, values)):
        reading.notes.append(
            f"{moved:,} hours have two different rows and no minute: "
            "the second of each is placed half an hour later"
        )
    if "PTDY" in names and (gathered := samples.gather_wave_samples(times, values)):
        reading.notes.append(f"{gathered:,} wave samples stand on two rows: each is kept once")
    return times, values


def _reject_incomplete(grid: Grid, lines: Lines) -> None:
    """Reject lines that have a fitting number of fields but have lost something all the same."""
    width = len(grid.columns)
    # A row may lack TIDE, and then ends in VIS, which has one decimal where TIDE has two. If a
    # spreadsheet has dropped the zeros, only a run of short rows is believed.
    short = grid.field_counts < width
    in_run = np.append(short[1:], False)[: len(short)] | np.append(False, short[:-1])[: len(short)]
    ends_in_visibility = (grid.last_decimals == 1) | (in_run & (grid.last_decimals == 0))
    grid.reject(short & ~ends_in_visibility, lines, "a field is missing or cut short")
    reject_cut_numbers(grid, lines)
