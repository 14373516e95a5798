"""Histograms (Sharpe and Graber 1990), from the macro `histogram_table`."""

from wavedb.analytics.histogram import page
from wavedb.analytics.histogram.options import HistogramOptions
from wavedb.command.definition import command
from wavedb.command.result import Result, per_station
from wavedb.command.selection import Selection
from wavedb.store import Store


@command(HistogramOptions, "wavedb histogram --station 44008")
def histogram(store: Store, asked: HistogramOptions) -> Result:
    """The time spent in each bin of height, period, frequency or wind speed, and above it."""

    def study(selection: Selection) -> Result:
        bins = (asked.variable, asked.width)
        found = store.call(
            "histogram_table", selection.station_id, *bins, grain=asked.by, **selection.limits
        )
        return page.present(
            store, selection, found.plus(variable=asked.variable, unit=asked.quantity.unit), asked
        )

    return per_station(store, asked, study)
