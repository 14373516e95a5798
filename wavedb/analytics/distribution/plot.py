"""Observed against modelled exceedance of the significant height."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wavedb.analytics.distribution.options import DistributionOptions
from wavedb.analytics.shared.quantities import BREAKING_RATIO
from wavedb.command.result import Result
from wavedb.output.figures import marks
from wavedb.output.figures.marks import GUIDE, OPEN_POINTS, known, values
from wavedb.tables import Row, Table

_MODELS = {
    "model_height": "Weibull model",
    "exponential2_height": "Exponential, from mean and deviation",
    "exponential1_height": "Exponential, from the mean",
}


def draw(result: Result, asked: DistributionOptions) -> Figure:
    periods = result.tables["exceedance"].split("period")
    figure, every = marks.panels(result, "Exceedance of wave height", len(periods))
    for axes, (name, curve) in zip(every, periods.items(), strict=True):
        (fit,) = result.tables["parameters"].where(period=name)
        if len(periods) > 1:
            axes.set_title(name)
        else:
            source = f"; parameters: {fit['source']}" if fit["source"] else ""
            marks.subtitle(axes, f"{name.title()}, mean {fit['mean']:.2f} {fit['unit']}{source}")
        if fit["mean"]:
            _curves(axes, curve, fit)
        else:
            marks.explain(axes, fit["reason"] or "no waves", 22)
    marks.log_scale(every[0].xaxis, [])
    every[0].invert_xaxis()
    every[0].set_ylim(bottom=0)
    return marks.add_legend(figure)


def _curves(axes: Axes, curve: Table, fit: Row) -> None:
    percents = values(curve, "exceedance_pct")
    for place, (column, name) in enumerate(_MODELS.items()):
        if len(known(heights := values(curve, column))):
            axes.plot(percents, heights, **marks.look(place), markersize=0, label=name)
    if len(known(observed := values(curve, "observed_height"))):
        axes.plot(percents, observed, **OPEN_POINTS, label="Observed")
    if any(curve.column("depth_limited")):
        axes.axhline(BREAKING_RATIO * fit["depth"], **GUIDE, label="Waves break")
    axes.set(xlabel="Time at or above (%)", ylabel=f"Hs ({fit['unit']})")
