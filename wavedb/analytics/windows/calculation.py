"""Workability and waits. A wait that runs into an outage is censored (Kaplan and Meier 1958)."""

from dataclasses import dataclass

from wavedb.analytics.shared.record import Record, read_record
from wavedb.analytics.windows.options import Job, WindowsOptions
from wavedb.command.selection import Selection
from wavedb.errors import NotEnoughData
from wavedb.store import Store
from wavedb.tables import Table


@dataclass(frozen=True)
class Windows:
    """The record of each limited variable, a table for each job, and the spells if asked."""

    records: list[Record]
    tables: dict[Job, Table]
    spells: Table | None


def find(store: Store, selection: Selection, asked: WindowsOptions) -> Windows:
    if selection.list_years:
        raise NotEnoughData(selection.lacks("waves or wind"))
    records = [read_record(store, selection, variable) for variable in asked.variables]
    station, shared = selection.station_id, selection.limits | {"max_gap_h": asked.max_gap}
    shared["hs_by_tp"] = asked.hs_by_tp
    shared["limits"] = [limit.for_macro for limit in asked.limits] or None
    tables = {
        job: store.call("weather_windows", station, **job._asdict(), **shared) for job in asked.jobs
    }
    if not any(tables[asked.jobs[0]].column("n")):
        what = "time at which every limited variable was measured"
        raise NotEnoughData(f"{selection.lacks(what)}; leave out a limit")
    if asked.show != "spells":
        return Windows(records, tables, None)
    spells = []
    for job in asked.jobs[:: len(asked.hours)]:
        tops = dict(zip(Job._fields[:-1], job, strict=False))
        found = store.call("calm_spells", station, **tops, **shared)
        spells.append(told_apart(found, job, [name for name in asked.varying if name in tops]))
    return Windows(records, tables, Table.stack(spells))


def told_apart(table: Table, job: Job, names: list[str]) -> Table:
    """With a column for each of these fields of the job."""
    rows = [(*row, *(getattr(job, name) for name in names)) for row in table.rows]
    return Table(
        [*table.columns, *names], rows, table.types and table.types + ["DOUBLE"] * len(names)
    )
