"""Return levels carried to a site (Andrew, Smith and McKee 1985)."""

from wavedb.analytics.extremes import extremes
from wavedb.analytics.nearshore.options import NearshoreOptions
from wavedb.command.definition import command
from wavedb.command.result import Result, per_station
from wavedb.command.selection import Selection
from wavedb.store import Store


@command(
    NearshoreOptions,
    "wavedb nearshore --station KODIAK --threshold 6.4 --method least-squares --depth 77 "
    "--period 14.3 --attenuation 0.374 --breaking-depth 7.5",
)
def nearshore(store: Store, asked: NearshoreOptions) -> Result:
    """Carry return levels to a site: shoaling, refraction, attenuation and breaking."""
    from wavedb.analytics.nearshore import calculation, page

    factor = calculation.attenuation_factor(store, asked)

    def study(selection: Selection) -> Result:
        offshore = extremes.function(store, asked.offshore.alone(selection))
        table = calculation.carried(store, offshore.table, asked, factor)
        return page.present(store, offshore, table, asked, factor)

    return per_station(store, asked, study)
