"""The groups' levels beside the overall one: sectors on a compass, or months along the year."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.projections.polar import PolarAxes

from wavedb.analytics.extremes.options import ExtremesOptions
from wavedb.analytics.extremes.plot_panels import quantity
from wavedb.command.result import Result
from wavedb.output.figures import marks
from wavedb.output.figures.marks import known, values
from wavedb.output.figures.style import INK, new_figure
from wavedb.tables import Table


def draw(result: Result, asked: ExtremesOptions) -> Figure:
    rows = (row for row in result if row.get("overall_level") and row["level"] is not None)
    periods = sorted(
        Table.of(rows, result.table.columns).split("return_period_yr").items(), reverse=True
    )
    is_compass, groups = asked.by in ("sector", "direction"), list(asked.plan.groups)
    figure = new_figure(result, f"Return levels by {asked.by}", 6.8 if is_compass else 4.8)
    axes = figure.add_subplot(projection="polar" if is_compass and periods else None)
    if not periods:
        marks.explain(
            axes, next(iter(result))["reason"] or "only levels of return periods are drawn"
        )
        return figure
    width = 2 * np.pi / len(groups) if is_compass else 1
    for place, (period, table) in enumerate(periods):
        look, overall = marks.look(place), table.column("overall_level")[0]
        centres = width * np.array([groups.index(name) for name in table.column("group_name")])
        # Each level runs across its group, and a group with none is a gap.
        across = (centres[:, None] + width * np.append(np.linspace(-0.5, 0.5, 12), np.nan)).ravel()
        levels, lower, upper = (
            values(table, end).repeat(13) for end in ("level", "lower", "upper")
        )
        axes.plot(
            across,
            levels,
            color=look["color"],
            ls=look["linestyle"],
            lw=2.2,
            label=f"{period:g} yr",
        )
        if place == 0:
            marks.limits(axes, across, lower, upper, f"{marks.interval_name(table)}, {period:g} yr")
            around = width * np.linspace(-0.5, len(groups) - 0.5, 200)
            label = f"Overall, {period:g} yr: {overall:.2f} {table.column('unit')[0]}"
            axes.plot(around, np.full(200, overall), color=INK, lw=1, label=label)
    axes.set_xticks(width * np.arange(len(groups)), groups)
    axes.set_ylim(0, min(axes.get_ylim()[1], 1.5 * known(values(result.table, "level")).max()))
    name = quantity(result.tables)
    if isinstance(axes, PolarAxes):
        axes.set(theta_zero_location="N", theta_direction=-1, xlim=(0, 2 * np.pi))
        axes.set_rlabel_position(180 / len(groups))
        marks.subtitle(axes, f"{name[0].upper()}{name[1:]}, by the direction that it comes from")
    else:
        axes.set_ylabel(name[0].upper() + name[1:])
    return marks.add_legend(figure)
