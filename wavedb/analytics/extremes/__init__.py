"""Return levels: choosing the sample, fitting it, and what to be careful of."""

from wavedb.analytics.extremes.options import ExtremesOptions
from wavedb.command.definition import command
from wavedb.command.result import Result, per_station
from wavedb.command.selection import Selection
from wavedb.store import Store


@command(ExtremesOptions, "wavedb extremes --station 44008 --threshold 6 --distribution gpd")
def extremes(store: Store, asked: ExtremesOptions) -> Result:
    """Return levels of wave height or wind speed, with intervals and checks."""
    from wavedb.analytics.extremes import calculation, page

    def study(selection: Selection) -> Result:
        found = calculation.find(store, selection, asked.plan, asked.show == "compare")
        result = page.present(found, asked)
        if asked.save:
            result.page.append(page.saved_as(calculation.save(store, found, asked.plan)))
        return result

    return per_station(store, asked, study)
