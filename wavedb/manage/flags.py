"""The `qc` commands: list flagged values, and overrule the tests by hand."""

from dataclasses import field
from datetime import datetime
from functools import cached_property
from typing import Annotated, Any, Literal

from wavedb.command.definition import command
from wavedb.command.options import Option
from wavedb.command.result import Result
from wavedb.command.selection import (
    Moment,
    Period,
    SomeStations,
    find_stations,
    time_range,
)
from wavedb.errors import UsageError, WavedbError
from wavedb.store import Store
from wavedb.tables import Section, Table
from wavedb.variables import find_variable
from wavedb.wording import counted

_MOST_SHOWN = 60


class FlagsOptions(Period, SomeStations):
    variable: Annotated[str | None, Option("Only this variable.", "NAME")] = None
    severity: Annotated[
        Literal["fail", "suspect", "accepted"] | None, Option("Only this severity.")
    ] = None


class Values(Period):
    station: Annotated[str | None, Option("The station.", "ID", short="-s")] = field(
        default=None, kw_only=False
    )
    time: Annotated[
        Moment, Option("A time, day or month (UTC); or give --start and --end.", "DATE")
    ] = None
    variable: Annotated[str, Option("A column of observations, such as hs or tp.", "NAME")] = "hs"

    @cached_property
    def span(self) -> tuple[datetime, datetime]:
        since, until = self.times if self.time is None else time_range(self.time, self.time)
        if since is None or until is None or (self.time is not None and (self.start or self.end)):
            raise UsageError("give --time, or both --start and --end")
        return since, until


class Decision(Values):
    note: Annotated[str | None, Option("The reason, kept with the decision.", "TEXT")] = None


@command(FlagsOptions, "wavedb qc --station 44008 --variable hs")
def qc(store: Store, asked: FlagsOptions) -> Result:
    """List the values that quality control flagged, or overrule it."""
    ids = (
        [row["station_id"] for row in find_stations(store, asked.station)]
        if asked.station
        else None
    )
    table = store.query(
        """
        select * from qc_flags
        where ($1::varchar[] is null or list_contains($1, station_id))
            and ($2::varchar is null or variable = $2) and ($3::varchar is null or severity = $3)
            and ($4::timestamp is null or time_utc >= $4)
            and ($5::timestamp is null or time_utc < $5)
        order by station_id, time_utc, variable
        """,
        [
            ids,
            asked.variable and find_variable(asked.variable).column,
            asked.severity,
            *asked.times,
        ],
    )
    return Result.of("flags", table, _page(table))


@command(Decision, "wavedb qc accept --station 44008 --start 1987-10-24 --end 1987-10-26", "change")
def qc_accept(store: Store, asked: Decision) -> Result:
    """Use flagged values after all. The acceptance lapses if a later load changes the value."""
    return _decide(store, asked, True, asked.note)


@command(
    Decision,
    "wavedb qc reject --station 44008 --time '1986-04-03 16:00' --note 'lone spike'",
    "change",
)
def qc_reject(store: Store, asked: Decision) -> Result:
    """Leave values out of every analysis. The rejection outlasts reloading."""
    return _decide(store, asked, False, asked.note)


@command(Values, "wavedb qc reset --station 44008 --start 1982 --end 2019", "change")
def qc_reset(store: Store, asked: Values) -> Result:
    """Withdraw decisions made by hand, so that the tests decide again."""
    return _decide(store, asked, None, None)


def _decide(store: Store, asked: Values, accepted: bool | None, note: str | None) -> Result:
    from wavedb.ingest.storing import registry
    from wavedb.ingest.storing.records import Span, rebuild

    column, times = find_variable(asked.variable).column, asked.span
    row = find_stations(store, asked.station)[0]
    key, lower = row["station_key"], row["station_id"].lower()
    during = "time_utc >= ? and time_utc < ?"
    if accepted is None:
        what = "value decided by hand"
        held = f"decisions where station_lower = ? and variable = '{column}'"
    elif accepted:
        what, held = "flagged value", f"flags where station_key = ? and variable = '{column}'"
    else:
        what, held = "value", f"records where station_key = ? and {column} is not null"
    with store.transaction():
        values = store.query(
            f"select time_utc, {column if accepted is False else 'value'} as value "
            f"from wavedb_internal.{held} and {during} order by time_utc",
            [lower if accepted is None else key, *times],
        )
        if not values:
            raise WavedbError(
                f"station {row['station_id']} has no {what} of {column} at that time (UTC); "
                "see `wavedb qc`, or choose another --variable"
            )
        store.query(
            "delete from wavedb_internal.decisions where station_lower = ? and variable = ? "
            f"and {during}",
            [lower, column, *times],
        )
        if accepted is not None:
            verdict = {
                "station_lower": lower,
                "variable": column,
                "accepted": accepted,
                "note": note,
            }
            store.insert("wavedb_internal.decisions", [value | verdict for value in values])
        rebuild(store, key, Span(values.rows[0][0], values.rows[-1][0]))
        registry.recount(store, key)
    result = qc(
        store, row["station_id"], variable=column, start=values.rows[0][0], end=values.rows[-1][0]
    )
    verb = {True: "Accepted", False: "Rejected", None: "Withdrew the decision on"}[accepted]
    result.page.append(Section(lines=[f"{verb} {counted(len(values), 'value')}."]))
    return result


def _page(flags: Table) -> Section:
    """Each flag, or where they are many, a row per test."""
    keys = ("station_id", "variable", "test", "severity")
    if len(flags) <= _MOST_SHOWN:
        noted = ["note"] if any(flags.column("note")) else []
        return Section(table=flags.select(keys[0], "time_utc", keys[1], "value", *keys[2:], *noted))
    groups: dict[tuple[Any, ...], list[tuple[Any, ...]]] = {}
    for *key, time, value in flags.select(*keys, "time_utc", "value").rows:
        groups.setdefault(tuple(key), []).append((time, value))
    rows = [
        (*key, len(found), found[0][0], found[-1][0], max(value for _, value in found))
        for key, found in sorted(groups.items())
    ]
    return Section(
        table=Table([*keys, "n", "first_utc", "last_utc", "highest"], rows),
        notes=[
            f"{counted(len(flags), 'value')}. To see each, narrow the list with --variable, "
            "--severity, --start and --end, or use --format csv."
        ],
    )
