"""How a fit to storm peaks changes with the threshold (Coles 2001)."""

from wavedb.analytics.thresholds.options import ThresholdsOptions
from wavedb.command.definition import command
from wavedb.command.result import Result, per_station
from wavedb.store import Store


@command(ThresholdsOptions, "wavedb thresholds --station 44008")
def thresholds(store: Store, asked: ThresholdsOptions) -> Result:
    """How the fit to storm peaks changes with the threshold."""
    from wavedb.analytics.thresholds import calculation, page

    return per_station(store, asked, lambda one: page.present(*calculation.find(store, one, asked)))
