"""The hindcast's quantiles against the buoy's, before and after."""

import numpy as np
from matplotlib.figure import Figure

from wavedb.analytics.calibrate.options import CalibrateOptions
from wavedb.command.result import Result
from wavedb.output.figures import marks
from wavedb.output.figures.marks import GUIDE, values
from wavedb.output.figures.style import BLUE, VERMILION, new_figure


def draw(result: Result, asked: CalibrateOptions) -> Figure:
    figure = new_figure(result, "Quantiles against the buoy's", 4.8)
    every = figure.subplots(1, 2, sharex=True, sharey=True)
    for axes, is_fitted in zip(every, (True, False), strict=True):
        pairs = result.tables["pairs"].where(is_fitted=is_fitted)
        # Ranks from the top, so that every one of the highest pairs is drawn.
        ranks = -np.unique(np.geomspace(1, len(pairs), 80).round().astype(int))
        buoy = np.sort(values(pairs, "buoy_m"))[ranks]
        for name, mark, colour in (("hindcast", "x", VERMILION), ("calibrated", "o", BLUE)):
            own = np.sort(values(pairs, f"{name}_m"))[ranks]
            axes.plot(buoy, own, mark, color=colour, mfc="none", label=name.title())
        axes.axline((0, 0), slope=1, **GUIDE, label="Equal heights")
        title = f"{'Fitted' if is_fitted else 'Tested'}: {len(pairs):,} pairs"
        axes.set(title=title, xlabel="Hs at the buoy (m)", aspect="equal")
    every[0].set(ylabel="Hs (m)", xlim=(0, None), ylim=(0, None))
    return marks.add_legend(figure)
