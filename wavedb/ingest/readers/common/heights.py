"""The heights of an anemometer through a record."""

import numpy as np

from wavedb.ingest.layout import AnemometerHeight, Floats, Times


def dated_heights(times: Times, heights: Floats) -> tuple[AnemometerHeight, ...]:
    """One entry for each run of rows with the same known height."""
    if not len(times):
        return ()
    order = np.argsort(times, kind="stable")
    times, heights = times[order], np.nan_to_num(heights[order])
    firsts = np.flatnonzero(np.append(True, np.diff(heights) != 0))
    ends = np.append(times[firsts[1:]], times[-1] + np.timedelta64(1, "s"))
    return tuple(
        AnemometerHeight(float(heights[first]), times[first].item(), end.item())
        for first, end in zip(firsts, ends, strict=True)
        if heights[first] > 0 and end > times[first]
    )
