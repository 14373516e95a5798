"""Tables with a row per value, under headings such as parameter, value and unit."""

from dataclasses import replace

import numpy as np

from wavedb.errors import UnreadableFile
from wavedb.ingest.inputs.text import Lines
from wavedb.ingest.readers.table import headings
from wavedb.ingest.readers.table.header import Header
from wavedb.ingest.readers.table.text_columns import Cells, distinct

_MOST_PARAMETERS = 60


def widen(lines: Lines, header: Header, *, ragged: bool) -> tuple[Header, Cells] | None:
    """The table with a column added for each parameter, if it is of this kind."""
    places = {headings.understand(name).role: place for place, name in enumerate(header.names)}
    if not places.keys() >= {"parameter", "value"}:
        return None
    cells = Cells(lines, header, range(len(header.names)), ragged=ragged)
    labels = cells.columns[places["parameter"]]
    if "unit" in places:
        labels = np.strings.add(np.strings.add(labels, b"\n"), cells.columns[places["unit"]])
    parameters, row_places = distinct(labels)
    if len(parameters) > _MOST_PARAMETERS:
        raise UnreadableFile(f"the table has over {_MOST_PARAMETERS} parameters; keep fewer")
    names, units = list(header.names), list(header.units)
    for place, parameter in enumerate(parameters):
        cells.columns[len(names)] = np.where(
            row_places == place, cells.columns[places["value"]], b""
        )
        name, _, unit = parameter.partition("\n")
        names.append(name)
        units.append(unit)
    return replace(header, names=names, units=units), cells
