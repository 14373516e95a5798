"""The design table: each level of `extremes`, with the waves, periods and wind that go with it."""

from wavedb.analytics.design.options import DesignOptions
from wavedb.command.definition import command
from wavedb.command.result import Result, per_station
from wavedb.command.selection import Selection
from wavedb.store import Store


@command(DesignOptions, "wavedb design --station 44008 --depth 72 --by season --output basis.xlsx")
def design(store: Store, asked: DesignOptions) -> Result:
    """The design table: Hs with its periods, largest wave, crest and wind."""
    from wavedb.analytics.design import calculation, page
    from wavedb.analytics.shared.saved import save_study

    def study(selection: Selection) -> Result:
        found = calculation.find(store, selection, asked)
        result = page.present(found, asked)
        if asked.save:
            settings = asked.settings | selection.limits
            save_study(store, result, "design_waves", found.table, "design", settings)
        return result

    return per_station(store, asked, study)
