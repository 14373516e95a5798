"""Dates whose day and month are swapped in some rows, as a spreadsheet leaves them.

It takes 10/03 for 3 October, and cannot do so with 13/03. The order of the rows shows which.
"""

from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from wavedb.errors import UnreadableFile
from wavedb.ingest.layout import Floats, Mask, Reading
from wavedb.wording import counted

_DAY_S = 86_400
_MOST_DATES = 100_000
_REMEDY = "write all dates in one order, best as 2020-03-13, from the original file"


def in_one_order(
    seconds: Floats, otherwise: Floats, stations: NDArray[np.intp], reading: Reading
) -> Floats:
    """`otherwise` has the time of a row that can be read only with its day and month swapped."""
    only_swapped = np.isnan(seconds) & ~np.isnan(otherwise)
    steps = np.abs(np.diff(seconds))
    if not only_swapped.any() and not (steps > 20 * _DAY_S).any():
        return seconds
    other = np.where(only_swapped, otherwise, _swapped(seconds))
    swaps = np.zeros(len(seconds), np.bool_)
    for station in np.unique(stations):
        rows = np.flatnonzero((stations == station) & ~np.isnan(np.fmin(seconds, other)))
        swaps[rows] = _swaps(seconds[rows] // _DAY_S, other[rows] // _DAY_S, reading)
    if (only_swapped & ~swaps).sum() > max(1, len(seconds) / 20):
        raise UnreadableFile(f"some dates have the day first and others the month; {_REMEDY}")
    if swaps.any():
        reading.warnings.append(
            f"the day and the month are swapped in {counted(int(swaps.sum()), 'row')}, by the "
            "order of the rows, and are put right"
        )
    return np.where(swaps, other, seconds)


def _swapped(seconds: Floats) -> Floats:
    """NaN where the day is above 12."""
    days = np.nan_to_num(seconds // _DAY_S).astype(np.int64).astype("datetime64[D]")
    months, years = days.astype("datetime64[M]"), days.astype("datetime64[Y]")
    day, month = (days - months).astype(np.int64), (months - years).astype(np.int64)
    other = (years + day.astype("timedelta64[M]")).astype("datetime64[D]").astype(np.int64) + month
    return np.where(day < 12, other * _DAY_S + seconds % _DAY_S, np.nan)


def _swaps(days: Floats, others: Floats, reading: Reading) -> Mask:
    """The rows whose other reading joins the days around it."""
    is_new = np.append(True, np.diff(np.where(np.isnan(days), others + 0.5, days)) != 0)[
        : len(days)
    ]
    dates = np.array([days[is_new], others[is_new]])
    count = dates.shape[1]
    if not 2 <= count <= _MOST_DATES:
        return np.zeros(len(days), np.bool_)
    chosen = _smoothest(dates)
    path = dates[chosen.astype(int), np.arange(count)]
    joins, at, sure = np.abs(np.diff(path)) <= 1, 0, chosen.copy()
    for _, block in groupby(chosen):
        length = len(list(block))
        sure[at : at + length] &= joins[max(at - 1, 0) : at + length].mean() > 0.6
        at += length
    if _runs_one_way(dates[0]):  # as the first of each month does, so nothing proves a swap
        if sure.sum() > 1 and len(days) > 2 * count:
            reading.warnings.append(
                "the rows are of single days a month apart, which would follow one another with "
                f"day and month swapped; if so, correct --date-format, or {_REMEDY}"
            )
        return np.zeros(len(days), np.bool_)
    settled = np.where(sure, dates[1], dates[0])
    if _runs_one_way(path) and _turns(settled[~np.isnan(settled)]) > 1:
        raise UnreadableFile(f"the dates are in order only if some swap day and month; {_REMEDY}")
    swaps: Mask = sure[np.cumsum(is_new) - 1]
    return swaps


def _turns(days: Floats) -> int:
    steps = np.diff(days)
    return int(min((steps > 0).sum(), (steps < 0).sum()))


def _runs_one_way(days: Floats) -> bool:
    return not np.isnan(days).any() and not _turns(days)


def _smoothest(dates: Floats) -> Mask:
    """For each date, whether its second reading is on the path with the fewest leaps (Viterbi)."""
    steps = dates[np.newaxis, :, 1:] - dates[:, np.newaxis, :-1]
    sign = -1 if np.count_nonzero(steps == -1) > np.count_nonzero(steps == 1) else 1
    leaps = np.select([np.isnan(steps), np.abs(steps) <= 1, np.abs(steps) <= 20], [1e6, 0, 0.3], 1)
    leaps += (sign * steps < 0) + np.array([0, 0.01])[:, np.newaxis]
    totals = (1e6 * np.isnan(dates[:, 0]) + [0, 0.01]).tolist()
    came_from = []
    for costs in leaps.transpose(2, 1, 0).tolist():
        ways = [(totals[0] + kept, totals[1] + swapped) for kept, swapped in costs]
        came_from.append([way[1] < way[0] for way in ways])
        totals = [min(way) for way in ways]
    chosen = [totals[1] < totals[0]]
    for origins in reversed(came_from):
        chosen.append(origins[chosen[-1]])
    return np.array(chosen[::-1], np.bool_)
