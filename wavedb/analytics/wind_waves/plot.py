"""The sea that a wind raises, against how long it blows."""

import numpy as np
from matplotlib.figure import Figure

from wavedb.analytics.wind_extremes.options import LONGEST_H
from wavedb.analytics.wind_waves import wind_waves
from wavedb.analytics.wind_waves.options import WindWavesOptions
from wavedb.command.result import Result
from wavedb.output.figures import marks
from wavedb.output.figures.marks import GUIDE, known, values
from wavedb.output.figures.style import BLUE, INK, VERMILION, new_figure

_HOURS = "Duration of the wind (h)"
_CURVE_POINTS = 60


def draw(result: Result, asked: WindWavesOptions) -> Figure:
    figure = new_figure(result, "Waves raised by wind", 6.5)
    heights, periods = figure.subplots(2, 1, sharex=True, height_ratios=(3, 2))
    (_of_station if result.selection else _of_wind)(figure, result, asked)
    heights.set(ylabel="Hs (m)", ylim=(0, None))
    periods.set(xlabel=_HOURS, ylabel="Tp (s)", xlim=(0, None), ylim=(0, None))
    return marks.add_legend(figure)


def _of_station(figure: Figure, result: Result, asked: WindWavesOptions) -> None:
    heights, periods = figure.axes
    band = f"Wind's {marks.confidence_name(asked.confidence)} interval"
    marks.period_curves(heights, result.table, ("hs_m", "hs_lower_m", "hs_upper_m"), band)
    curves = sorted(result.table.split("return_period_yr").items(), reverse=True)
    for place, (_, rows) in enumerate(curves):
        periods.plot(values(rows, "duration_h"), values(rows, "tp_s"), **marks.look(place))
    governing = result.table.where(governs=True)
    spots = values(governing, "duration_h"), values(governing, "hs_m")
    heights.plot(*spots, "o", color=INK, mfc="none", ms=9, label="Governing duration")
    longest, rows = curves[0]
    for own in known(values(rows, "station_hs_m"))[:1]:
        heights.axhline(own, **GUIDE, label=f"Station's own waves, {longest:g} yr")
        heights.set_ylim(top=max(heights.get_ylim()[1], 1.05 * own))
    marks.subtitle(heights, result.page[0].lines[-1])


def _of_wind(figure: Figure, result: Result, asked: WindWavesOptions) -> None:
    """The growth curve. An answer for no given duration stands where the sea stops growing."""
    assert result.origin
    hours = [row["duration_h"] or row["duration_needed_h"] or 0 for row in result]
    longest = min(1.25 * max(*hours, 0.1), LONGEST_H)
    # Closer together at first, when the sea grows fastest.
    dense = np.linspace(0.01**0.5, longest**0.5, _CURVE_POINTS) ** 2
    finer = asked.of(asked, durations=dense.clip(0.01, longest).tolist())
    curve = wind_waves.run(result.origin.store, finer).table
    for axes, column in zip(figure.axes, ("hs_m", "tp_s"), strict=True):
        axes.plot(values(curve, "duration_h"), values(curve, column), color=BLUE, label="Growth")
        axes.plot(hours, values(result.table, column), "D", color=VERMILION, label="In the table")
    marks.subtitle(figure.axes[0], result.page[0].title, result.page[0].lines[0])
