"""Wave and wind roses, from the macro `rose_table`."""

from wavedb.analytics.rose import calculation, page
from wavedb.analytics.rose.options import RoseOptions
from wavedb.command.definition import command
from wavedb.command.result import Result, per_station
from wavedb.store import Store


@command(RoseOptions, "wavedb rose --station 44008 --variable wind")
def rose(store: Store, asked: RoseOptions) -> Result:
    """Where waves or wind come from, by sector and class."""
    return per_station(
        store,
        asked,
        lambda one: page.present(store, one, calculation.find(store, one, asked), asked),
    )
