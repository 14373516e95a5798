"""Return levels offshore and at the site."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wavedb.analytics.nearshore.options import NearshoreOptions
from wavedb.command.result import Result
from wavedb.output.figures import marks
from wavedb.output.figures.marks import GUIDE, PERIOD, known, values
from wavedb.output.figures.style import BLUE, GREEN, INK, VERMILION, new_figure
from wavedb.tables import Table

_TITLE = "Return levels at the site"


def draw(result: Result, asked: NearshoreOptions) -> Figure:
    table = result.table
    if asked.by:
        groups = table.split("group_name")
        figure, every = marks.panels(result, _TITLE, len(groups))
        for axes, (name, rows) in zip(every, groups.items(), strict=True):
            axes.set_title(name)
            if len(known(values(rows, "level"))):
                _levels(axes, rows, asked)
            else:
                marks.explain(axes, rows.column("reason")[0], 28)
    else:
        figure = new_figure(result, _TITLE, 5)
        every = [figure.subplots()]
        _levels(every[0], table, asked)
        marks.subtitle(every[0], " ".join(result.page[0].notes))
    marks.log_scale(every[0].xaxis, values(table, "return_period_yr"))
    drawn = [values(table, name) for name in ("offshore_m", "attenuated_m", "hmax_m")]
    marks.cut_tall_limits(every[0], drawn)
    return marks.add_legend(figure)


def _levels(axes: Axes, table: Table, asked: NearshoreOptions) -> None:
    periods, offshore, site, unbroken = (
        values(table, name) for name in ("return_period_yr", "offshore_m", "level", "attenuated_m")
    )
    axes.plot(periods, offshore, "s--", color=VERMILION, label="Offshore")
    axes.plot(periods, site, "o-", color=BLUE, label="At the site")
    band = f"{marks.confidence_name(asked.confidence)} interval at the site"
    marks.limits(axes, periods, values(table, "lower"), values(table, "upper"), band)
    if any(table.column("is_depth_limited")):
        axes.plot(periods, unbroken, "^:", color=GREEN, label="Before breaking")
    if len(known(largest := values(table, "hmax_m"))):
        axes.plot(periods, largest, "v-.", color=INK, lw=1, ms=4, label="Hmax at the site")
    # Only a ratio gives one limit for all levels. One far above them would flatten the curves.
    for height in known(values(table, "breaking_limit_m"))[:1]:
        if asked.breaking_ratio and height <= axes.get_ylim()[1]:
            axes.axhline(height, color=INK, ls="-.", lw=1, label=f"Waves break at {height:.2f} m")
    for years in known(values(table, "observed_years"))[:1]:
        if 2 * years < periods.max():
            axes.axvline(2 * years, **GUIDE, label="Twice the record")
    axes.set(xlabel=PERIOD, ylabel="Hs (m)" if asked.breaking_ratio else "Hs and Hmax (m)")
