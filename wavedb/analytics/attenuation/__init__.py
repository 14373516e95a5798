"""Wave height at one station as a function of that at another (Andrew, Smith and McKee 1985)."""

from wavedb.analytics.attenuation.options import AttenuationOptions
from wavedb.command.definition import command
from wavedb.command.result import Result
from wavedb.store import Store


@command(
    AttenuationOptions, "wavedb attenuation --outer 44008 --inner 44007 --min-tp 12 --min-hs 1.5"
)
def attenuation(store: Store, asked: AttenuationOptions) -> Result:
    """Inner against outer wave height: a harbour's attenuation, or a hindcast's error."""
    from wavedb.analytics.attenuation import calculation, page

    return page.present(store, calculation.find(store, asked), asked)
