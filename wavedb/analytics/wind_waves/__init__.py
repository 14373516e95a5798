"""Waves from a given wind, or from a station's extreme winds."""

from wavedb.analytics.wind_waves.options import WindWavesOptions
from wavedb.command.definition import command
from wavedb.command.result import Result, per_station
from wavedb.store import Store


@command(WindWavesOptions, "wavedb wind-waves --wind 45.7 --unit knots --duration 3 --fetch 100")
def wind_waves(store: Store, asked: WindWavesOptions) -> Result:
    """Wave height and period from a given wind, or from a station's extreme winds."""
    from wavedb.analytics.wind_waves import calculation, page

    if asked.wind is not None:
        return page.of_wind(calculation.from_wind(asked.wind, asked), asked)
    return per_station(
        store,
        asked,
        lambda one: page.of_station(one, calculation.from_station(store, one, asked), asked),
    )
