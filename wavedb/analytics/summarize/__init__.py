"""Statistics by month, season and year (Sharpe and Graber 1990)."""

from wavedb.analytics.summarize import calculation, page
from wavedb.analytics.summarize.options import SummarizeOptions
from wavedb.command.definition import command
from wavedb.command.result import Result, per_station
from wavedb.store import Store


@command(SummarizeOptions, "wavedb summarize --station 44008")
def summarize(store: Store, asked: SummarizeOptions) -> Result:
    """Statistics of waves or wind by month, season or year."""
    return per_station(
        store,
        asked,
        lambda one: page.present(store, one, calculation.find(store, one, asked), asked),
    )
