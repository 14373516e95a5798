"""Workability and waits. A wait that runs into an outage is censored (Kaplan and Meier 1958)."""

from dataclasses import dataclass

from wavedb.analytics.shared.record import Record, read_record
from wavedb.analytics.windows.options import WindowsOptions
from wavedb.command.selection import Selection
from wavedb.errors import NotEnoughData
from wavedb.store import Store
from wavedb.tables import Table


@dataclass(frozen=True)
class Windows:
    """The record of each limited variable, a table for each duration, and the spells if asked."""

    records: list[Record]
    tables: dict[float, Table]
    spells: Table | None


def find(store: Store, selection: Selection, asked: WindowsOptions) -> Windows:
    if selection.list_years:
        raise NotEnoughData(selection.lacks("waves or wind"))
    records = [read_record(store, selection, variable) for variable in asked.variables]
    station, limits = selection.station_id, selection.limits | {"max_gap_h": asked.max_gap}
    limits |= {"max_hs_m": asked.max_hs, "max_wind_ms": asked.max_wind, "max_tp_s": asked.max_tp}
    tables = {
        h: store.call("weather_windows", station, duration_h=h, **limits) for h in asked.hours
    }
    if not any(tables[asked.hours[0]].column("n")):
        what = "time at which every limited variable was measured"
        raise NotEnoughData(f"{selection.lacks(what)}; leave out a limit")
    spells = store.call("calm_spells", station, **limits) if asked.show == "spells" else None
    return Windows(records, tables, spells)
