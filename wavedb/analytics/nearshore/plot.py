"""Return levels offshore and at the site."""

from matplotlib.figure import Figure

from wavedb.analytics.nearshore.options import NearshoreOptions
from wavedb.command.result import Result
from wavedb.output.figures import marks
from wavedb.output.figures.marks import GUIDE, PERIOD, known, values
from wavedb.output.figures.style import BLUE, GREEN, INK, VERMILION, new_figure


def draw(result: Result, asked: NearshoreOptions) -> Figure:
    table = result.table
    periods, offshore, site, unbroken = (
        values(table, name) for name in ("return_period_yr", "offshore_m", "level", "attenuated_m")
    )
    figure = new_figure(result, "Return levels at the site", 5)
    axes = figure.subplots()
    axes.plot(periods, offshore, "s--", color=VERMILION, label="Offshore")
    axes.plot(periods, site, "o-", color=BLUE, label="At the site")
    band = f"{marks.confidence_name(asked.confidence)} interval at the site"
    marks.limits(axes, periods, values(table, "lower"), values(table, "upper"), band)
    if any(table.column("is_depth_limited")):
        axes.plot(periods, unbroken, "^:", color=GREEN, label="Before breaking")
    # A limit far above the waves would only flatten the curves.
    for height in known(values(table, "breaking_limit_m"))[:1]:
        if height <= axes.get_ylim()[1]:
            axes.axhline(height, color=INK, ls="-.", lw=1, label=f"Waves break at {height:.2f} m")
    if (trusted := 2 * table.column("observed_years")[0]) < periods.max():
        axes.axvline(trusted, **GUIDE, label="Twice the record")
    marks.log_scale(axes.xaxis, periods)
    marks.cut_tall_limits(axes, [offshore, unbroken])
    marks.subtitle(axes, " ".join(result.page[0].notes))
    axes.set(xlabel=PERIOD, ylabel="Hs (m)")
    return marks.add_legend(figure)
