"""Lines of numbers, as a matrix.

Runs of fixed-width lines are checked and converted by numpy, one character position at a time.
Every other line is parsed by itself. Both ways give exactly what `float` gives for each field.
`np.loadtxt` takes 14 ms for a year of hours, against 6 ms, and stops at the first bad line.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from wavedb.ingest.inputs.text import Lines
from wavedb.ingest.layout import Floats, Integers, Mask, Reading, RejectedRow

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,2})?")
_MISSING = frozenset({"MM", "", "/", "//", "///", "////", "/////", "NA", "N/A", "#N/A", "NAN"})
_PLAIN_LINE = re.compile(r"( *-?[0-9]*\.?[0-9]+(?= |$))+ *")
_FEWEST_ALIGNED = 24  # below this, numpy's overhead outweighs its speed
_MOST_ALIGNED = 20_000  # lines at a time, which bounds the working memory
_WIDEST_FIELD = 9  # so that a field's digits fit in 32 bits
_TEMPLATES_TRIED = 4
_MOST_BAD_CELLS = 2


@dataclass
class Grid:
    """The lines that parsed, in file order. `columns[k]` is field k of each, NaN where missing.

    `last_decimals` counts the digits after the point in a line's last field, -1 if that is missing.
    """

    line_indexes: Integers
    columns: Floats
    field_counts: Integers
    last_decimals: Integers
    rejected: list[RejectedRow]
    bad_cells: list[RejectedRow]

    def report(self, reading: Reading) -> None:
        """Pass on the lines that are rejected, and the bad cells of the others."""
        reading.rejected += self.rejected
        gone = {row.line_number for row in self.rejected}
        reading.bad_cells += [cell for cell in self.bad_cells if cell.line_number not in gone]

    def keep(self, wanted: Mask) -> None:
        """Drop all other rows."""
        if not wanted.all():
            self.line_indexes = self.line_indexes[wanted]
            self.columns = self.columns[:, wanted]
            self.field_counts = self.field_counts[wanted]
            self.last_decimals = self.last_decimals[wanted]

    def reject(self, bad: Mask, lines: Lines, reason: str) -> None:
        """Move rows to `rejected`."""
        for index in self.line_indexes[bad].tolist():
            self.rejected.append(RejectedRow(index + 1, lines[index], reason))
        self.keep(~bad)


@dataclass(frozen=True)
class Splitter:
    """How a line divides: at blanks or, as a spreadsheet saves it, at a separator.

    `unnamed` holds the places of a spreadsheet's columns without a heading, which are dropped.
    """

    separator: str | None = None
    unnamed: frozenset[int] = frozenset()

    def split(self, line: str) -> list[str]:
        """The line's fields."""
        if self.separator is None:
            return line.split()
        fields = enumerate(line.split(self.separator))
        return [field.strip(' \t"') for place, field in fields if place not in self.unnamed]


_AT_BLANKS = Splitter()


def parse_grid(
    lines: Lines,
    span: range,
    width: int,
    *,
    optional: int = 0,
    splitter: Splitter = _AT_BLANKS,
    ignored: Sequence[int] = (),
) -> Grid:
    """Parse the lines of `span` as `width` numbers each, of which the last `optional` may lack.

    Blank lines and `#` lines are passed over. Any other line is a row or is rejected.
    A field that is no number is missing, unless its line has several.
    The fields at the places in `ignored` may hold any text, and come out as NaN.
    """
    count = len(span)
    grid = Grid(
        line_indexes=np.arange(span.start, span.stop),
        columns=np.empty((width, count)),
        field_counts=np.zeros(count, np.int64),
        last_decimals=np.zeros(count, np.int64),
        rejected=[],
        bad_cells=[],
    )
    allowed = range(width - optional, width + 1)
    if splitter.separator is None:
        for first in range(0, count, _MOST_ALIGNED):
            rows = np.arange(first, min(count, first + _MOST_ALIGNED))
            _fill_aligned(grid, lines, rows, allowed)
    _fill_one_by_one(grid, lines, allowed, splitter, ignored)
    grid.columns[list(ignored)] = np.nan
    grid.keep(grid.field_counts > 0)
    return grid


def reject_cut_numbers(grid: Grid, lines: Lines) -> None:
    """Reject the lines that end inside their last number."""
    width = len(grid.columns)
    # A cut inside the last number leaves fewer decimals than all but a few lines have.
    ends_in_number = (grid.field_counts == width) & (grid.last_decimals >= 0)
    if ends_in_number.any():
        usual = ends_in_number & (grid.last_decimals == grid.last_decimals[ends_in_number].max())
        fewer = ends_in_number & ~usual
        if 0 < fewer.sum() <= max(1, usual.sum() / 100):
            lengths = lines.lengths[grid.line_indexes]
            at_end = (grid.line_indexes == len(lines) - 1) & lines.ends_mid_line
            cut = fewer & (at_end | (lengths < lengths[usual].min()))
            grid.reject(cut, lines, "the line is cut short inside its last number")


def reject_cut_end(grid: Grid, lines: Lines) -> None:
    """In a file of equally long lines, reject a last one that is shorter and has no line end."""
    lengths = lines.lengths[grid.line_indexes]
    if lines.ends_mid_line and len(lengths) > 2 and np.ptp(lengths[:-1]) == 0:
        at_end = grid.line_indexes == len(lines) - 1
        # Blanks that pad the other lines are no loss.
        usual = len(lines[int(grid.line_indexes[0])].rstrip())
        grid.reject(at_end & (lengths < usual), lines, "the line is cut short")


def _fill_aligned(grid: Grid, lines: Lines, rows: Integers, allowed: range) -> None:
    lengths = lines.lengths[grid.line_indexes[rows]]
    for length in np.flatnonzero(np.bincount(lengths) >= _FEWEST_ALIGNED):
        waiting = rows[lengths == length]
        for attempt in range(_TEMPLATES_TRIED):
            if len(waiting) < _FEWEST_ALIGNED:
                break
            indexes = grid.line_indexes[waiting]
            template = lines[indexes[len(indexes) * attempt // _TEMPLATES_TRIED]]
            fields = _fields_of(template)
            if len(fields) not in allowed:
                continue
            values, matched = _convert(lines, indexes, template, fields)
            # Rows that did not match are written too, and overwritten or dropped later.
            is_run = waiting[-1] - waiting[0] + 1 == len(waiting)
            target = slice(waiting[0], waiting[-1] + 1) if is_run else waiting
            grid.columns[: len(fields), target] = values
            grid.columns[len(fields) :, target] = np.nan
            grid.field_counts[target] = matched * len(fields)
            grid.last_decimals[target] = _decimals(template.split()[-1])
            waiting = waiting[~matched]


def _fields_of(template: str) -> list[range]:
    """The positions open to each right-aligned number; none if the line cannot be a template."""
    if not _PLAIN_LINE.fullmatch(template):
        return []
    fields, first_free = [], 0
    for number in re.finditer(r"\S+", template):
        if len(number[0]) > _WIDEST_FIELD:
            return []
        fields.append(range(max(first_free, number.end() - _WIDEST_FIELD), number.end()))
        first_free = number.end() + 1
    return fields


def _convert(
    lines: Lines, indexes: Integers, template: str, fields: list[range]
) -> tuple[Floats, Mask]:
    """The numbers of equally long lines, and which lines have the template's layout."""
    by_line = sliding_window_view(lines.buffer, len(template))[lines.starts[indexes]]
    characters = np.ascontiguousarray(by_line.T)
    digits = characters - np.uint8(ord("0"))
    is_digit = digits < 10
    digits *= is_digit.view(np.uint8)
    is_blank = characters == ord(" ")
    is_minus = characters == ord("-")
    has_minus = is_minus.any(axis=1)

    fits = is_blank.copy()  # holds outside the fields; replaced inside them
    values = np.empty((len(fields), len(indexes)))
    for field, value in zip(fields, values, strict=True):
        point = template.find(".", field.start, field.stop)
        lead = slice(field.start, point if point >= 0 else field.stop - 1)
        # Ahead of the point come blanks, then at most one minus, then digits.
        fits[lead] |= is_digit[lead] | is_minus[lead]
        if lead.stop - lead.start > 1:
            later = slice(lead.start + 1, lead.stop)
            fits[later] &= is_digit[later] | is_blank[lead.start : lead.stop - 1]
        fits[lead.stop : field.stop] = is_digit[lead.stop : field.stop]
        if point >= 0:
            fits[point] = characters[point] == ord(".")

        first, *others = (place for place in field if place != point)
        whole = digits[first].astype(np.int32)
        for place in others:
            whole *= 10
            whole += digits[place]
        # One division of two exact numbers rounds just as float() does.
        np.divide(whole, 10.0 ** (field.stop - 1 - point if point >= 0 else 0), out=value)
        if has_minus[lead].any():
            np.negative(value, out=value, where=is_minus[lead].any(axis=0))
    return values, fits.all(axis=0)


class _Numbers(dict[str, float]):
    """The value of each field met so far: a file repeats the same few thousand.

    Infinity stands for one that is no number.
    """

    def __init__(self, decimal_comma: bool) -> None:
        self.decimal_comma = decimal_comma

    def __missing__(self, field: str) -> float:
        number = field.replace("\N{MINUS SIGN}", "-")
        if self.decimal_comma:
            number = number.replace(",", ".")
        if field.upper() in _MISSING:
            self[field] = np.nan
        elif _NUMBER.fullmatch(number):
            self[field] = float(number)
        else:
            self[field] = np.inf
        return self[field]


def _fill_one_by_one(
    grid: Grid, lines: Lines, allowed: range, splitter: Splitter, ignored: Sequence[int]
) -> None:
    width = allowed[-1]
    waiting = np.flatnonzero(grid.field_counts == 0)
    for first in range(0, len(waiting), _MOST_ALIGNED):
        batch = waiting[first : first + _MOST_ALIGNED]
        numbers = _Numbers(decimal_comma=splitter.separator in (";", "\t"))
        rows, values, counts, decimals = [], [], [], []
        for row, index in zip(batch.tolist(), grid.line_indexes[batch].tolist(), strict=True):
            fields = splitter.split(lines[index])
            if not any(fields) or fields[0].startswith("#"):
                continue
            while len(fields) > width and not fields[-1]:
                fields.pop()
            try:
                _check_field_count(len(fields), allowed)
                padded = fields + [""] * (width - len(fields))
                for place in ignored:
                    padded[place] = ""
                parsed = [numbers[field] for field in padded]
                if np.inf in parsed:
                    reason = f"{padded[parsed.index(np.inf)][:20]!r} is not a number"
                    if parsed.count(np.inf) > _MOST_BAD_CELLS:
                        raise ValueError(reason)
                    grid.bad_cells.append(RejectedRow(index + 1, lines[index], reason))
                values += [np.nan if number == np.inf else number for number in parsed]
            except ValueError as error:
                grid.rejected.append(RejectedRow(index + 1, lines[index], str(error)))
                continue
            rows.append(row)
            counts.append(len(fields))
            decimals.append(_decimals(fields[-1]))
        grid.columns[:, rows] = np.reshape(values, (-1, width)).T
        grid.field_counts[rows] = counts
        grid.last_decimals[rows] = decimals


def _check_field_count(count: int, allowed: range) -> None:
    if count not in allowed:
        cause = "the line is incomplete" if count < allowed[0] else "two lines may be joined"
        raise ValueError(f"the header has {allowed[-1]} fields and this line {count}: {cause}")


def _decimals(field: str) -> int:
    if field.upper() in _MISSING:
        return -1
    return len(field.replace(",", ".").partition(".")[2])
