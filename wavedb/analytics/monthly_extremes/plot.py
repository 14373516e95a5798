"""The mean, the record and the return levels of each calendar month."""

from matplotlib.figure import Figure

from wavedb.analytics.monthly_extremes.options import MonthlyExtremesOptions
from wavedb.command.result import Result
from wavedb.output.figures.marks import add_legend, look, month_axis, subtitle, values
from wavedb.output.figures.style import GREY, INK, new_figure

_MEANINGS = {
    "monthly": "Month by month: an R-year height is exceeded in that month once in R years",
    "pooled": "Pooled: an R-year height is reached once in R years in some month, not in each",
}


def draw(result: Result, asked: MonthlyExtremesOptions) -> Figure:
    figure = new_figure(result, "Monthly extremes", 4.8)
    axes = figure.subplots()
    curves = sorted(result.table.split("return_period_yr").items(), reverse=True)
    months = curves[0][1]
    places = values(months, "month") - 1
    for place, (period, rows) in enumerate(curves):
        axes.plot(places, values(rows, "hs_m"), **look(place), label=f"{period:g} yr")
    axes.plot(places, values(months, "hs_max_m"), "x", color=INK, ms=6, label="Highest observed")
    axes.bar(places, values(months, "hs_mean_m"), 0.6, color=GREY, alpha=0.5, label="Mean")
    month_axis(axes, values(months, "years") > 0)
    subtitle(axes, _MEANINGS[months.column("pooling")[0]])
    axes.set(ylabel="Hs (m)", ylim=(0, None))
    return add_legend(figure)
