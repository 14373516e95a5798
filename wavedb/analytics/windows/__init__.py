"""Weather windows, from the macros `weather_windows` and `calm_spells`."""

from wavedb.analytics.windows import calculation, page
from wavedb.analytics.windows.options import WindowsOptions
from wavedb.command.definition import command
from wavedb.command.result import Result, per_station
from wavedb.store import Store


@command(WindowsOptions, "wavedb windows --station 44008 --max-hs 1.5 --max-wind 10 --duration 24")
def windows(store: Store, asked: WindowsOptions) -> Result:
    """Weather windows: how often a job fits within limits, and the wait for it."""
    return per_station(
        store, asked, lambda one: page.present(calculation.find(store, one, asked), asked)
    )
