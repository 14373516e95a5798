"""The distribution of all sea states (Thompson 1981)."""

from wavedb.analytics.distribution.options import DistributionOptions
from wavedb.command.definition import command
from wavedb.command.result import Result, per_station
from wavedb.store import Store


@command(DistributionOptions, "wavedb distribution --station 44008 --hours 1,6 --height 4")
def distribution(store: Store, asked: DistributionOptions) -> Result:
    """How many hours a year each height is reached, observed and modelled."""
    from wavedb.analytics.distribution import calculation, page

    if asked.mean is not None:
        return page.of_mean(calculation.from_mean(asked), asked)
    return per_station(
        store,
        asked,
        lambda one: page.of_record(store, *calculation.from_record(store, one, asked), asked),
    )
