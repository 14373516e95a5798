"""Results as files for other programs: one tidy table, unrounded, or the page as text."""

import csv
import json
import math
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any, Protocol, TextIO

from wavedb.errors import UsageError
from wavedb.output.atomic import replacing
from wavedb.output.naming import distinct_names
from wavedb.output.plain import plain
from wavedb.output.spreadsheets import Rows, looks_like_formula
from wavedb.output.terminal import render_page
from wavedb.tables import Section, Table


class Writable(Protocol):
    """One table for programs, and a page for people."""

    page: list[Section]

    @property
    def table(self) -> Table: ...

    @property
    def sheets(self) -> Mapping[str, Table]:
        """For a workbook, if it is to have more than that table."""


def write_csv(table: Rows, stream: TextIO, *, delimiter: str = ",") -> None:
    """Missing values are empty. Text that a spreadsheet would run gets a leading apostrophe."""
    writer = csv.writer(_UnixLines(stream), delimiter=delimiter)
    writer.writerow(map(_csv_cell, table.columns))
    writer.writerows(map(_csv_cell, row) for row in table.rows)


class _UnixLines:
    """Ends rows in LF. Told to do that itself, `csv` before Python 3.13 leaves a CR unquoted."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, row: str) -> int:
        return self._stream.write(row.removesuffix("\r\n") + "\n")


def _csv_cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, float):
        return None if math.isnan(value) else value
    value = plain(value)
    if isinstance(value, str):
        return "'" + value if looks_like_formula(value) else value
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict) else value


def write_json(table: Rows, stream: TextIO) -> None:
    """An array of row objects, one to a line. A repeated column `a` becomes `a_2`."""
    names = distinct_names(table.columns)
    stream.write("[")
    count = 0
    for count, row in enumerate(table.rows, 1):
        stream.write(",\n" if count > 1 else "\n")
        stream.write(json.dumps(dict(zip(names, map(plain, row), strict=True))))
    stream.write("\n]\n" if count else "]\n")


def _open_text(path: Path) -> TextIO:
    return path.open("w", encoding="utf-8", errors="backslashreplace", newline="")


def _save_text(write: Callable[[Rows, TextIO], None], table: Rows, path: Path) -> None:
    with _open_text(path) as stream:
        write(table, stream)


def _save_xlsx(table: Rows, path: Path) -> None:
    _save_sheets({"wavedb": table}, path)


def _save_workbook(result: Writable, path: Path) -> None:
    _save_sheets(result.sheets or {"wavedb": result.table}, path)


def _save_sheets(sheets: Mapping[str, Rows], path: Path) -> None:
    from wavedb.output.xlsx import check_size, write_xlsx

    for table in sheets.values():
        if isinstance(table, Table):
            check_size(len(table), len(table.columns))
    write_xlsx(sheets, path)


def _save_table(save: Callable[[Rows, Path], None], result: Writable, path: Path) -> None:
    save(result.table, path)


def _save_page(result: Writable, path: Path) -> None:
    with _open_text(path) as stream:
        stream.write(render_page(result.page, every_row=True) + "\n")


def _save_parquet(result: Writable, path: Path) -> None:
    from wavedb.output.parquet import write_parquet

    write_parquet(result.table, path)


# The formats that are written a row at a time.
ROW_WRITERS: dict[str, Callable[[Rows, Path], None]] = {
    "csv": partial(_save_text, write_csv),
    "tsv": partial(_save_text, partial(write_csv, delimiter="\t")),
    "json": partial(_save_text, write_json),
    "xlsx": _save_xlsx,
}
WRITERS: dict[str, Callable[[Writable, Path], None]] = {
    **{name: partial(_save_table, save) for name, save in ROW_WRITERS.items()},
    "xlsx": _save_workbook,
    "parquet": _save_parquet,
    "txt": _save_page,
}


def check_output_path(path: Path, format: str | None = None) -> str:
    """The format to write: `format` if given ("table" is the page), or else the extension's."""
    name = "txt" if format == "table" else format or path.suffix.lower().removeprefix(".")
    if name in WRITERS:
        return name
    if format:
        raise UsageError(f"there is no format {format!r}; choose from {', '.join(WRITERS)}")
    known = ", ".join(f".{extension}" for extension in WRITERS)
    raise UsageError(f"cannot tell which format to write to {path}; end the name in one of {known}")


def write_file(result: Writable, path: Path, format: str | None = None) -> None:
    """Write the result to `path`. If that fails, a file already there stays as it was."""
    save = WRITERS[check_output_path(path, format)]
    with replacing(path) as temporary:
        save(result, temporary)
