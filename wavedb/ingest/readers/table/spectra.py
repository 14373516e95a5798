"""Spectra in a table: a column for each band."""

import re
from dataclasses import dataclass, field

import numpy as np

from wavedb.errors import UnreadableFile
from wavedb.ingest.layout import Floats, Mask, Reading, ReadOptions
from wavedb.ingest.readers.common import bands, moments
from wavedb.ingest.readers.common.codes import codes_among
from wavedb.ingest.readers.table import numbers
from wavedb.ingest.readers.table.plan import Column
from wavedb.ingest.readers.table.text_columns import Cells

_FREQUENCY = re.compile(r"(?:[a-z]{1,7}[_ =(]?)?(\d?[.,]\d+) ?(?:hz)?\)?", re.IGNORECASE)
_DIRECTIONAL = {"alpha1": "direction", "spread": "directionalspread"} | {
    name: f"{name}_" for name in ("a1", "b1", "a2", "b2")
}
_FEWEST_BANDS = 3
_LOWEST_CODE = 999


@dataclass(frozen=True)
class Bands:
    """Either the headings give `centres`, or each row does in the columns of `frequencies`."""

    densities: list[Column]
    centres: list[float]
    frequencies: list[Column]
    widths: list[Column]
    directional: dict[str, list[Column]] = field(default_factory=dict)

    def places(self) -> set[int]:
        """Where all of these columns stand."""
        groups = (self.densities, self.frequencies, self.widths, *self.directional.values())
        return {column.place for group in groups for column in group}


def find_bands(columns: list[Column]) -> Bands | None:
    """Spotter's numbered columns, or columns headed by frequencies in Hz."""

    def numbered(stem: str) -> list[Column]:
        return [
            column
            for column in columns
            if re.fullmatch(rf"(?:{stem})\W?_?\d+", column.name.lower())
        ]

    densities, frequencies, widths = map(
        numbered, ("variancedensity|efth|ef|spectrum", "f|freq|frequency", "df")
    )
    if len(densities) == len(frequencies) >= _FEWEST_BANDS:
        named = {name: numbered(stem) for name, stem in _DIRECTIONAL.items()}
        directional = {name: own for name, own in named.items() if len(own) == len(densities)}
        widths = widths if len(widths) == len(densities) else []
        return Bands(densities, [], frequencies, widths, directional)
    matches = [(_FREQUENCY.fullmatch(column.name), column) for column in columns]
    headed = [(float(match[1].replace(",", ".")), column) for match, column in matches if match]
    headed.sort(key=lambda pair: pair[0])
    if len(headed) < _FEWEST_BANDS:
        return None
    if headed[0][0] > 0.5:
        raise UnreadableFile("the bands' headings are too high for frequencies; write them in Hz")
    return Bands([column for _, column in headed], [centre for centre, _ in headed], [], [])


def read_spectra(
    cells: Cells, found: Bands, options: ReadOptions, reading: Reading
) -> list[tuple[Mask, Floats, Floats, Floats, dict[str, Floats]]]:
    """For each set of bands: its rows, centres, widths, and those rows' densities and moments."""
    marks = numbers.decimal_marks({p: cells.columns[p] for p in found.places()}, options.decimal)

    def matrix(columns: list[Column]) -> Floats:
        result = np.empty((len(cells.kept), len(columns)))
        for place, column in enumerate(columns):
            texts = cells.columns[column.place]
            result[:, place], unreadable = numbers.parse(
                texts, marks[column.place], options.missing
            )
            reading.bad_cells += cells.bad(column.place, unreadable, column.name)
        return result

    values, layouts = matrix(found.densities), matrix(found.frequencies + found.widths)
    codes = [code for code in codes_among(values.ravel()) if code >= _LOWEST_CODE]
    # Without one of its bands, a spectrum would give too low a height.
    values[(~(values >= 0) | np.isin(values, codes)).any(axis=1) | (values == 99).all(axis=1)] = (
        np.nan
    )
    count, sets = len(found.densities), []
    if found.centres:
        sets.append((cells.kept.copy(), *bands.band_widths(found.centres)))
    else:
        usable = (
            cells.kept & (layouts > 0).all(axis=1) & (np.diff(layouts[:, :count]) > 0).all(axis=1)
        )
        for layout in np.unique(layouts[usable], axis=0):
            shape = (layout[:count], layout[count:]) if found.widths else bands.band_widths(layout)
            sets.append((usable & (layouts == layout).all(axis=1), *shape))
    unit = "m² per band" if options.band_energy else "m²/Hz (if m² per band, give --band-energy)"
    span = f"{found.densities[0].name} to {found.densities[-1].name}"
    reading.use("spectra", span, f"{count} bands, {unit}")
    given = {name: matrix(columns) for name, columns in found.directional.items()}
    directions = moments.of_named(given, is_cartesian=True)  # as Sofar's are
    return [
        (
            rows,
            centres,
            widths,
            values[rows] / (widths if options.band_energy else 1),
            {name: own[rows] for name, own in directions.items()},
        )
        for rows, centres, widths in sets
    ]
