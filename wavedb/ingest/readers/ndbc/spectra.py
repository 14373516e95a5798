"""NDBC's spectra, historical and realtime: the densities, and the four files of directions."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import takewhile

import numpy as np

from wavedb.errors import SkippedFile
from wavedb.ingest.inputs import text
from wavedb.ingest.layout import (
    MOMENTS,
    OF_SPECTRA,
    Floats,
    InputFile,
    Mask,
    Moments,
    Reading,
    ReadOptions,
    Spectra,
    Standing,
    Times,
    Use,
)
from wavedb.ingest.readers.common import bands
from wavedb.ingest.readers.common.grid import Grid, Splitter, parse_grid, reject_cut_numbers
from wavedb.ingest.readers.common.moments import within_range
from wavedb.ingest.readers.ndbc import headers

HISTORICAL_FORMAT = "ndbc-swden"
REALTIME_FORMAT = "ndbc-data-spec"

_MISSING = 999
_FREQUENCY = re.compile(r"[0-9]?[.,][0-9]+|[0-9]")
# A historical file of directions has the header of densities, so only its name tells which it is.
_DIRECTIONAL_NAME = re.compile(r"[a-z\d]{4,7}?([dijk])b?(?:19|20)\d\d(?!\d)", re.IGNORECASE)
_BY_LETTER = {"d": "alpha1", "i": "alpha2", "j": "r1", "k": "r2"}

_Block = tuple[Times, Floats, Floats]  # times, frequencies, and a row of values per time


class _PairSplitter(Splitter):
    """Splits a line of `density (frequency)` pairs."""

    def split(self, line: str) -> list[str]:
        """The line's fields, without brackets."""
        # A spreadsheet takes (0.033) for an accountant's negative number.
        return [field.strip("()").replace("-0.", "0.") for field in super().split(line)]


def recognises(file: InputFile) -> bool:
    """Whether the first header lists frequencies, or announces pairs of density and frequency."""
    header = headers.first_header(file)
    return header is not None and (_lists_frequencies(header) or _has_pairs(header))


def read(file: InputFile, options: ReadOptions) -> Reading:
    """Read the spectra, as one `Spectra` for each header and set of bands."""
    header = headers.first_header(file)
    realtime = header is not None and _has_pairs(header)
    letter = None if realtime else _DIRECTIONAL_NAME.match(file.name)
    moment = _moment_of(header) if header and realtime else letter and _BY_LETTER[letter[1].lower()]
    reading = Reading(
        f"ndbc-{moment}" if moment else REALTIME_FORMAT if realtime else HISTORICAL_FORMAT
    )
    reading.standing = Standing.REALTIME if realtime else Standing.ARCHIVE
    lines = text.Lines(file.content)

    def is_own(other: headers.Header) -> bool:
        return (
            _has_pairs(other) and _moment_of(other) == moment
            if realtime
            else _lists_frequencies(other)
        )

    blocks = [
        block
        for header, span in headers.own_sections(reading, lines, is_own)
        for block in (_pairs if realtime else _matrix)(reading, lines, header, span)
        if len(block[0])
    ]
    station = headers.choose_station(file, options, reading.warnings) if blocks else ""
    if moment:
        reading.moments = [
            Moments(
                station, times, bands.band_widths(at)[0], {moment: within_range(moment, values)}
            )
            for times, at, values in blocks
        ]
        reading.uses.append(Use("spectra", "the bands", f"{moment}, a directional moment"))
    elif blocks:
        reading.spectra = [_to_spectra(station, block, options.band_energy) for block in blocks]
        reading.uses.append(Use("spectra", "the bands", "m²" if options.band_energy else "m²/Hz"))
        reading.reviewed = frozenset(() if realtime else OF_SPECTRA)
    if missing := sum(int(np.isnan(part.densities[:, 0]).sum()) for part in reading.spectra):
        reading.notes.append(f"{missing:,} spectra are missing, in whole or in part")
    reading.rejected.sort(key=lambda row: row.line_number)
    return reading


def _lists_frequencies(header: headers.Header) -> bool:
    """Whether the columns are frequencies, and then at most a few that a user has added."""
    count = len(_frequencies(header))
    added = header.names[count:]
    return count > 1 + 5 * len(added) and all(name[0].isalpha() for name in added)


def _frequencies(header: headers.Header) -> list[float]:
    return [float(name.replace(",", ".")) for name in takewhile(_FREQUENCY.fullmatch, header.names)]


def _has_pairs(header: headers.Header) -> bool:
    return header.names[:1] == ("SEP_FREQ",) or _moment_of(header) is not None


def _moment_of(header: headers.Header) -> str | None:
    name = "".join(header.names[:1]).lower()
    return name.removesuffix("_1") if name.endswith("_1") and name[:-2] in MOMENTS else None


def _to_spectra(station: str, block: _Block, band_energy: bool) -> Spectra:
    times, frequencies, values = block
    centres, widths = bands.band_widths(frequencies)
    densities = values / widths if band_energy else values.copy()
    # Without one of its bands, a spectrum would give too low a height.
    densities[~((values >= 0) & (values != _MISSING)).all(axis=1)] = np.nan
    return Spectra(station, times, centres, widths, densities)


def _matrix(
    reading: Reading, lines: text.Lines, header: headers.Header, span: range
) -> Iterator[_Block]:
    frequencies = np.array(_frequencies(header))
    stop, width = header.time_width + len(frequencies), header.time_width + len(header.names)
    grid = parse_grid(lines, span, width, splitter=header.splitter, ignored=range(stop, width))
    for name in header.names[len(frequencies) :]:
        reading.notes.append(f"left out the column {name!r}, which is no frequency")
    reject_cut_numbers(grid, lines)
    times = headers.take_times(grid, header, lines)
    grid.report(reading)
    values = grid.columns[header.time_width : stop].T
    is_density = reading.format == HISTORICAL_FORMAT
    if is_density and _are_coefficients(values, bool((grid.last_decimals > 0).any())):
        raise SkippedFile(
            "the file holds NDBC's directional coefficients, and only its name can tell which; "
            "restore one like 41010d2019.txt, with d, i, j or k"
        )
    yield times, frequencies, values


def _are_coefficients(values: Floats, has_decimals: bool) -> bool:
    """Whether these are angles, or r1 or r2, whose files have the header of densities.

    NDBC writes them as whole numbers. Written any other way they still fill their range in most
    bands, whereas a sea's energy is in a few.
    """
    known = values[(values >= 0) & (values != _MISSING)]
    if not known.any():
        return False
    is_whole = (known == np.round(known)).mean() > 0.99 and (known >= 1).mean() > 0.5
    is_varied = len(np.unique(known[:10_000])) > 10
    if is_whole and (is_varied or not has_decimals):
        return True
    middle, top = np.percentile(known, [50, 99])
    return is_varied and bool((middle > 30 and top <= 360) or (middle > 0.2 and top <= 1))


def _pairs(
    reading: Reading, lines: text.Lines, header: headers.Header, span: range
) -> Iterator[_Block]:
    splitter = _PairSplitter(header.splitter.separator)
    first = header.time_width + (not _moment_of(header))  # after any separation frequency
    counts = Counter(sum(map(bool, splitter.split(lines[index]))) for index in span)
    widths = [width for width, _ in counts.most_common() if width >= first + 4] or [first + 4]
    width = max([widths[0], *(width for width in widths if counts[width] > 1)])
    text.check_column_count(width)
    grid = parse_grid(lines, span, width, optional=width - first - 4, splitter=splitter)
    grid.reject((grid.field_counts - first) % 2 == 1, lines, "a density has no frequency")
    grid.reject(_has_stray_bands(grid, first), lines, bands.STRAY)
    times = headers.take_times(grid, header, lines)
    grid.report(reading)
    for frequencies, rows in _rows_by_bands(grid, first).items():
        values = grid.columns[first : first + 2 * len(frequencies) : 2, rows].T
        yield times[rows], np.array(frequencies), values


def _rows_by_bands(grid: Grid, first: int) -> dict[tuple[float, ...], list[int]]:
    rows = defaultdict(list)
    for row, count in enumerate(grid.field_counts.tolist()):
        rows[tuple(np.nan_to_num(grid.columns[first + 1 : count : 2, row]).tolist())].append(row)
    return rows


def _has_stray_bands(grid: Grid, first: int) -> Mask:
    rows = _rows_by_bands(grid, first)
    stray = np.ones(len(grid.field_counts), bool)
    for frequencies in bands.believable_sets({key: len(at) for key, at in rows.items()}):
        stray[rows[frequencies]] = False
    return stray
