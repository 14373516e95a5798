"""Rows that share a time and disagree, and the columns that would tell them apart."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wavedb.ingest.layout import Floats, Integers
from wavedb.variables import BY_COLUMN


@dataclass(frozen=True)
class Conflicts:
    """`count` of the `times` have rows that disagree, and merging would lose `lost` rows."""

    count: int = 0
    times: int = 0
    lost: int = 0
    largest: str = ""
    first_row: int = 0

    @property
    def are_many(self) -> bool:
        """Whether the rows are several series, and not one with some slips or overlaps."""
        share = self.count / max(self.times, 1)
        return (share > 0.5 and self.lost >= 2) or (share > 0.25 and self.lost >= 4)

    def __str__(self) -> str:
        size = f", by up to {self.largest}" if self.largest else ""
        return f"rows that share a time disagree at {self.count:,} of {self.times:,} times{size}"


def find_conflicts(groups: Integers, values: Mapping[str, Floats]) -> Conflicts:
    """Rows of one group should be one sample. NaN disagrees with nothing."""
    order = np.argsort(groups, kind="stable")
    firsts = np.flatnonzero(np.append(True, np.diff(groups[order]) != 0))
    if len(firsts) >= len(groups):
        return Conflicts()
    differ, largest = np.zeros(len(firsts), np.bool_), ""
    lost = np.zeros(len(firsts), np.int64)
    for column in sorted(values, key=lambda name: name != "hs_m"):
        ordered = values[column][order]
        spread = np.fmax.reduceat(ordered, firsts) - np.fmin.reduceat(ordered, firsts)
        if column.endswith("_deg"):
            spread = np.minimum(spread, 360 - spread)
        if (own := spread > 1e-6).any():
            differ |= own
            lost = np.maximum(
                lost, own * (np.add.reduceat(~np.isnan(ordered), firsts, dtype=int) - 1)
            )
            if not largest and column in BY_COLUMN:
                largest = BY_COLUMN[column].amount(spread[own].max())
    first_row = int(order[firsts[differ.argmax()]])
    return Conflicts(int(differ.sum()), len(firsts), int(lost.sum()), largest, first_row)


def grouped(*keys: NDArray[Any]) -> Integers:
    """A number for each row, the same where all keys are the same."""
    groups = np.zeros(len(keys[0]), np.int64)
    for key in keys:
        labels, own = np.unique(key, return_inverse=True)
        groups = np.unique(groups * len(labels) + own, return_inverse=True)[1]
    return groups


def separates(key: NDArray[Any], groups: Integers, values: Mapping[str, Floats]) -> bool:
    """Whether the key names series: it repeats, and leaves hardly any conflict within each."""
    if 2 * len(np.unique(key)) > len(key) and len(np.unique(groups)) > 1:
        return False
    left = find_conflicts(grouped(groups, key), values)
    return left.count <= left.times / 20
