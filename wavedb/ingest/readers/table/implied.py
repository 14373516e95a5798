"""Tables that have no header, since their instrument or model always writes the same columns."""

import re
from typing import NamedTuple

from wavedb.errors import NotData, UnreadableFile
from wavedb.ingest.inputs.text import Lines
from wavedb.ingest.readers.table.header import Header, Splitter, by_position

BY_COLUMN_OPTION = "name the columns, or give their numbers, with --column time=... --column hs=..."
_NUMBER = r"-?[\d.]+(?:[eE][-+]?\d+)?"
_NORTEK_TIME = r"\s*[01]?\d\s+[0-3]?\d\s+(?:19|20)\d\d(?:\s+\d\d?){3}"


class Implied(NamedTuple):
    format: str
    header: Header
    is_by_compass: bool


class _Layout(NamedTuple):
    format: str
    first_line: str
    separator: str
    names: str
    title: tuple[str, ...] = ()


_LAYOUTS = (
    _Layout(
        "datawell-his",
        rf"\d{{4}}-\d\d-\d\d[T ][\d:.]+Z?(?:,\s*{_NUMBER}){{17}},\s*[0-7]",
        ",",
        "time|Tp (s)|Dirp (deg)|Sprp|Tz (s)|Hm0 (cm)|TI|T01 (s)|Tc|Tdw2|Tdw1|Tpc|nu|eps|QP"
        "|steepness|Tref|Tsea (degC)|Bat",
    ),
    _Layout(
        "nortek-wap",
        rf"{_NORTEK_TIME}\s+[0-4](?:\s+{_NUMBER}){{24}}",
        " ",
        "month|day|year|hour|minute|second|spectrum type|Hm0 (m)|H3|H10|Hmax (m)|Hmean|Tm02 (s)"
        "|Tp (s)|Tz (s)|T3|T10|Tmax|DirTp (deg)|SprTp|Mdir (deg)|unidirectivity|dbar|AST|AST ice"
        "|no detects|bad detects|crossings|current speed|current direction|error code",
    ),
    _Layout("swan-tpar", r"(?i:TPAR)\b.*", " ", "Time|Hsig (m)|Tp (s)|Dir|Dspr", ("TPAR",)),
)


def find(lines: Lines) -> Implied | None:
    """The layout that the first line is of, if any."""
    first = lines[0].rstrip()
    for layout in _LAYOUTS:
        if re.fullmatch(layout.first_line, first):
            names, title = layout.names.split("|"), list(layout.title)
            header = Header(Splitter(layout.separator), names, [""] * len(names), title, len(title))
            return Implied(layout.format, header, is_by_compass=not title)
    return None


def refusal(lines: Lines, separators: tuple[str, ...]) -> UnreadableFile:
    """For text in which no header was found."""
    start = next(filter(None, (lines[index].strip() for index in range(len(lines)))), "")
    header = by_position(lines, separators)
    if header is None or len(header.names) < 2:
        return NotData(f"unknown layout, starting {start[:60]!r}; {BY_COLUMN_OPTION}")
    if re.match(_NORTEK_TIME, start):
        return UnreadableFile(
            f"the file is like a Nortek .wap, but has {len(header.names)} columns and not 31; give "
            "--column time=3,1,2,4,5,6, and --column hs=N with the number in its .whr file"
        )
    cells = header.split(lines[header.first_row])[:12]
    shown = ", ".join(f"{place}: {cell.strip()[:24]}" for place, cell in enumerate(cells, 1))
    return UnreadableFile(
        f"unknown layout: a table with no known header, whose first row is {shown}; "
        f"{BY_COLUMN_OPTION}"
    )
