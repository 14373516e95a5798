"""The `qc` commands: list flagged values, and overrule the tests by hand."""

from datetime import datetime
from typing import Any

from wavedb.errors import UsageError, WavedbError
from wavedb.ingest.merging.quality import ACCEPTED, FAIL, SUSPECT
from wavedb.ingest.storing import registry
from wavedb.ingest.storing.records import Span, rebuild
from wavedb.results import Result, Section, Table
from wavedb.selection import Moment, Stations, find_stations, time_range
from wavedb.store import Store
from wavedb.variables import find_variable
from wavedb.wording import counted, one_of

_MOST_SHOWN = 60


def qc(
    store: Store,
    station: Stations = None,
    *,
    variable: str | None = None,
    severity: str | None = None,
    start: Moment = None,
    end: Moment = None,
) -> Result:
    """List the values that quality control flagged."""
    since, until = time_range(start, end)
    ids = [row["station_id"] for row in find_stations(store, station)] if station else None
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
            variable and find_variable(variable).column,
            severity and one_of("severity", severity, (FAIL, SUSPECT, ACCEPTED)),
            since,
            until,
        ],
    )
    return Result.of("flags", table, _page(table))


def qc_accept(
    store: Store,
    station: str | None = None,
    *,
    time: Moment = None,
    start: Moment = None,
    end: Moment = None,
    variable: str = "hs",
    note: str | None = None,
) -> Result:
    """Use flagged values after all. The acceptance lapses if a later load changes the value."""
    return _decide(store, station, _range(time, start, end), variable, True, note)


def qc_reject(
    store: Store,
    station: str | None = None,
    *,
    time: Moment = None,
    start: Moment = None,
    end: Moment = None,
    variable: str = "hs",
    note: str | None = None,
) -> Result:
    """Leave values out of every analysis. The rejection outlasts reloading."""
    return _decide(store, station, _range(time, start, end), variable, False, note)


def qc_reset(
    store: Store,
    station: str | None = None,
    *,
    time: Moment = None,
    start: Moment = None,
    end: Moment = None,
    variable: str = "hs",
) -> Result:
    """Withdraw decisions made by hand, so that the tests decide again."""
    return _decide(store, station, _range(time, start, end), variable, None, None)


def _range(time: Moment, start: Moment, end: Moment) -> tuple[datetime, datetime]:
    since, until = time_range(start, end) if time is None else time_range(time, time)
    if since is None or until is None or (time is not None and (start or end)):
        raise UsageError("give --time, or both --start and --end")
    return since, until


def _decide(
    store: Store,
    station: str | None,
    times: tuple[datetime, datetime],
    variable: str,
    accepted: bool | None,
    note: str | None,
) -> Result:
    column = find_variable(variable).column
    row = find_stations(store, station)[0]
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
