"""The `sources` and `remove` commands."""

import os
from collections.abc import Sequence
from dataclasses import field
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from wavedb.command.definition import command
from wavedb.command.options import Option, Options, PathLike, listed
from wavedb.command.result import Result
from wavedb.command.selection import SomeStations, Station, find_stations
from wavedb.errors import UsageError, WavedbError
from wavedb.store import Store
from wavedb.tables import Row, Section, Table
from wavedb.wording import counted, some_of

if TYPE_CHECKING:
    from wavedb.ingest.storing.changes import Changes

SourceName = int | PathLike
SourceNames = SourceName | Sequence[SourceName]
_OF_STATIONS = """
    source_id in (
        select source_id from wavedb_internal.source_spans where list_contains(?, station_key)
    )"""
_SHOWN = ("source_id", "file_name", "station_id", "first_utc", "last_utc", "rows_loaded")


class SourcesOptions(SomeStations):
    rejected: Annotated[bool, Option("List the lines that were not loaded, and why.")] = False


class RemoveOptions(Options):
    files: Annotated[
        SourceNames,
        Option(
            "Name, path or number, as `wavedb sources` lists them.",
            "[FILE]...",
            argument=True,
            repeats=True,
        ),
    ] = field(default=(), kw_only=False)
    source: Annotated[SourceNames, Option("More of the same.", "FILE", repeats=True)] = ()
    station: Station = None


@command(SourcesOptions, "wavedb sources --station 44008")
def sources(store: Store, asked: SourcesOptions) -> Result:
    """List the loaded files."""
    keys = (
        [row["station_key"] for row in find_stations(store, asked.station)] if asked.station else []
    )
    condition, parameters = (f"where {_OF_STATIONS}", [keys]) if keys else ("", [])
    if asked.rejected:
        query = f"select * from rejected_rows {condition} order by source_id, line_number"
        return Result.of("rejected", store.query(query, parameters))
    table = store.query(f"select * from sources {condition} order by source_id", parameters)
    shown = table.select(*_SHOWN, "rows_rejected", "values_flagged")
    return Result.of("sources", table, Section(table=shown, headings={"file_name": "File"}))


@command(RemoveOptions, "wavedb remove 44008h1982.txt.gz", "change")
def remove(store: Store, asked: RemoveOptions) -> Result:
    """Take files or whole stations out of the warehouse. The files on disk are not touched.

    Values that a removed file had overridden come back.
    """
    from wavedb.ingest.storing.changes import Changes

    names = [*listed(asked.files), *listed(asked.source)]
    if bool(names) == bool(asked.station):
        raise UsageError(
            "give either the files to remove, as `wavedb sources` lists them, or --station"
        )
    with store.transaction():
        changes = Changes(store)
        if names:
            numbers = list(dict.fromkeys(n for name in names for n in _numbers(store, name)))
            removed = store.query(
                "select * from sources where list_contains(?, source_id)", [numbers]
            )
            for number in numbers:
                changes.drop(number)
        else:
            removed = _drop_stations(store, changes, find_stations(store, asked.station))
        changes.apply()
    table = Table(removed.columns, sorted(removed.rows), removed.types).select(*_SHOWN)
    page = Section(table=table, notes=[f"Removed the records of {counted(len(table), 'file')}."])
    return Result.of("removed", table, page)


def _drop_stations(store: Store, changes: "Changes", stations: list[Row]) -> Table:
    keys = [row["station_key"] for row in stations]
    removed = store.query(f"select * from sources where {_OF_STATIONS}", [keys])
    for row in stations:
        for number in removed.column("source_id"):
            changes.drop(number, row["station_key"])
        own = "where station_lower = lower(?)"
        store.query(f"delete from wavedb_internal.decisions {own}", [row["station_id"]])
        for table in ("stated_facts", "stated_heights"):
            store.query(
                f"delete from wavedb_internal.{table} {own} and source_id is null",
                [row["station_id"]],
            )
    return removed


def _numbers(store: Store, name: SourceName) -> list[int]:
    text = str(name) if isinstance(name, int) else os.fspath(name)
    found = store.query(
        "select source_id, path from wavedb_internal.sources "
        "where cast(source_id as varchar) = $1 or file_name = $1 or path = $2 order by source_id",
        [text, str(Path(text).expanduser().resolve())],
    )
    if not found:
        raise WavedbError(
            f"no loaded file has the number or name {text}; see `wavedb sources`, "
            "or remove a whole station with --station"
        )
    if len(set(found.column("path"))) > 1:
        numbers = some_of(found.column("source_id"))
        raise WavedbError(f"{text} is the name of several files; give a number: {numbers}")
    return found.column("source_id")
