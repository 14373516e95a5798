"""Between the values of tables, where missing is None, and arrays, where it is NaN."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wavedb.tables import Table


def floats(table: Table, column: str) -> NDArray[np.float64]:
    return np.array(table.column(column), dtype=np.float64)


def finite(value: Any) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None
