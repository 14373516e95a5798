"""The `sql` command: a user's own query, with the fitting functions at hand."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext, suppress
from dataclasses import field
from pathlib import Path
from typing import Annotated, Any
from weakref import WeakSet

import duckdb

from wavedb.command.definition import command
from wavedb.command.options import Option, Options, PathLike
from wavedb.command.result import Result
from wavedb.errors import UsageError, WavedbError, first_line, query_fault
from wavedb.store import WOULD_WRITE, Store
from wavedb.tables import Section, Table

Parameters = Sequence[Any] | Mapping[str, Any]
_PREPARED: WeakSet[Store] = WeakSet()


class SqlOptions(Options):
    query: Annotated[str | None, Option("One or more statements.", "QUERY", argument=True)] = field(
        default=None, kw_only=False
    )
    parameters: Annotated[Parameters, Option("Values for ? or $name.", python_only=True)] = field(
        default=(), kw_only=False
    )
    dialect: Annotated[
        str | None, Option("Translate from postgres, tsql, mysql, spark...", "NAME")
    ] = None
    file: Annotated[PathLike | None, Option("Read the query from here.", "FILE")] = None
    write: Annotated[bool, Option("Let the query change the warehouse, wholly or not at all.")] = (
        False
    )


@command(SqlOptions, 'wavedb sql "select * from monthly_summary where hs_max_m > 10"')
def sql(store: Store, asked: SqlOptions) -> Result:
    """Run SQL, with fit, return_level and the other fitting functions."""
    query, file, dialect = asked.query, asked.file, asked.dialect
    if (query is None) == (file is None):
        raise UsageError("give a query, or --file, but not both")
    text = query if file is None else _read(Path(file))
    if dialect is not None and dialect.lower() != "duckdb":
        text = _translate(text or "", dialect.lower())
    prepare(store)
    try:
        statements = store.connection.extract_statements(text or "")
        if not statements:
            raise UsageError("the query is empty")
        table = (_write if asked.write else _read_only)(store, statements, asked.parameters)
    except duckdb.Error as error:
        raise WavedbError(_explain(error)) from error
    return Result.of("rows", table, Section(table=table, verbatim=True))


def prepare(store: Store) -> None:
    """Give the store's connection the UDFs, and UTC whatever the machine's time zone."""
    from wavedb.analytics import udfs

    if store not in _PREPARED:
        udfs.register(store.connection)
        store.connection.execute("set timezone = 'UTC'")
        _PREPARED.add(store)


def _run(store: Store, statement: duckdb.Statement, parameters: Parameters) -> Table:
    return store.query(statement, parameters if statement.named_parameters else ())


def _write(store: Store, statements: list[duckdb.Statement], parameters: Parameters) -> Table:
    store.require_writable()
    is_own = any(statement.type == duckdb.StatementType.TRANSACTION for statement in statements)
    with nullcontext() if is_own or len(statements) == 1 else store.transaction():
        return [_run(store, statement, parameters) for statement in statements][-1]


def _read_only(store: Store, statements: list[duckdb.Statement], parameters: Parameters) -> Table:
    if any(statement.type == duckdb.StatementType.TRANSACTION for statement in statements):
        raise WavedbError("a query that begins or ends a transaction needs --write")
    store.connection.execute("begin transaction read only")
    try:
        return [_run(store, statement, parameters) for statement in statements][-1]
    finally:
        # Committing keeps the temporary tables that the query made.
        with suppress(duckdb.Error):
            store.connection.commit()


def _explain(error: duckdb.Error) -> str:
    return WOULD_WRITE if "read-only" in first_line(error) else query_fault(error)


def _read(path: Path) -> str:
    from wavedb.ingest.inputs.text import Lines

    try:
        return Lines(path.expanduser().read_bytes()).utf8.decode()
    except OSError as error:
        raise WavedbError(f"cannot read {path}: {error.strerror}") from error


def _translate(query: str, dialect: str) -> str:
    import sqlglot
    from sqlglot.errors import ErrorLevel, ParseError, SqlglotError

    known = [name.value for name in sqlglot.Dialects if name.value]
    dialect = {"postgresql": "postgres", "mssql": "tsql", "sqlserver": "tsql"}.get(dialect, dialect)
    if dialect not in known:
        raise UsageError(f"--dialect cannot be {dialect!r}; choose from {', '.join(known)}")
    try:
        return ";\n".join(
            sqlglot.transpile(query, dialect, "duckdb", unsupported_level=ErrorLevel.RAISE)
        )
    except SqlglotError as error:
        cause = first_line(error)
        if isinstance(error, ParseError) and error.errors:
            cause = "{description} at line {line}, near {highlight!r}".format(**error.errors[0])
        raise WavedbError(f"cannot translate the query from {dialect}: {cause}") from error
