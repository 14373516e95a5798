"""Return levels, and the figures by which their fit is judged."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wavedb.analytics.extremes import extremes, plot_groups
from wavedb.analytics.extremes import plot_panels as panel
from wavedb.analytics.extremes.options import ExtremesOptions
from wavedb.analytics.shared.panels import again
from wavedb.command.result import Result
from wavedb.errors import NotEnoughData
from wavedb.output.figures import marks
from wavedb.output.figures.marks import known, values
from wavedb.output.figures.style import VERMILION, new_figure

Panel = Callable[[Axes, panel.Tables], None]
_GOODNESS = ("fit", "sample", "checks")
_FIGURES: dict[str, tuple[str, Panel]] = {
    "levels": ("Return levels", panel.levels),
    **dict.fromkeys(_GOODNESS, ("Fit to the sample", panel.quantiles)),
    "compare": ("Models compared, best first", panel.models),
    "counts": ("Storms in each year", panel.counts),
    "poisson": ("Yearly counts and Poisson's law", panel.poisson),
    "periods": ("Events by height and period", panel.peak_periods),
    "left-out": ("Blocks left out for low coverage", panel.left_out),
}
_CURVE_POINTS = 24


def draw(result: Result, asked: ExtremesOptions) -> Figure:
    if result.show == "levels" and asked.by and asked.plan.has_one_model:
        return plot_groups.draw(result, asked)
    if asked.show == "checks":
        result = replace(result, show="checks")
    title, draw_panel = _FIGURES[result.show]
    if result.show == "levels":
        result = _with_curve(result, asked)
    groups = _groups(result)
    if result.show in _GOODNESS and len(groups) == 1 and result.tables["sample"]:
        return _goodness(result, title)
    figure, every = marks.panels(
        result, title, len(groups), share=result.show in ("levels", "counts")
    )
    for axes, (name, tables) in zip(every, groups.items(), strict=True):
        if name:
            axes.set_title(f"{name} (n = {tables['fit'].column('n')[0]:,})")
        else:
            marks.subtitle(axes, *result.page[0].lines[1:])
        try:
            draw_panel(axes, tables)
        except NotEnoughData as reason:
            marks.explain(axes, str(reason), 32 if name else 70)
    if result.show == "levels" and result.tables["sample"]:
        _scale_levels(result, every)
    return marks.add_legend(figure)


def _groups(result: Result) -> dict[str, panel.Tables]:
    if "group_name" not in result.tables["fit"].columns:
        return {"": result.tables}
    return {
        group: {name: table.where(group_name=group) for name, table in result.tables.items()}
        for group in result.tables["fit"].split("group_name")
    }


def _periods(result: Result) -> np.ndarray:
    """Of the observed points, and of the levels that could be given."""
    levels = result.tables["levels"]
    asked = values(levels, "return_period_yr")[np.isfinite(values(levels, "level"))]
    return known([*values(result.tables["sample"], "return_period_yr"), *asked])


def _with_curve(result: Result, asked: ExtremesOptions) -> Result:
    """With one more table: the levels at enough periods for a smooth curve and band."""
    curve, periods = result.tables["levels"], _periods(result)
    if result.tables["sample"]:
        dense = [*np.geomspace(periods.min(), periods.max(), _CURVE_POINTS)]
        dense += [period for period in known(values(curve, "return_period_yr")) if period >= 1]
        # A curve is steepest at its start, which is at another period in each group.
        for tables in _groups(result).values():
            dense += sorted(known(values(tables["sample"], "return_period_yr")))[:1]
        curve = again(
            result,
            extremes,
            asked,
            return_periods=dense,
            level=None,
            design_life=None,
            borgman=False,
            save=False,
        ).table
    return replace(result, tables={**result.tables, "curve": curve})


def _scale_levels(result: Result, every: list[Axes]) -> None:
    # The panels share their scales, and narrow ones have room only for the powers of ten.
    marks.log_scale(every[0].xaxis, _periods(result) if len(every) == 1 else [])
    heights = [*values(result.tables["curve"], "level"), *values(result.tables["sample"], "peak")]
    marks.cut_tall_limits(every[0], heights)
    if len(every) > 1:
        return
    bottom, top = every[0].get_ylim()
    every[0].set_ylim(bottom - 0.04 * (top - bottom), top)
    asked = {row["return_period_yr"]: row["level"] for row in result.table if not row["reason"]}
    for period, level in asked.items() if len(asked) <= 10 else ():
        # Along the foot of the panel, where no observed point lies.
        foot = every[0].get_xaxis_transform()
        every[0].text(period, 0.015, f"{level:.2f}", ha="center", color=VERMILION, transform=foot)


def _goodness(result: Result, title: str) -> Figure:
    figure = new_figure(result, title)
    left, right = figure.subplots(1, 2)
    panel.probabilities(left, result.tables)
    panel.quantiles(right, result.tables)
    (fit,) = result.tables["fit"]
    tests = [row["p_value"] for row in result.tables["checks"] if row["check"].startswith("fit")]
    left.set_title(f"Probability plot\n{fit['distribution']} by {fit['method']}, n = {fit['n']:,}")
    right.set_title("Quantile plot\n" + "".join(f"Anderson-Darling p = {p:.2g}" for p in tests))
    return marks.add_legend(figure)
