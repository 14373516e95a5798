"""A table as a Parquet file, written by DuckDB with neither pandas nor pyarrow."""

import json
import tempfile
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any

import duckdb

from wavedb.errors import WavedbError
from wavedb.output.naming import distinct_names
from wavedb.output.plain import plain
from wavedb.store.quoting import identifier
from wavedb.tables import Table

_BATCH_ROWS = 20_000
# Parquet would round the first to a double, and has no counterpart of the others.
EXACT_TYPES = {"HUGEINT": "DECIMAL(38,0)", "BIT": "VARCHAR", "BIGNUM": "VARCHAR", "JSON": "VARCHAR"}
_TYPES: dict[type, str] = {
    bool: "BOOLEAN",
    int: "BIGINT",
    float: "DOUBLE",
    Decimal: "DOUBLE",
    datetime: "TIMESTAMP",
    date: "DATE",
    time: "TIME",
    timedelta: "INTERVAL",
    bytes: "BLOB",
}


def write_parquet(table: Table, path: Path) -> None:
    """Columns keep `table.types`, or take the type of their values."""
    columns = [[row[place] for row in table.rows] for place in range(len(table.columns))]
    declared = table.types or [""] * len(columns)
    types = {f"c{p}": _stored_type(declared[p], values) + "[]" for p, values in enumerate(columns)}
    names = map(identifier, distinct_names(table.columns))
    selected = ", ".join(f"unnest(c{place}) as {name}" for place, name in enumerate(names))
    with tempfile.TemporaryDirectory() as folder, duckdb.connect() as connection:
        staged = Path(folder, "columns.json")
        longest = _stage(columns, len(table), staged)
        path.touch()  # a bad folder is then an OSError, as it is for the other formats
        try:
            connection.execute(
                f"copy (select {selected} from read_json($staged, columns := $types,"
                " format := 'newline_delimited', maximum_object_size := $size))"
                " to $path (format parquet, use_tmp_file false)",
                {"staged": str(staged), "types": types, "size": longest + 1024, "path": str(path)},
            )
        except duckdb.IOException as error:
            raise OSError(str(error).splitlines()[0]) from error
        except duckdb.Error as error:
            cause = str(error).splitlines()[0]
            raise WavedbError(
                f"cannot write this table as Parquet ({cause}); use .json or .csv"
            ) from error


def _stored_type(declared: str, values: Sequence[Any]) -> str:
    if declared in EXACT_TYPES:
        return EXACT_TYPES[declared]
    if declared.strip('"') not in ("", "NULL", "VARIANT") and not declared.startswith("UNION"):
        return declared
    found = {
        next((_TYPES[base] for base in kind.__mro__ if base in _TYPES), "VARCHAR")
        for kind in set(map(type, values)) - {type(None)}
    }
    if found <= {"BIGINT", "DOUBLE"} and found != {"BIGINT"}:
        return "DOUBLE"
    return found.pop() if len(found) == 1 else "VARCHAR"


def _stage(columns: Sequence[list[Any]], rows: int, path: Path) -> int:
    """Write batches of columns as lines of JSON, and return the longest line's length.

    Binding the values as parameters instead would convert them one at a time, far more slowly.
    """
    longest = 0
    with path.open("w", encoding="ascii") as stream:
        for start in range(0, rows, _BATCH_ROWS):
            batch = {
                f"c{p}": values[start : start + _BATCH_ROWS] for p, values in enumerate(columns)
            }
            longest = max(longest, stream.write(json.dumps(batch, default=_castable) + "\n"))
    return longest


def _castable(value: Any) -> Any:
    if isinstance(value, timedelta):
        return f"{value.days} days {value.seconds} seconds {value.microseconds} microseconds"
    return f"{value:f}" if isinstance(value, Decimal) else plain(value)
