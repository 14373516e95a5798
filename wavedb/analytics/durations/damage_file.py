"""Reads a table of damage against height, as a spreadsheet or an editor saves it."""

import csv
import os
import re
from pathlib import Path

import numpy as np

from wavedb.analytics.durations.damage import DamageCurve
from wavedb.errors import UnreadableFile, WavedbError
from wavedb.ingest.inputs.text import Lines, is_binary
from wavedb.ingest.readers.common.units import knows, to_si

_MOST_BYTES = 1_000_000
_HIGHEST_M = 40
_DECORATION = re.compile(r"[\s$€£¥%'\u202f]")
_HEIGHT_WORDS = frozenset({"h", "hs", "hm", "hmo", "hsig", "swh", "height", "wvht"})
_DAMAGE_WORDS = frozenset({"damage", "damages", "cost", "costs", "loss", "losses", "repair"})
_NUMBERS = {
    point: re.compile(
        rf"[+-]?(?=\{point}?\d)([1-9]\d{{0,2}}(\{group}\d{{3}})+|\d*)(\{point}\d*)?([eE][+-]?\d+)?"
    )
    for point, group in (".,", ",.")
}
Cells = dict[int, list[str]]


def read_damage(path: str | os.PathLike[str]) -> DamageCurve:
    """Heights are in metres unless their heading names another unit."""
    try:
        with Path(path).expanduser().open("rb") as file:
            return _curve(file.read(_MOST_BYTES + 1))
    except OSError as error:
        raise WavedbError(f"cannot read {path}: {error.strerror}; check --damage") from None
    except (UnreadableFile, csv.Error) as error:
        raise WavedbError(f"{path}: {error}") from None


def _curve(content: bytes) -> DamageCurve:
    if len(content) > _MOST_BYTES or is_binary(content):
        raise UnreadableFile("this is not a small text table; save height and damage as CSV")
    rows, delimiter = _split(Lines(content).utf8.decode(errors="replace"))
    header: list[str] = []
    if rows and not any(_is_number(cell) for cell in rows[min(rows)]):
        header = rows.pop(min(rows))
    if len(rows) < 2:
        raise UnreadableFile("the table needs at least two rows of height and damage")
    width = len(header) or 2
    for line, cells in rows.items():
        if len(cells) > width:
            raise UnreadableFile(
                f"line {line} has {len(cells)} cells, not {width}; give height and damage, "
                "without thousands separators"
            )
    places = _places(header)
    pairs = {line: [(cells + [""] * width)[p] for p in places] for line, cells in rows.items()}
    table = np.array(sorted(_numbers(pairs, delimiter)))
    heights, damages = table.T
    if units := [w for w in _words(header[places[0]] if header else "") if knows(w, "height")]:
        heights = to_si(heights, units[-1], "height")
    if not np.isfinite(table).all() or table.min() < 0:
        raise UnreadableFile("heights and damages must be finite and not negative")
    if heights[-1] > _HIGHEST_M:
        raise UnreadableFile(
            f"a height of {heights[-1]:g} m is not credible; put heights first, and name their "
            "unit in the heading, as hs_cm"
        )
    if len(repeated := heights[1:][np.diff(heights) == 0]):
        raise UnreadableFile(f"the height {repeated[0]:g} m comes twice; keep one row for it")
    return DamageCurve(heights, damages)


def _split(text: str) -> tuple[Cells, str]:
    """The cells by line number, without blank lines, comments and trailing empty cells."""
    lines = {
        number: line.strip(" ")
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip(" \t,;") and not line.lstrip().startswith(("#", "sep="))
    }
    first = next(iter(lines.values()), "")
    delimiter = next((mark for mark in ";\t," if mark in first), " ")
    rows = {}
    for number, line in lines.items():
        cells = next(
            csv.reader([line.rstrip(delimiter)], delimiter=delimiter, skipinitialspace=True)
        )
        rows[number] = [cell.strip() for cell in cells]
    return rows, delimiter


def _words(heading: str) -> list[str]:
    return [word for word in re.findall(r"[a-z]+", heading.lower()) if word != "in"]


def _places(header: list[str]) -> tuple[int, int]:
    """The columns of height and damage: by name, or of two columns the first and the second."""
    heights, damages = (
        [place for place, heading in enumerate(header) if not words.isdisjoint(_words(heading))]
        for words in (_HEIGHT_WORDS, _DAMAGE_WORDS)
    )
    if len(header) in (0, 2):
        return (1, 0) if heights == [1] or damages == [0] else (0, 1)
    if len(heights) != 1 or len(damages) != 1 or heights == damages:
        raise UnreadableFile("cannot tell which columns to use; name one hs_m and one damage")
    return heights[0], damages[0]


def _is_number(cell: str, points: str = ".,") -> bool:
    return any(_NUMBERS[point].fullmatch(_DECORATION.sub("", cell)) for point in points)


def _numbers(pairs: Cells, delimiter: str) -> list[list[float]]:
    """With the decimal mark under which every cell is a number."""
    for line, cells in pairs.items():
        for cell in cells:
            if not _is_number(cell):
                raise UnreadableFile(f"line {line} has {cell[:30]!r} where a number belongs")
    readings = [
        [[_number(cell, point) for cell in cells] for cells in pairs.values()]
        for point in ".,"
        if all(_is_number(cell, point) for cells in pairs.values() for cell in cells)
    ]
    if not readings or (delimiter != "," and readings[0] != readings[-1]):
        raise UnreadableFile(
            "cannot tell decimal marks from thousands separators; save it without the latter"
        )
    return readings[0]


def _number(cell: str, point: str) -> float:
    group = "," if point == "." else "."
    return float(_DECORATION.sub("", cell).replace(group, "").replace(point, "."))
