"""Workbooks, Parquet files and DataFrames as delimited text, so that one reader serves all."""

import csv
import io
import json
import tempfile
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wavedb.errors import UnreadableFile
from wavedb.ingest.inputs import text
from wavedb.ingest.inputs.archives import MAX_UNPACKED_BYTES
from wavedb.store.quoting import identifier

if TYPE_CHECKING:
    from pandas import DataFrame

SEPARATOR = ";"
_PER_SECOND = {f"timedelta64[{unit}]": 1000**n for n, unit in enumerate(("s", "ms", "us", "ns"))}
_MAX_PARQUET_CELLS = 100_000_000


def is_workbook(content: bytes) -> bool:
    """Whether this is an xlsx file."""
    return content.startswith(b"PK\x03\x04") and b"xl/workbook" in content


def is_parquet(content: bytes) -> bool:
    """Whether this is a Parquet file."""
    return content.startswith(b"PAR1")


def sheets(content: bytes, wanted: str | None) -> Iterator[tuple[str, bytes]]:
    """The name and text of each visible sheet, or of the one wanted. A line is a row."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            _check_size(sum(member.file_size for member in archive.infolist()))
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # about styles
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        chosen = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        if wanted is not None:
            chosen = [s for s in book.worksheets if s.title.casefold() == wanted.casefold()]
            if not chosen and wanted.isdecimal() and int(wanted) > 0:
                chosen = book.worksheets[int(wanted) - 1 : int(wanted)]
            if not chosen:
                raise UnreadableFile(
                    f"there is no sheet {wanted!r}; give --sheet from {book.sheetnames}"
                )
        for sheet in chosen:
            yield sheet.title, _sheet_text(sheet)
    except UnreadableFile:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise UnreadableFile("the workbook is damaged; save or download it again") from error


def _sheet_text(sheet: Any) -> bytes:
    sheet.reset_dimensions()  # some programs record a wrong size
    out = io.StringIO()
    writer = csv.writer(out, delimiter=SEPARATOR, lineterminator="\n")
    for row in sheet.iter_rows(values_only=True):
        cells = [_cell_text(value) for value in row]
        while cells and not cells[-1]:
            cells.pop()
        writer.writerow(cells)
        _check_size(out.tell())
    return out.getvalue().encode()


def _cell_text(value: object) -> str:
    if isinstance(value, datetime):  # a serial date can fall just short of its second
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    return "" if value is None else " ".join(str(value).split())


def parquet_text(content: bytes) -> bytes:
    """A Parquet file's rows under their column names."""
    import duckdb

    with tempfile.TemporaryDirectory() as folder, duckdb.connect() as connection:
        source, target = Path(folder, "in.parquet"), Path(folder, "out.csv")
        source.write_bytes(content)
        try:
            connection.execute("set TimeZone = 'UTC'")
            rows = connection.read_parquet(str(source))
            text.check_column_count(len(rows.columns))
            if len(rows) * len(rows.columns) > _MAX_PARQUET_CELLS:
                raise UnreadableFile(f"the file has over {_MAX_PARQUET_CELLS:,} cells; split it")
            for name, per_second in _durations(connection, source).items():
                if name in rows.columns and "INT" in str(rows.types[rows.columns.index(name)])[-3:]:
                    quoted = identifier(name)
                    rows = rows.project(f"* replace ({quoted} / {per_second} as {quoted})")
            rows.write_csv(str(target), sep=SEPARATOR, header=True)
        except (duckdb.Error, UnicodeDecodeError) as error:
            raise UnreadableFile("the Parquet file is damaged; copy it again") from error
        _check_size(target.stat().st_size)
        return target.read_bytes()


def _durations(connection: Any, source: Path) -> dict[str, int]:
    """Parquet holds pandas's durations as bare integers: the counts in a second of each."""
    described = connection.execute(
        "select decode(value) from parquet_kv_metadata(?) where key = 'pandas'", [str(source)]
    ).fetchall()
    with suppress(ValueError, LookupError, TypeError):
        types = {
            column["name"]: column["numpy_type"]
            for column in json.loads(described[0][0])["columns"]
        }
        return {name: _PER_SECOND[kind] for name, kind in types.items() if kind in _PER_SECOND}
    return {}


def frame_text(frame: "DataFrame") -> bytes:
    """A DataFrame's rows, with its index if that is named or holds times."""
    import pandas as pd

    if isinstance(frame.index, pd.PeriodIndex):
        frame = frame.to_timestamp()
    is_labelled = isinstance(frame.index.name, str) and frame.index.name not in frame.columns
    if isinstance(frame.index, pd.DatetimeIndex) and not is_labelled:
        frame = frame.rename_axis("timestamp")
    named = any(name is not None for name in frame.index.names)
    header = [" ".join(map(str, c)) if isinstance(c, tuple) else str(c) for c in frame.columns]
    frame = frame.set_axis(header, axis="columns")
    return frame.to_csv(sep=SEPARATOR, index=named, lineterminator="\n").encode(errors="replace")


def _check_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise UnreadableFile(
            f"the table unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MB; "
            "split it into smaller files"
        )
