"""Two ways in which NDBC's rows are not one sample each."""

import numpy as np

from wavedb.ingest.layout import Floats, Mask, Times

_WAVE_COLUMNS = ("hs_m", "tp_s", "tm02_s", "wave_peak_dir_deg")
_SAMPLE_LENGTH_S = 20 * 60
_HEIGHT_ROUNDING_M = 0.1
_HALF_HOUR = np.timedelta64(30, "m")
_HOUR = np.timedelta64(1, "h")


def spread_half_hours(times: Times, values: dict[str, Floats]) -> int:
    """In a file without minutes, move the second row of an hour on by half an hour, in place.

    This applies only if three hours running each have two adjacent rows that disagree on a value,
    which a repeated day or an empty twin of a row does not give. Returns the number of rows moved.
    """
    same_time = times[1:] == times[:-1]
    first = np.flatnonzero(same_time & _has_no_true_neighbour(same_time))
    disagree = np.zeros(len(first), bool)
    differ = np.zeros(len(first), bool)
    for column in values.values():
        earlier, later = column[first], column[first + 1]
        disagree |= (earlier < later) | (earlier > later)
        differ |= np.isnan(earlier) != np.isnan(later)
    hourly = np.diff(times[first[disagree]]) == _HOUR
    if not (hourly[1:] & hourly[:-1]).any():
        return 0
    second = first[disagree | differ] + 1
    times[second] += _HALF_HOUR
    return len(second)


def _has_no_true_neighbour(mask: Mask) -> Mask:
    padded = np.pad(mask, 1)
    return ~(padded[:-2] | padded[2:])


def gather_wave_samples(times: Times, values: dict[str, Floats]) -> int:
    """Put each wave sample that a realtime file spreads over two rows on one, in place.

    Two rows with waves are one sample if they are at most 20 minutes apart, closer to each other
    than to any other, and agree wherever both have a value (heights to one rounding step). Rows
    that both have a peak period, and the same columns filled, are two samples. The row with the
    peak period keeps the sample, or else the later one. Returns the number of samples gathered.
    """
    names = [name for name in _WAVE_COLUMNS if name in values]
    waves = np.array([values.get(name, np.full(len(times), np.nan)) for name in _WAVE_COLUMNS])
    present = ~np.isnan(waves)
    rows = np.flatnonzero(present.any(axis=0))
    rows = rows[np.argsort(times[rows], kind="stable")]
    gaps = np.diff(times[rows]).astype(np.float64)
    around = np.pad(gaps, 1, constant_values=np.inf)
    close = (gaps > 0) & (gaps <= _SAMPLE_LENGTH_S) & (gaps < around[:-2]) & (gaps < around[2:])
    earlier, later = rows[:-1][close], rows[1:][close]

    tolerance = np.array([[_HEIGHT_ROUNDING_M + 1e-9], [0], [0], [0]])
    agree = ~(np.abs(waves[:, earlier] - waves[:, later]) > tolerance).any(axis=0)
    has_period = present[_WAVE_COLUMNS.index("tp_s")]
    both_whole = has_period[earlier] & (present[:, earlier] == present[:, later]).all(axis=0)
    earlier, later = earlier[agree & ~both_whole], later[agree & ~both_whole]

    keep_earlier = has_period[earlier] & ~has_period[later]
    kept, blanked = np.where(keep_earlier, earlier, later), np.where(keep_earlier, later, earlier)
    for name in names:
        column = values[name]
        column[kept] = np.where(np.isnan(column[kept]), column[blanked], column[kept])
        column[blanked] = np.nan
    return len(kept)
