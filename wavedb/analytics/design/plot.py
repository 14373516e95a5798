"""Hs, the crest and the largest wave against the return period, or by group."""

import numpy as np
from matplotlib.figure import Figure

from wavedb.analytics.design.calculation import ALL
from wavedb.analytics.design.options import DesignOptions
from wavedb.command.result import Result
from wavedb.output.figures import marks
from wavedb.output.figures.marks import known, values
from wavedb.output.figures.style import new_figure

_NAMES = {"hs": "Hs", "hmax": "Hmax", "crest": "Crest"}


def draw(result: Result, asked: DesignOptions) -> Figure:
    table, figure = result.tables["design"], new_figure(result, "Design waves", 4.8)
    axes, periods = figure.subplots(), values(table, "return_period_yr")
    if asked.by:
        table = table.where(return_period_yr=periods.max())
        across = np.arange(len(table), dtype=np.float64)
        axes.set_xticks(across, table.column("group_name"))
        marks.subtitle(axes, f"Once in {periods.max():g} years, overall and by {asked.by}")
    else:
        across = values(table.where(group_name=ALL), "return_period_yr")
        marks.log_scale(axes.xaxis, across)
        axes.set_xlabel(marks.PERIOD)
    sizes = {text: values(table, f"{name}_{asked.unit}") for name, text in _NAMES.items()}
    for place, (text, own) in enumerate(sizes.items()):
        if len(known(own)):
            look = marks.look(place)
            look.update({"linestyle": "", "markersize": 7} if asked.by else {})
            axes.plot(across, own, **look, label=text)
    lower, upper = (values(table, f"hs_{side}_{asked.unit}") for side in ("lower", "upper"))
    interval = f"{marks.confidence_name(asked.confidence)} interval of Hs"
    if asked.by:
        axes.vlines(across, lower, upper, lw=6, alpha=0.25, label=interval)
    else:
        marks.limits(axes, across, lower, upper, interval)
    axes.set(ylabel=f"Height ({asked.unit})", ylim=(0, None))
    return marks.add_legend(figure)
