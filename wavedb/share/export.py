"""The `export` command: a table, a view, a query or a station as a file, a batch at a time."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass, field
from datetime import datetime
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any

import duckdb
from duckdb import ColumnExpression, ConstantExpression, DuckDBPyRelation, FunctionExpression

from wavedb.command.definition import command
from wavedb.command.options import Option, PathLike, listed
from wavedb.command.result import Result
from wavedb.command.selection import Period, Scope, Station, Stations, find_stations, select
from wavedb.errors import UsageError, WavedbError, interruptible, is_corruption, query_fault
from wavedb.lake.export import export_lake
from wavedb.output import files
from wavedb.output.atomic import replacing
from wavedb.output.naming import distinct_names
from wavedb.share.query import prepare
from wavedb.store import Store
from wavedb.store.quoting import identifier
from wavedb.tables import Section, Table
from wavedb.wording import counted

FORMATS = ("parquet", *files.ROW_WRITERS, "nc")
# --start and --end apply to the first of these that the rows have.
TIME_COLUMNS = ("time_utc", "peak_utc", "start_utc")
_ORDER = ("station_id", *TIME_COLUMNS, "frequency_hz", "year", "month")
_BATCH_ROWS = 10_000
_MEMORY_MB_PER_THREAD = 256


class ExportOptions(Period):
    relation: Annotated[
        str | None, Option("A table or view; by default, observations.", "RELATION", argument=True)
    ] = field(default=None, kw_only=False)
    output: Annotated[
        PathLike | None,
        Option("Ends in .parquet, .csv, .tsv, .json, .xlsx or .nc.", "FILE", short="-o"),
    ] = None
    query: Annotated[str | None, Option("Export this SELECT instead.", "SQL")] = None
    lake: Annotated[
        PathLike | None, Option("Write observations and stations here, for batch.", "DIR")
    ] = None
    station: Station = None


@command(ExportOptions, "wavedb export observations --station 44008 --output 44008.parquet")
def export(store: Store, asked: ExportOptions) -> Result:
    """Write a table, view or query to a file, a station as CF netCDF, or a Parquet lake."""
    relation, query, station = asked.relation, asked.query, asked.station
    if asked.lake is not None:
        if relation or asked.output or query:
            raise UsageError("--lake takes no table, --query or --output")
        with _reading(store):
            return export_lake(store, asked.lake, station, asked)
    if relation is not None and query is not None:
        raise UsageError("give a table or view, or --query, but not both")
    path, format = _destination(store, asked.output)
    if format == "nc":
        from wavedb.share.netcdf import write_station

        if query is not None or (relation or "observations").lower() != "observations":
            raise UsageError("netCDF holds a station's observations; give only --station")
        if len(listed(station)) > 1 or (not station and len(find_stations(store, None, True)) > 1):
            raise UsageError("a netCDF file holds one station; give --station once")
        (selection,) = select(store, Scope.of(asked))
        with replacing(path) as temporary:
            count, warnings = write_station(store, selection, temporary)
    else:
        if relation is None and query is None and not station:
            raise UsageError("name a table or view, such as observations, or give --query")
        with _reading(store), replacing(path) as temporary:
            rows = (
                _named(store, relation or "observations") if query is None else _asked(store, query)
            )
            rows = _in_time(_of_stations(store, rows, station), *asked.times)
            is_series = query is None and "time_utc" in rows.columns
            with _bounded_memory(store) if is_series else nullcontext():
                count = _write(store, rows, format, temporary)
        warnings = [] if count else ["no rows match, so the file has only the column names"]
    line = f"Wrote {counted(count, 'row')} to {path}."
    table = Table(["file", "rows"], [(str(path), count)])
    return Result({"export": table}, "export", [Section(lines=[line])], warnings)


def _destination(store: Store, output: PathLike | None) -> tuple[Path, str]:
    path = Path(output or "").expanduser()
    format = path.suffix.lower().removeprefix(".")
    if format not in FORMATS:
        known = ", ".join(f".{name}" for name in FORMATS)
        raise UsageError(f"give --output a file whose name ends in one of {known}")
    store.refuse_as_output(path)
    return path, format


@contextmanager
def _reading(store: Store) -> Iterator[None]:
    prepare(store)
    store.connection.execute("begin transaction read only")
    try:
        with interruptible():
            yield
    except duckdb.Error as error:
        if is_corruption(error):
            raise WavedbError(store.explain(error)) from error
        raise WavedbError(f"cannot export: {query_fault(error)}") from error
    finally:
        with suppress(duckdb.Error):
            store.connection.rollback()


@contextmanager
def _bounded_memory(store: Store) -> Iterator[None]:
    """Makes a long sort spill to disk. DuckDB would otherwise take most of the machine's memory."""
    before = store.value("select current_setting('memory_limit')")
    threads = store.value("select current_setting('threads')")
    store.query(f"set memory_limit = '{_MEMORY_MB_PER_THREAD * max(threads, 2)}MB'")
    try:
        yield
    finally:
        with suppress(duckdb.Error):
            store.connection.execute(f"set memory_limit = '{before}'")


def _named(store: Store, name: str) -> DuckDBPyRelation:
    found = store.query(
        "select table_schema, table_name from information_schema.tables "
        "where table_catalog = current_database()"
    )
    known = {
        f"{schema}.{table}".lower().removeprefix("main."): (schema, table)
        for schema, table in found.rows
    }
    parts = known.get(name.lower().removeprefix("main."))
    if parts is None:
        close = get_close_matches(name.lower(), known, 1)
        remedy = f"did you mean {close[0]}?" if close else "for a macro or a query, use --query"
        raise WavedbError(f"there is no table or view {name!r}; {remedy}")
    rows = store.connection.sql(f"select * from {'.'.join(map(identifier, parts))}")
    order = [column for column in _ORDER if column in rows.columns]
    return rows.order(", ".join(order)) if order else rows


def _asked(store: Store, query: str) -> DuckDBPyRelation:
    statements = store.connection.extract_statements(query)
    if [statement.type for statement in statements] != [duckdb.StatementType.SELECT]:
        raise UsageError("--query takes one SELECT; for other SQL, use `wavedb sql --output`")
    # The query becomes a subquery, where a semicolon cannot stand. The offsets count bytes.
    text = bytearray(query.encode())
    for offset, _ in duckdb.tokenize(query):
        if text[offset : offset + 1] == b";":
            text[offset] = ord(" ")
    return store.connection.sql(text.decode())


def _of_stations(store: Store, rows: DuckDBPyRelation, station: Stations) -> DuckDBPyRelation:
    if not listed(station):
        return rows
    if "station_id" not in rows.columns:
        raise UsageError("these rows have no station_id column; leave out --station")
    ids = [ConstantExpression(row["station_id"].lower()) for row in find_stations(store, station)]
    text = ColumnExpression("station_id").cast(duckdb.sqltype("VARCHAR"))
    return rows.filter(FunctionExpression("lower", text).isin(*ids))


def _in_time(
    rows: DuckDBPyRelation, since: datetime | None, until: datetime | None
) -> DuckDBPyRelation:
    if since is None and until is None:
        return rows
    name = next((name for name in TIME_COLUMNS if name in rows.columns), None)
    if name is None:
        raise UsageError(
            f"these rows have no column {', '.join(TIME_COLUMNS)} for --start and --end; "
            "choose them with --query, as in `where year >= 2000`"
        )
    if since:
        rows = rows.filter(ColumnExpression(name) >= ConstantExpression(since))
    return rows.filter(ColumnExpression(name) < ConstantExpression(until)) if until else rows


@dataclass
class _Stream:
    """A relation's rows for one pass, counted as they go by."""

    store: Store
    relation: DuckDBPyRelation
    count: int = 0

    @property
    def columns(self) -> list[str]:
        return self.relation.columns

    @property
    def rows(self) -> Iterator[tuple[Any, ...]]:
        cursor = self.store.connection.execute(self.relation.sql_query())
        while batch := cursor.fetchmany(_BATCH_ROWS):
            self.count += len(batch)
            yield from batch


def _write(store: Store, rows: DuckDBPyRelation, format: str, path: Path) -> int:
    if format == "parquet":
        return _write_parquet(store, rows, path)
    if format == "xlsx":
        from wavedb.output.xlsx import check_size

        check_size(rows.shape[0], len(rows.columns))
    stream = _Stream(store, rows)
    files.ROW_WRITERS[format](stream, path)
    return stream.count


def _write_parquet(store: Store, rows: DuckDBPyRelation, path: Path) -> int:
    from wavedb.output.parquet import EXACT_TYPES

    columns = [
        f"cast(#{place} as {EXACT_TYPES[str(kind)]})" if str(kind) in EXACT_TYPES else f"#{place}"
        for place, kind in enumerate(rows.types, 1)
    ]
    names = map(identifier, distinct_names(rows.columns))
    selected = ", ".join(f"{column} as {name}" for column, name in zip(columns, names, strict=True))
    path.touch()  # a bad folder is then an OSError, as it is for the other formats
    rows.project(selected).write_parquet(str(path), use_tmp_file=False)
    # The name is a pattern here, so its own wildcards must not match other files.
    exact = "".join(f"[{letter}]" if letter in "[*?" else letter for letter in str(path))
    return int(store.value("select num_rows from parquet_file_metadata(?)", [exact]))
