"""Columns that a table implies: one for each parameter, and those of a block above it."""

import re
from dataclasses import replace

import numpy as np

from wavedb.errors import UnreadableFile
from wavedb.ingest.layout import ReadOptions, option_name
from wavedb.ingest.readers.table import headings
from wavedb.ingest.readers.table.header import Header
from wavedb.ingest.readers.table.text_columns import Cells, Texts, distinct
from wavedb.wording import some_of

_MOST_PARAMETERS = 60


def by_parameter(cells: Cells, header: Header, options: ReadOptions) -> tuple[Header, ReadOptions]:
    """For a table with a row per value, under headings such as parameter, value and unit."""
    understood = [headings.understand(name) for name in header.names]
    ranked = sorted(range(len(understood)), key=lambda place: -understood[place].rank)
    places = {understood[place].role: place for place in ranked}
    if not places.keys() >= {"parameter", "value"}:
        return header, options
    cells.load(range(len(header.names)))
    parameters, row_places = distinct(_with_statistic(cells, header, places["parameter"]))
    if len(parameters) > _MOST_PARAMETERS:
        raise UnreadableFile(f"the table has over {_MOST_PARAMETERS} parameters; keep fewer")
    values, unit = cells.columns[places["value"]], header.units[places["value"]]
    unit = unit or "".join(headings.remarks_in(header.names[places["value"]])[:1])
    for place, parameter in enumerate(parameters):
        header = _plus(cells, header, parameter, np.where(row_places == place, values, b""), unit)
    named = dict(options.columns)
    for role, name in named.items():
        if headings.key(name) == headings.key(header.names[places["value"]]):
            named[role] = _parameter_for(role, parameters)
    return header, replace(options, columns=named)


def _with_statistic(cells: Cells, header: Header, place: int) -> Texts:
    """The parameters' names. A maximum of Hs is another thing than Hs."""
    names = cells.columns[place]
    for other, heading in enumerate(header.names):
        if re.fullmatch("stat(istic)?s?|aggregat(e|ion)|cellmethods?", headings.key(heading)):
            kinds, of_row = distinct(cells.columns[other])
            fronts = [
                f"{k} of " if re.search("(?i)max|minim|^min$|std|dev", k) else "" for k in kinds
            ]
            names = np.strings.add(np.array([f.encode() for f in fronts], np.bytes_)[of_row], names)
    return names


def _parameter_for(role: str, parameters: list[str]) -> str:
    """The column of values holds several things, of which the user means one."""
    meant = [name for name in parameters if headings.understand(name).role == role]
    if len(meant := meant or parameters) > 1:
        raise UnreadableFile(
            f"the values are of several parameters, {some_of(meant)}; "
            f"name one with --column {option_name(role)}=PARAMETER"
        )
    return meant[0]


def with_block(cells: Cells, header: Header) -> Header:
    """Positions and offsets from a small table above, a row for each place, as Open-Meteo's."""
    block = [[cell.strip() for cell in header.split(line)] for line in header.title]
    top = next((at for at, row in enumerate(block) if {"latitude", "longitude"} <= set(row)), None)
    if top is None or "latitude" in header.names:
        return header
    names = block[top]
    rows = [dict(zip(names, row, strict=False)) for row in block[top + 1 :] if row[1:] and row[1]]
    key = names[0] if names[0] in header.names else None
    if not rows or (key is None and len(rows) > 1):
        return header
    cells.load(range(len(header.names)))
    labels, of_row = distinct(
        cells.columns[header.names.index(key)] if key else cells.kept.astype("S")
    )
    facts = [next((r for r in rows if not key or r[key] == label), {}) for label in labels]
    for own in facts:
        if (seconds := own.get("utc_offset_seconds", "")).removeprefix("-").isdigit():
            own["utc_offset"] = f"{int(seconds) / 3600:+g}"
    for name in ("latitude", "longitude", "utc_offset"):
        if any(texts := [own.get(name, "").encode() for own in facts]):
            header = _plus(cells, header, name, np.array(texts, np.bytes_)[of_row])
    return header


def _plus(cells: Cells, header: Header, name: str, texts: Texts, unit: str = "") -> Header:
    cells.columns[len(header.names)] = texts
    return replace(header, names=[*header.names, name], units=[*header.units, unit])
