"""Inner against outer wave height, with the fitted line."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from wavedb.analytics.attenuation.options import AttenuationOptions
from wavedb.command.result import Result
from wavedb.output.figures.marks import GUIDE, OPEN_POINTS, Floats, add_legend, log_scale, values
from wavedb.output.figures.style import INK, VERMILION, drawable, new_figure
from wavedb.output.text import printable

# More points than this hide one another, and make an SVG or PDF large.
_MOST_POINTS = 1500
_CELLS_M = (0.02, 0.05, 0.1, 0.2, 0.5, 1.0)
_MOST_CELLS = 80


def draw(result: Result, asked: AttenuationOptions) -> Figure:
    (fit,), pairs = result.tables["fit"], result.tables["pairs"].select("outer_hs_m", "inner_hs_m")
    outer, inner = values(pairs, "outer_hs_m"), values(pairs, "inner_hs_m")
    figure = new_figure(result, "Inner against outer wave height", 6)
    axes = figure.subplots()
    if len(pairs) > _MOST_POINTS:
        _density(figure, axes, outer, inner)
    else:
        axes.plot(outer, inner, **OPEN_POINTS, label="Pair")
    ends = np.array([fit["outer_hs_min_m"], fit["outer_hs_max_m"]])
    sign = "−" if fit["slope"] < 0 else "+"
    line = f"Inner = {fit['intercept']:.3f} {sign} {abs(fit['slope']):.3f} × outer"
    axes.plot(ends, fit["intercept"] + fit["slope"] * ends, color=VERMILION, lw=2, label=line)
    ratio = f"Inner = {fit['ratio']:.3f} × outer"
    axes.plot(ends, fit["ratio"] * ends, ":", color=INK, label=ratio)
    axes.axline((0, 0), slope=1, **GUIDE, label="Equal heights")
    for drawn in axes.lines[-3:]:
        drawn.set_path_effects([withStroke(linewidth=3.5, foreground="white")])
    for side, label in (("outer", axes.set_xlabel), ("inner", axes.set_ylabel)):
        label(f"{side.title()} Hs at {drawable(printable(fit[f'{side}_station']))[:40]} (m)")
    axes.set(title=f"{fit['n']:,} pairs, r² = {fit['r2']:.2f}", xlim=(0, None), ylim=(0, None))
    return add_legend(figure)


def _density(figure: Figure, axes: Axes, outer: Floats, inner: Floats) -> None:
    """Heights are often rounded, so cells are of a round size, or they would show stripes."""
    highest = max(outer.max(), inner.max())
    cell = next((size for size in _CELLS_M if highest <= size * _MOST_CELLS), highest / _MOST_CELLS)
    edges = [cell * (np.arange(side.max() // cell + 3) - 1e-6) for side in (outer, inner)]
    counts = np.ma.masked_equal(np.histogram2d(outer, inner, edges)[0].T, 0)
    mesh = axes.pcolormesh(*edges, counts, norm=LogNorm(1, max(10, counts.max())), rasterized=True)
    bar = figure.colorbar(mesh, label=f"Pairs in a {cell:g} m cell (count)")
    log_scale(bar.ax.yaxis, [])
