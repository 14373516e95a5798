"""The fixed-width records of NODC file types 191 and F291, and their fields."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from wavedb.ingest.inputs import text
from wavedb.ingest.layout import RejectedRow
from wavedb.ingest.readers.common import stamps

START = re.compile(r"[12]91[ -~]{6}[A-M1-9][ -~]{6}(?:[ 0-9][0-9]){3}[ 0-9]{3}[0-9]")

_LENGTH = 120
_NUMBER = re.compile(r" *[+-]? *[0-9]+")
_TYPES_OF_191 = str.maketrans("123456789", "ABCDEGHIJ")
_FIRST_YEAR = 1970  # of two-digit years


@dataclass(frozen=True)
class Record:
    """One record. `position` counts records from 1. A bad field raises ValueError."""

    position: int
    text: str

    @property
    def kind(self) -> str:
        """The record type, as its letter in F291."""
        return self.text[9].translate(_TYPES_OF_191)

    @property
    def station(self) -> str:
        """The station's id."""
        if not self.text[10:16].strip():
            raise ValueError("the record names no station")
        return self.text[10:16].strip().upper()

    @property
    def time(self) -> datetime:
        """The time in UTC."""
        year, month, day, hour, minute = (
            int(self.text[at : at + 2].replace(" ", "0")) for at in range(16, 26, 2)
        )
        try:
            return datetime(_FIRST_YEAR + (year - _FIRST_YEAR) % 100, month, day, hour, minute)
        except ValueError:
            raise ValueError(stamps.NO_SUCH_TIME) from None

    def number(self, first: int, last: int, decimals: int = 0) -> float:
        """Columns `first` to `last`, counted from 1, with an implied point. Blank is NaN."""
        field = self.text[first - 1 : last].ljust(last - first + 1)
        if field.isspace():
            return np.nan
        if not _NUMBER.fullmatch(field):
            raise ValueError(f"columns {first}-{last} hold {field!r}, which is not a number")
        return int(field.replace(" ", "")) / 10.0**decimals

    def rejected(self, reason: str) -> RejectedRow:
        """This record as a line that was not loaded."""
        return RejectedRow(self.position, self.text, reason)


def split(content: bytes, rejected: list[RejectedRow]) -> Iterator[Record]:
    """The records of a file, with or without line ends. What is no record goes to `rejected`."""
    position = 0
    for line in _lines(content):
        for piece, is_whole in _pieces(line):
            position += 1
            if is_whole and START.match(piece):
                yield Record(position, piece)
            elif piece.strip():
                reason = f"not an NODC record of up to {_LENGTH} characters"
                rejected.append(RejectedRow(position, piece[: 2 * _LENGTH], reason))


def _lines(content: bytes) -> Iterator[str]:
    start = content[: text.MAX_LINE_BYTES]
    if len(content) > len(start) and b"\n" not in start and b"\r" not in start:
        return iter(re.split("[\r\n]+", content.decode("latin-1")))
    lines = text.Lines(content)
    return (lines[index] for index in range(len(lines)))


def _pieces(line: str) -> Iterator[tuple[str, bool]]:
    """A line's records, each with whether the next begins where it should."""
    line = line.rstrip()
    at = 0
    while len(line) - at > _LENGTH:
        is_whole = bool(START.match(line, at) and START.match(line, at + _LENGTH))
        following = START.search(line, at + (_LENGTH if is_whole else 1))
        stop = following.start() if following else len(line)
        yield line[at:stop], is_whole
        at = stop
    yield line[at:], True
