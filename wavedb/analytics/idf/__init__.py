"""Intensity-duration-frequency curves (Sobey and Orloff)."""

from wavedb.analytics.idf.options import IdfOptions
from wavedb.command.definition import command
from wavedb.command.result import Result, per_station
from wavedb.command.selection import Selection
from wavedb.store import Store


@command(IdfOptions, "wavedb idf --station 44008 --durations 1,6,24,72")
def idf(store: Store, asked: IdfOptions) -> Result:
    """Intensity-duration-frequency curves: the height held for D hours, once in R years."""
    from wavedb.analytics.idf import calculation, page

    def study(selection: Selection) -> Result:
        curves, tables = calculation.find(store, selection, asked)
        if asked.save:
            calculation.save(store, selection, curves, asked.settings)
        return page.present(store, selection, curves, tables, asked)

    return per_station(store, asked, study)
