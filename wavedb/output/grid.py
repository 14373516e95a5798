"""Columns of text laid out to fit the page: wrapped first, then continued in further panels.

Not rich or tabulate: neither continues a wide table in panels. Importing rich would also
add about 60 ms to every command.
"""

from collections.abc import Sequence
from itertools import zip_longest

from wavedb.output.rounding import Column
from wavedb.output.text import pad, width, wrap

PAGE_WIDTH = 100

_GAP = "  "
_NARROWEST_TEXT = 26  # holds any time whole
_WIDEST_KEYS = 40
_MOST_KEYS = 3


def render_grid(columns: Sequence[Column]) -> list[str]:
    widths = [_natural_width(column) for column in columns]
    least = [
        min(size, PAGE_WIDTH - _WIDEST_KEYS - len(_GAP) if column.is_numeric else _NARROWEST_TEXT)
        for column, size in zip(columns, widths, strict=True)
    ]
    lines: list[str] = []
    for places in _panels(least, _key_count(columns, least)):
        fitted = _share_out([least[p] for p in places], [widths[p] for p in places])
        lines += ["", *_render_panel([columns[p] for p in places], fitted)]
    return lines[1:]


def _span(widths: Sequence[int]) -> int:
    return sum(widths) + len(_GAP) * (len(widths) - 1)


def _natural_width(column: Column) -> int:
    """The width that holds every cell whole, and the heading on at most two lines."""
    words = column.heading.split(" ")
    heading = min(
        max(width(" ".join(words[:cut])), width(" ".join(words[cut:]))) for cut in range(len(words))
    )
    return max(1, heading, width(column.unit), *map(width, column.cells))


def _key_count(columns: Sequence[Column], widths: Sequence[int]) -> int:
    """How many leading columns it takes to tell the rows apart, as far as there is room."""
    count = 1 if _span(widths[:1]) <= _WIDEST_KEYS else 0
    while 0 < count < min(_MOST_KEYS, len(columns)):
        keys = list(zip(*(column.cells for column in columns[:count]), strict=True))
        if len(set(keys)) == len(keys) or _span(widths[: count + 1]) > _WIDEST_KEYS:
            break
        count += 1
    return count


def _panels(widths: Sequence[int], key_count: int) -> list[list[int]]:
    panels = [list(range(key_count))]
    for place in range(key_count, len(widths)):
        if _span([widths[p] for p in [*panels[-1], place]]) > PAGE_WIDTH:
            panels.append(list(range(key_count)))
        panels[-1].append(place)
    return panels


def _share_out(least: Sequence[int], wanted: Sequence[int]) -> list[int]:
    """Give the page's spare room to the columns that wrap, first to those that lack least."""
    widths = list(least)
    order = sorted(range(len(widths)), key=lambda place: wanted[place] - least[place])
    for done, place in enumerate(order):
        share = (PAGE_WIDTH - _span(widths)) // (len(order) - done)
        widths[place] = min(wanted[place], widths[place] + share)
    return widths


def _render_panel(columns: Sequence[Column], widths: Sequence[int]) -> list[str]:
    def render_row(cells: Sequence[str], *, from_bottom: bool = False) -> list[str]:
        way = -1 if from_bottom else 1
        wrapped = [wrap(cell, size)[::way] for cell, size in zip(cells, widths, strict=True)]
        return [
            _GAP.join(
                pad(part, size, right=column.is_numeric)
                for part, size, column in zip(parts, widths, columns, strict=True)
            ).rstrip()
            for parts in zip_longest(*wrapped, fillvalue="")
        ][::way]

    lines = render_row([column.heading for column in columns], from_bottom=True)
    if any(column.unit for column in columns):
        lines += render_row([column.unit for column in columns])
    lines += render_row(["-" * size for size in widths])
    for cells in zip(*(column.cells for column in columns), strict=True):
        lines += render_row(cells)
    return lines


def fits_page(columns: Sequence[Column]) -> bool:
    return _span([_natural_width(column) for column in columns]) <= PAGE_WIDTH
