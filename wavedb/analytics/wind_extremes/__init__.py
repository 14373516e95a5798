"""Return levels of the N-hour mean wind (Andrew, Smith and McKee 1985, table 18)."""

from wavedb.analytics.wind_extremes.options import WindExtremesOptions
from wavedb.command.definition import command
from wavedb.command.result import Result, per_station
from wavedb.store import Store


@command(
    WindExtremesOptions, "wavedb wind-extremes --station 44008 --durations 1,6,24 --unit knots"
)
def wind_extremes(store: Store, asked: WindExtremesOptions) -> Result:
    """Return levels of the wind, averaged over 1 to 30 hours."""
    from wavedb.analytics.wind_extremes import calculation, page

    return per_station(
        store,
        asked,
        lambda one: page.present(one, calculation.wind_levels(store, one, asked), asked),
    )
