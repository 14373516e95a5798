"""What NDBC's text products share: header lines, time columns and file names."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from wavedb.errors import UnreadableFile
from wavedb.ingest.inputs import text
from wavedb.ingest.layout import InputFile, Reading, ReadOptions, RejectedRow, Times
from wavedb.ingest.readers.common import stamps
from wavedb.ingest.readers.common.grid import Grid, Splitter

_HEADER = re.compile(
    r'(?:YY){1,2}[ \t,;"]+MM[ \t,;"]+DD[ \t,;"]+hh\b',
    re.IGNORECASE,
)

_STANDARD = "WDIR WSPD GST WVHT DPD APD MWD PRES ATMP WTMP DEWP VIS"
_HEADERS_BY_WIDTH = {
    16: f"YY MM DD hh {_STANDARD}",
    17: f"YY MM DD hh {_STANDARD} TIDE",
    18: f"YY MM DD hh mm {_STANDARD} TIDE",
    19: f"YY MM DD hh mm {_STANDARD} PTDY TIDE",
}
_ROW_START = re.compile(r"(19|20)?\d\d [01]\d [0-3]\d [0-2]\d ")
_PRESSURE = re.compile(r"(0?9\d\d|10\d\d|9999)\.\d|MM")
_YEAR = r"(?:19|20)\d\d"
# After the station: a product letter or a month's code and then the year, or nothing more.
_AFTER_STATION = rf"(?= [a-z]b?{_YEAR} | [1-9]{_YEAR}(?!\d) | [\W_] | $ )"
_STATION_IN_NAME = re.compile(
    rf"""
      \d\d[a-z\d]\d\d {_AFTER_STATION}  # buoy: 44008h1982, 44013
    | (?!buoy|copy|data|file|part|site|test|wave|wind|year)
      [a-z]{{4}}\d {_AFTER_STATION}  # shore: TPLM2
    | (?: [a-z\d]{{4}}\d | k[a-z]{{3}} | \d{{7}} ) (?= hb?{_YEAR} )  # rarer forms, in yearly files
    """,
    re.IGNORECASE | re.VERBOSE | re.ASCII,
)


@dataclass(frozen=True)
class Header:
    """A header line: `names` are its columns after the time, in upper case."""

    names: tuple[str, ...]
    has_minute: bool
    splitter: Splitter
    follows_row: bool  # on the same line, as when cat joins a file that lacks its last line end

    @property
    def time_width(self) -> int:
        """The number of time columns."""
        return 5 if self.has_minute else 4


def parse_header(line: str) -> Header | None:
    """The header on this line, if there is one."""
    match = _HEADER.search(line)
    if not match:
        return None
    before, header = line[: match.start()], line[match.start() :]
    separator = next((mark for mark in ",;\t" if mark in match[0]), None)
    if separator == "\t" and header.rstrip().split("\t") != header.split():
        separator = None  # tabs that only align the columns
    follows_row = before[:1].isdigit()
    if not follows_row and re.search(r"(?i)\b(stn|station|lat)", before):
        return None  # as in latest_obs.txt, which is a table of many stations
    leading = [""] * before.count(separator) if separator and not follows_row else []
    headings = leading + Splitter(separator).split(header.rstrip(",;\t "))
    text.check_column_count(len(headings))
    unnamed = frozenset(place for place, heading in enumerate(headings) if not heading)
    names = [heading.upper() for heading in headings if heading][4:]
    has_minute = bool(names) and names[0] in ("MM", "MN", "MIN")
    return Header(tuple(names[has_minute:]), has_minute, Splitter(separator, unnamed), follows_row)


def first_header(file: InputFile) -> Header | None:
    """The first header near the start of a file."""
    lines = text.head(file.content)
    return next(filter(None, map(parse_header, lines)), None) or _lost_header(lines)


def _lost_header(lines: list[str]) -> Header | None:
    """For rows of standard meteorological data, known by their width and their pressure."""
    rows = [line.split() for line in lines[:20] if line.strip()]
    width = max(map(len, rows[:-1] or rows), default=0)
    if not (header := parse_header(_HEADERS_BY_WIDTH.get(width, ""))):
        return None
    at = header.time_width + header.names.index("PRES")
    fit = [
        row
        for row in rows
        if len(row) > at and _ROW_START.match(" ".join(row)) and _PRESSURE.fullmatch(row[at])
    ]
    return (
        header
        if len(fit) >= max(1, len(rows) - 1) and any(row[at] != "MM" for row in fit)
        else None
    )


def split_at_headers(lines: text.Lines) -> list[tuple[Header, range]]:
    """Each header with the lines under it. Files joined with cat have several."""
    # The search is for one letter of DD, which is far quicker than for a word.
    candidates = {index: parse_header(lines[index]) for index in lines.containing(b"D", b"d")}
    headers = {index: header for index, header in candidates.items() if header}
    stops = [*list(headers)[1:], len(lines)]
    return [
        (header, range(index + 1, stop))
        for (index, header), stop in zip(headers.items(), stops, strict=False)
    ]


def own_sections(
    reading: Reading, lines: text.Lines, is_own: Callable[[Header], bool]
) -> list[tuple[Header, range]]:
    """The headers of one product with the lines under each. All other lines are rejected."""
    sections = split_at_headers(lines)
    if not sections and (lost := _lost_header([lines[n] for n in range(min(len(lines), 20))])):
        reading.warnings.append("the file has no header, and is read as NDBC's by its rows")
        return [(lost, range(len(lines)))]
    if not sections:
        raise UnreadableFile("the header is damaged; download or copy the file again")
    _reject_all(reading, lines, range(sections[0][1].start - 1), "the line is above the header")
    for header, span in sections:
        if header.follows_row:
            _reject_all(reading, lines, range(span.start - 1, span.start), "a header is joined on")
        if not is_own(header):
            _reject_all(reading, lines, span, "the line is under the header of another product")
    return [(header, span) for header, span in sections if is_own(header)]


def _reject_all(reading: Reading, lines: text.Lines, span: range, reason: str) -> None:
    for index in span:
        if lines[index].strip(' \t,;"')[:1] not in ("", "#"):
            reading.rejected.append(RejectedRow(index + 1, lines[index], reason))


def take_times(grid: Grid, header: Header, lines: text.Lines) -> Times:
    """The time of each row, after rejecting those with none. Two-digit years are 19xx."""
    parts = grid.columns[: header.time_width].copy()
    # NDBC's records begin in 1970 and it wrote two digits until 1998, so 05 is a damaged year.
    parts[0, (parts[0] >= 70) & (parts[0] < 100)] += 1900
    times, valid = stamps.compose(parts)
    grid.reject(~valid, lines, stamps.NO_SUCH_TIME)
    return times[valid]


def station_in_name(name: str) -> str | None:
    """The station that a file name in NDBC's style begins with, in upper case."""
    match = _STATION_IN_NAME.match(name.upper().removeprefix("SWD-"))
    return match[0].upper() if match else None


def choose_station(file: InputFile, options: ReadOptions, warnings: list[str]) -> str:
    """The station that the user gave, or else the one in the file's name."""
    named = station_in_name(file.name)
    given = (options.station or "").strip()
    if given and named and given.upper() != named:
        warnings.append(f"the file's name says station {named}, but it is loaded as {given}")
    station = given or named
    if not station:
        raise UnreadableFile("neither the file nor its name says which station; give --station")
    return station
