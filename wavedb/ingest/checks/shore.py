"""Directions relative to the shoreline, as true directions."""

import numpy as np

from wavedb.ingest.layout import Floats

_STRAIGHT_ONSHORE_DEG = 90


def with_true_directions(values: dict[str, Floats], shore_normal_deg: float) -> dict[str, Floats]:
    """A copy of `values` with a true direction wherever there is only a shore-relative one.

    true = shore normal + 90 - relative, where the normal is the true direction that waves heading
    straight onshore come from. Smith (1987) defines the 90 but not the sense. That follows from
    his tables A1 and A2, where the relative angle rises as the true one offshore falls: looking
    out to sea, 0 is on the right and 180 on the left. Angles outside 0 to 360 give no direction.
    """
    result = dict(values)
    for column, relative in values.items():
        if column.endswith("_shore_deg"):
            true_column = column.replace("_shore_deg", "_deg")
            turned = (shore_normal_deg + _STRAIGHT_ONSHORE_DEG - relative) % 360
            turned[(relative < 0) | (relative > 360)] = np.nan
            given = values.get(true_column, turned)
            result[true_column] = np.where(np.isnan(given), turned, given)
    return result
