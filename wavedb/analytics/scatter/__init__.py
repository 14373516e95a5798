"""Scatter tables, from the macro `scatter_table`."""

from wavedb.analytics.scatter import calculation, page
from wavedb.analytics.scatter.options import ScatterOptions
from wavedb.command.definition import command
from wavedb.command.result import Result, per_station
from wavedb.store import Store


@command(ScatterOptions, "wavedb scatter --station 44008")
def scatter(store: Store, asked: ScatterOptions) -> Result:
    """How often each height comes with each period, or from each direction."""
    return per_station(
        store,
        asked,
        lambda one: page.present(store, one, calculation.find(store, one, asked), asked),
    )
