"""The cells of a rose."""

from wavedb.analytics.rose.options import RoseOptions
from wavedb.analytics.shared.quantities import unit_of
from wavedb.analytics.shared.sectors import compass_sectors
from wavedb.command.selection import Selection
from wavedb.store import Store
from wavedb.tables import Table


def find(store: Store, selection: Selection, asked: RoseOptions) -> Table:
    """Values below the calm, and zeros, are counted apart."""
    sectors = int(asked.sectors)
    bins = {"classes": int(asked.classes), "sectors": sectors, "calm": asked.calm_below}
    found = store.call(
        "rose_table",
        selection.station_id,
        asked.variable,
        asked.width,
        grain=asked.by,
        dir_step=asked.direction_step,
        **bins,
        **selection.limits,
    )
    return _with_sector_names(found, sectors).plus(unit=unit_of(asked.variable))


def _with_sector_names(found: Table, sectors: int) -> Table:
    names = list(compass_sectors(sectors))
    rows = [
        (station, period, "calm" if is_calm else names[round(deg * sectors / 360)], deg, *rest)
        for station, period, is_calm, deg, *rest in found.rows
    ]
    types = found.types and [*found.types[:2], "VARCHAR", *found.types[3:]]
    return Table([*found.columns[:2], "sector", *found.columns[3:]], rows, types)


def classes_of(cells: Table) -> dict[str, Table]:
    """One period's cells by the name of their class, a row per sector, without the calms."""
    edges = {row["class_from"]: row["class_to"] for row in cells if row["sector"] != "calm"}
    return {
        f"{low:g}+" if high is None else f"{low:g}-{high:g}": cells.where(
            class_from=low, class_to=high
        )
        for low, high in edges.items()
    }
