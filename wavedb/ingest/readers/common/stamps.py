"""Times from their parts."""

import numpy as np

from wavedb.ingest.layout import Floats, Mask, Times

NO_SUCH_TIME = "the date or time does not exist"

_EARLIEST_YEAR, _LATEST_YEAR = 1900, 2199
_FIRST_DAYS = (  # of each month, in days since 1970
    np.arange(f"{_EARLIEST_YEAR}-01", f"{_LATEST_YEAR + 1}-02", dtype="datetime64[M]")
    .astype("datetime64[D]")
    .astype(np.int64)
)


def compose(parts: Floats) -> tuple[Times, Mask]:
    """Times from rows of year, month, day, hour and perhaps minute, and which of them exist."""
    # Not pandas.to_datetime, whose import would add 0.4 s to a load.
    whole = np.fmin(np.fmax(parts, 0), 9999).astype(np.int32)
    year, month, day, hour = whole[:4]
    minute = whole[4] if len(whole) > 4 else 0
    valid = (whole == parts).all(axis=0) & (year >= _EARLIEST_YEAR) & (year <= _LATEST_YEAR)
    valid &= (month >= 1) & (month <= 12) & (day >= 1) & (hour < 24) & (minute < 60)

    months = np.where(valid, (year - _EARLIEST_YEAR) * 12 + month - 1, 0)
    days = _FIRST_DAYS[months] + day - 1
    valid &= days < _FIRST_DAYS[months + 1]
    return (days * 86_400 + (hour * 3600 + minute * 60)).astype("datetime64[s]"), valid
