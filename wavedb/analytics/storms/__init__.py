"""Storms (Smith 1987), from the macros `storms` and `events`."""

from wavedb.analytics.storms import calculation, page
from wavedb.analytics.storms.options import StormsOptions
from wavedb.command.definition import command
from wavedb.command.result import Result, per_station
from wavedb.store import Store


@command(StormsOptions, "wavedb storms --station 44008 --threshold 5")
def storms(store: Store, asked: StormsOptions) -> Result:
    """List the storms: runs of records at or above a threshold."""
    return per_station(
        store,
        asked,
        lambda one: page.present(store, calculation.find_storms(store, one, asked, asked.variable)),
    )
