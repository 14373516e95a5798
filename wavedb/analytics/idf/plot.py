"""Intensity-duration-frequency curves, and the trends of their parameters."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from wavedb.analytics.idf import idf
from wavedb.analytics.idf.options import IdfOptions
from wavedb.analytics.shared.panels import again
from wavedb.command.result import Result
from wavedb.errors import NotEnoughData
from wavedb.output.figures import marks
from wavedb.output.figures.marks import OPEN_POINTS, values
from wavedb.output.figures.style import BLUE, GREY, new_figure
from wavedb.tables import Row, Table

_HELD = "Hs held throughout (m)"
_PARAMETERS = {"location": "Location (m)", "scale": "Scale (m)", "shape": "Shape (no unit)"}


def draw(result: Result, asked: IdfOptions) -> Figure:
    figure = {"curves": _curves, "sample": _sample}.get(result.show, _trends)(result, asked)
    for axes in figure.axes:
        # Ticks at quarters of a day and whole days.
        axes.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 1.2, 2.4, 3, 6, 10], integer=True))
        axes.set_xlabel("Duration (h)")
        axes.set_xlim(left=0)
    return marks.add_legend(figure)


def _curves(result: Result, asked: IdfOptions) -> Figure:
    figure = new_figure(result, "Height, duration and frequency", 5)
    axes = figure.subplots()
    columns = ("hs_m", "lower_m", "upper_m")
    marks.period_curves(
        axes, result.table, columns, f"{marks.confidence_name(asked.confidence)} band"
    )
    marks.subtitle(axes, *result.page[0].lines)
    axes.set(ylabel=_HELD, ylim=(0, None))
    return figure


def _sample(result: Result, asked: IdfOptions) -> Figure:
    figure = new_figure(result, "Sustained heights of each year")
    axes = figure.subplots()
    lesser = Table.of((row for row in result if row["place"] > 1), result.table.columns)
    if asked.sample == "top3":
        spots = values(lesser, "duration_h"), values(lesser, "hs_m")
        axes.plot(*spots, "_", color=GREY, markersize=6, label="Second and third largest")
    largest = result.table.where(place=1)
    spots = values(largest, "duration_h"), values(largest, "hs_m")
    axes.plot(*spots, "o", color=BLUE, mfc="none", mew=0.7, label="Largest of a year")
    axes.set(ylabel=_HELD, ylim=(0, None))
    return figure


def _trends(result: Result, asked: IdfOptions) -> Figure:
    """A row of two parameters for each distribution, the smoothest first."""
    smoothness = result.tables["smoothness"].split("distribution")
    figure = new_figure(result, "Parameters by duration", 2 + 2 * len(smoothness))
    grid = figure.subplots(len(smoothness), 2, squeeze=False)
    for pair, (name, rows) in zip(grid, smoothness.items(), strict=True):
        fits = result.tables["parameters"].where(distribution=name)
        try:
            changes = {"show": "parameters", "interval": "none", "durations": None, "save": False}
            fits = fits or again(result, idf, asked, distribution=name, **changes).table
        except NotEnoughData as reason:
            for axes in pair:
                marks.explain(axes, str(reason), 40)
            continue
        for axes, row in zip(pair, rows, strict=True):
            _trend(axes, fits, row)
    return figure


def _trend(axes: Axes, fits: Table, smoothness: Row) -> None:
    name, hours = smoothness["parameter"], values(fits, "duration_h")
    axes.plot(hours, values(fits, name), **OPEN_POINTS, label="Fitted at each duration")
    axes.plot(hours, values(fits, f"{name}_smoothed"), color=BLUE, label="Smoothed")
    turn = "" if smoothness["is_monotonic"] else ", not monotonic"
    roughness = f"roughness {smoothness['roughness_pct']:.1f}%"
    axes.set(title=f"{smoothness['distribution']}: {roughness}{turn}", ylabel=_PARAMETERS[name])
