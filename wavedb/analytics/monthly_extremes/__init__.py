"""Return levels for each calendar month (Sharpe and Graber 1990)."""

from wavedb.analytics.monthly_extremes.options import MonthlyExtremesOptions
from wavedb.command.definition import command
from wavedb.command.result import Result, per_station
from wavedb.store import Store


@command(MonthlyExtremesOptions, "wavedb monthly-extremes --station 44008")
def monthly_extremes(store: Store, asked: MonthlyExtremesOptions) -> Result:
    """Mean, 5-year and 10-year height for each calendar month."""
    from wavedb.analytics.monthly_extremes import calculation, page

    return per_station(
        store,
        asked,
        lambda one: page.present(store, calculation.find(store, one, asked), asked.periods),
    )
