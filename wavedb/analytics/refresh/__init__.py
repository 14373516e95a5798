"""The standard results of every station, saved in plain tables."""

from wavedb.analytics.refresh.options import RefreshOptions
from wavedb.command.definition import command
from wavedb.command.result import Result
from wavedb.store import Store


@command(RefreshOptions, "wavedb refresh", "change")
def refresh(store: Store, asked: RefreshOptions) -> Result:
    """Save the standard storms, fits, return levels and IDF curves in tables for BI tools.

    Each station is saved whole or not at all, and one that cannot be fitted gets the reason.
    """
    from wavedb.analytics.refresh import calculation, page

    return page.present(calculation.refresh_stations(store, asked))
