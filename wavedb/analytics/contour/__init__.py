"""Environmental contours of the wave height and one other variable."""

from wavedb.analytics.contour.options import ContourOptions
from wavedb.command.definition import command
from wavedb.command.result import Result, per_station
from wavedb.command.selection import Selection
from wavedb.store import Store


@command(ContourOptions, "wavedb contour --station 44008 --against tp --return-periods 1,50")
def contour(store: Store, asked: ContourOptions) -> Result:
    """Environmental contours: the pairs of Hs and a period, wind or level of a return period."""
    from wavedb.analytics.contour import calculation, page
    from wavedb.analytics.shared.saved import save_study

    def study(selection: Selection) -> Result:
        found = calculation.find(store, selection, asked)
        result = page.present(found, asked)
        if asked.save:
            named = {"against": found.pairs.against, "method": asked.method}
            settings = {"return_periods": asked.periods, "confidence": asked.confidence}
            settings |= named | selection.limits
            save_study(store, result, "contours", found.points.plus(**named), "contour", settings)
        return result

    return per_station(store, asked, study)
