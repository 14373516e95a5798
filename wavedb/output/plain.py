"""Any value that DuckDB returns, as one that JSON can hold, unrounded."""

import math
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any

from wavedb.output.rounding import blob_text


def plain(value: Any) -> Any:
    """Times and intervals become ISO 8601 text; NaN and infinity become None."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        seconds = f"{abs(value).total_seconds():f}".rstrip("0").rstrip(".")
        return f"{'-' if value.days < 0 else ''}PT{seconds}S"
    if isinstance(value, Decimal):
        return int(value) if value.as_tuple().exponent == 0 else plain(float(value))
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, dict):
        return {str(plain(key)): plain(item) for key, item in value.items()}
    return blob_text(value) if isinstance(value, bytes) else str(value)
