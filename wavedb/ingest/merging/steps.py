"""The step of a series, and the observed time that each value stands for."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from wavedb.ingest.layout import Integers, Mask

# The step at a value is judged from this many spacings on either side.
REACH = 12
LONGEST_STEP_S = 24 * 3600
LONE_VALUE_STEP_S = 3600
# A value that comes later than this after its step has an outage before it.
_LATEST_S = 15 * 60
_WIDTH = 2 * REACH + 1


def steps_and_weights(times: Integers) -> tuple[Integers, Integers]:
    """For rising times in seconds: the usual spacing around each, and the time it stands for.

    The step is the commonest of the 25 nearest spacings, the shortest on a tie, so it follows a
    change of step exactly and ignores scattered gaps. A shorter spacing that makes up a quarter of
    those on each side beats it. Where spacings scatter round a step, as a clock that jitters leaves
    them, it is their mean. The weight is one step, or the time to the next value where that comes
    sooner or only a little later.
    """
    if len(times) < 2:
        lone = np.full(len(times), LONE_VALUE_STEP_S)
        return lone, lone
    spacings = np.diff(times)
    # Clocks drift by seconds, which would make every spacing different.
    rounded = np.where(spacings >= 300, (spacings + 30) // 60 * 60, spacings)
    if len(rounded) > REACH:
        usual = _rolling_usual(rounded)
    else:
        usual = np.repeat(_usual(rounded[np.newaxis]), len(rounded))
    steps = np.minimum(np.append(usual, usual[-1]), LONGEST_STEP_S)
    spacings = np.append(spacings, steps[-1])
    return steps, np.where(spacings < steps + np.minimum(steps / 2, _LATEST_S), spacings, steps)


def _rolling_usual(spacings: Integers) -> Integers:
    padded = np.pad(spacings, REACH, mode="reflect")
    changes = np.cumsum(np.diff(padded, prepend=padded[0]) != 0)
    uneven = np.flatnonzero(changes[_WIDTH - 1 :] != changes[: len(spacings)])
    usual = spacings.copy()
    windows = sliding_window_view(padded, _WIDTH)
    for chunk in np.array_split(uneven, len(uneven) // 50_000 + 1):
        usual[chunk] = _unless_jittered(
            windows[chunk], _unless_thinned(windows[chunk], _usual(windows[chunk]))
        )
    return usual


def _unless_jittered(windows: Integers, usual: Integers) -> Integers:
    """Prefer the mean of spacings that scatter round their median on both sides."""
    middle = np.sort(windows, axis=1)[:, REACH, np.newaxis]
    is_near = np.abs(windows - middle) < np.minimum(middle / 2, _LATEST_S)
    rows = np.flatnonzero(_is_common_on_both_sides(is_near & (windows != middle)))
    mean = (windows[rows] * is_near[rows]).sum(axis=1) / is_near[rows].sum(axis=1)
    usual[rows] = np.where(mean >= 300, np.round(mean / 60) * 60, np.round(mean))
    return usual


def _unless_thinned(windows: Integers, usual: Integers) -> Integers:
    """Prefer a shorter spacing that is common on both sides: the longer ones are then gaps."""
    is_shorter = windows < usual[:, np.newaxis]
    rows = np.flatnonzero(_is_common_on_both_sides(is_shorter))
    middle = (is_shorter[rows].sum(axis=1) - 1) // 2
    shorter = np.sort(windows[rows], axis=1)[np.arange(len(rows)), middle]
    is_thinned = _is_common_on_both_sides(windows[rows] == shorter[:, np.newaxis])
    usual[rows[is_thinned]] = shorter[is_thinned]
    return usual


def _is_common_on_both_sides(marked: Mask) -> Mask:
    fewest: Integers = np.minimum(marked[:, :REACH].sum(axis=1), marked[:, -REACH:].sum(axis=1))
    return fewest >= REACH // 4


def _usual(windows: Integers) -> Integers:
    """The mode of each row, or its lower median where no spacing fills a fifth of the row."""
    ordered = np.sort(windows, axis=1)
    width = ordered.shape[1]
    usual = ordered[:, (width - 1) // 2].copy()
    # A spacing that fills most of a row is its median, which settles nearly every row.
    open_rows = np.flatnonzero(2 * (ordered == usual[:, np.newaxis]).sum(axis=1) <= width)
    rest = ordered[open_rows]
    counts = (rest[:, :, np.newaxis] == rest[:, np.newaxis, :]).sum(axis=2)
    mode = rest[np.arange(len(rest)), counts.argmax(axis=1)]
    usual[open_rows] = np.where(5 * counts.max(axis=1) >= width, mode, usual[open_rows])
    return usual
