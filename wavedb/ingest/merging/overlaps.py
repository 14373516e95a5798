"""Finds where two files of equal standing give different values for one time."""

from collections.abc import Collection, Mapping

import numpy as np

from wavedb.ingest.merging.merge import Merged
from wavedb.ingest.merging.rows import PRELIMINARY
from wavedb.variables import BIT, BY_COLUMN

# Beyond the rounding of two copies of one record.
_TOLERANCES = {"hs_m": 0.1, "wind_speed_ms": 1.0, "water_level_m": 0.1}


def overruled(
    merged: Merged, standings: Mapping[int, int], new: Collection[int]
) -> dict[tuple[int, int], tuple[int, str]]:
    """By new file and the file that lost to it: how many values differ, and by how much."""
    given = merged.contributions
    is_sure = (given.source_ids > 0) & (given.provider_suspect & PRELIMINARY == 0)
    found: dict[tuple[int, int], tuple[int, str]] = {}
    for column in (name for name in _TOLERANCES if name in given.values):
        places = merged.record_of(column)
        differences = np.abs(given.values[column] - merged.records.values[column][places])
        differ = differences > _TOLERANCES[column] + 1e-9
        lost = np.flatnonzero(differ & is_sure & (given.provider_failed & BIT[column] == 0))
        if not len(lost):
            continue
        winners, losers = merged.sources_of(column, places[lost]), given.source_ids[lost]
        for winner, loser in set(zip(winners.tolist(), losers.tolist(), strict=True)):
            if winner in new and winner != loser and standings[winner] == standings[loser]:
                own = differences[lost[(winners == winner) & (losers == loser)]]
                size = BY_COLUMN[column].amount(own.max())
                found.setdefault((winner, loser), (len(own), size))
    return found
