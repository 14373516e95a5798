"""The total sea state from its wind-sea and swell parts."""

import numpy as np

from wavedb.ingest.layout import Floats

_OF_HIGHER_PART = ("tp_s", "wave_dir_deg", "wave_dir_shore_deg")


def with_totals(values: dict[str, Floats]) -> dict[str, Floats]:
    """A copy of `values` with totals on the rows that have both parts' heights but no total height.

    Hs = sqrt(sea² + swell²). Period and direction are the sea's where sea > swell, else the
    swell's (Smith 1987). A part of zero height has no period or direction. No given total changes.
    """
    result = dict(values)
    for part in ("sea", "swell"):
        for total in _OF_HIGHER_PART:
            column = _column_of(part, total)
            if column in values and f"{part}_hs_m" in values:
                result[column] = np.where(values[f"{part}_hs_m"] == 0, np.nan, values[column])
    if "sea_hs_m" not in values or "swell_hs_m" not in values:
        return result

    sea, swell = values["sea_hs_m"], values["swell_hs_m"]
    nothing = np.full(len(sea), np.nan)
    # Squaring would turn a negative code for missing into a plausible height.
    wanted = np.isnan(values.get("hs_m", nothing)) & (sea >= 0) & (swell >= 0)
    combined = {"hs_m": np.hypot(sea, swell)}
    for total in _OF_HIGHER_PART:
        of_sea, of_swell = (result.get(_column_of(p, total), nothing) for p in ("sea", "swell"))
        combined[total] = np.where(sea > swell, of_sea, of_swell)
    for total, numbers in combined.items():
        given = values.get(total, nothing)
        fills = wanted & np.isnan(given) & ~np.isnan(numbers)
        if fills.any():
            result[total] = np.where(fills, numbers, given)
    return result


def _column_of(part: str, total: str) -> str:
    return f"{part}_{total.removeprefix('wave_')}"
