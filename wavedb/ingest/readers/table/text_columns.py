"""A table's rows as compact columns of text, and the rows that are rejected."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from wavedb.errors import UnreadableFile
from wavedb.ingest.inputs.text import Lines
from wavedb.ingest.layout import Mask, RejectedRow
from wavedb.ingest.readers.table import header as headers

Texts = NDArray[np.bytes_]

_CELLS_AT_ONCE = 200_000
_LONGEST_CELL = 100


class Cells:
    """The wanted columns, by place. Rejected rows stay in them, marked False in `kept`."""

    def __init__(
        self, lines: Lines, header: headers.Header, places: Iterable[int], *, ragged: bool
    ) -> None:
        self._lines, self._header, self._ragged = lines, header, ragged
        self._rejected: list[RejectedRow] = []
        parts: dict[int, list[Texts]] = {place: [] for place in places}
        indexes = []
        step = max(1, _CELLS_AT_ONCE // len(header.names))
        for start in range(header.first_row, len(lines) + 1, step):
            found, rows = self._split(range(start, min(start + step, len(lines))))
            indexes.append(np.array(found, np.int64))
            for place, blocks in parts.items():
                cells = [row[place].strip()[:_LONGEST_CELL].encode() for row in rows]
                blocks.append(np.array(cells, np.bytes_))
        self.line_indexes = np.concatenate(indexes)
        self.columns = {place: np.concatenate(parts.pop(place)) for place in list(parts)}
        self.kept = np.ones(len(self.line_indexes), np.bool_)
        if not ragged:
            self._reject_cut_end()

    def line(self, row: int) -> str:
        """The text of a row."""
        return self._lines[int(self.line_indexes[row])]

    def reject(self, rows: Mask, reason: str) -> None:
        """Reject these rows, unless they are rejected already."""
        for index in self.line_indexes[rows & self.kept].tolist():
            self._rejected.append(RejectedRow(index + 1, self._lines[index], reason))
        self.kept &= ~rows

    def rejected(self) -> list[RejectedRow]:
        """The rejected lines in order. A second, different header among them refuses the file."""
        self._rejected.sort(key=lambda row: row.line_number)
        header = self._header
        needed = min(2, headers.count_known(header.names))
        for row in self._rejected:
            if sum(map(str.isdigit, row.text)) > sum(map(str.isalpha, row.text)):
                continue
            names = headers.names_on(row.text, header.split.separator)
            is_new = names != header.names and len(names) == len(header.names)
            if is_new and headers.count_known(names) >= max(needed, len(names) / 2):
                raise UnreadableFile(
                    f"line {row.line_number} is a second header, with other columns; "
                    "save each table as a file of its own"
                )
        return self._rejected

    def _split(self, span: range) -> tuple[list[int], list[list[str]]]:
        header, width = self._header, len(self._header.names)
        found, rows = [], []
        for index in span:
            line = self._lines[index]
            bare = line.strip(' \t,;|"-=')
            if not bare:
                continue
            if bare.startswith(headers.COMMENT_MARKS) and not bare.startswith("#N/A"):
                self._check_comment(index, line)
                continue
            cells = header.split(line)
            if self._ragged:
                cells += [""] * (width - len(cells))
            if headers.fit(cells, width):
                found.append(index)
                rows.append(cells)
            else:
                reason = f"the line has {len(cells)} fields, and the header {width}"
                self._rejected.append(RejectedRow(index + 1, line, reason))
        return found, rows

    def _check_comment(self, index: int, line: str) -> None:
        """A header can be written as a comment, and then moves the columns all the same."""
        names = headers.names_on(line, self._header.split.separator)
        if names != self._header.names and sorted(names) == sorted(self._header.names):
            self._rejected.append(RejectedRow(index + 1, line, "a second header"))

    def _reject_cut_end(self) -> None:
        """A file that stops inside its last number leaves fewer decimals than all other rows."""
        last = self.columns.get(len(self._header.names) - 1)
        if last is None or len(last) < 5 or not self._lines.ends_mid_line:
            return
        decimals = [len(c.replace(b",", b".").partition(b".")[2]) for c in last[-200:].tolist()]
        at_end = self.line_indexes == len(self._lines) - 1
        if len(set(decimals[:-1])) == 1 and decimals[-1] < decimals[0] and last[-1][:1].isdigit():
            self.reject(at_end, "the line is cut short inside its last number")


def distinct(texts: Texts) -> tuple[list[str], NDArray[np.intp]]:
    """The different texts of a column, and the place of each row's among them."""
    values, places = np.unique(texts, return_inverse=True)
    return [value.decode(errors="replace") for value in values.tolist()], places
