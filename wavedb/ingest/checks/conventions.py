"""Brings every reader's directions to one convention: coming from, clockwise from true north."""

import numpy as np

from wavedb.ingest.checks.shore import with_true_directions
from wavedb.ingest.layout import Floats, Reading, ReadOptions, Series, StormList

DIRECTION_COLUMNS = {
    "waves": ("wave_dir_deg", "sea_dir_deg", "swell_dir_deg"),
    "wind": ("wind_dir_deg",),
}
_STORM_WIND_MS = 12
_FEWEST_STORM_RECORDS = 20
_OPPOSED_DEG = 135


def settle_directions(reading: Reading, options: ReadOptions) -> None:
    """Turn what is given as "toward", and warn where the result looks the wrong way round."""
    parts: list[Series | StormList] = [*reading.series, *reading.storm_lists]
    turned: dict[str, None] = {}
    for part in parts:
        for group, columns in DIRECTION_COLUMNS.items():
            for column in set(columns) & part.values.keys():
                marked = isinstance(part, Series) and column in part.toward
                if options.directions.get(group, "toward" if marked else "from") == "toward":
                    part.values[column] = _opposite(part.values[column])
                    turned[group] = None
        if options.shore_normal_deg is not None:
            part.values = with_true_directions(part.values, options.shore_normal_deg)
    has_angles = any(column.endswith("_shore_deg") for part in parts for column in part.values)
    if options.shore_normal_deg is not None and not has_angles:
        reading.warnings.append("--shore-normal is not used: no direction is relative to the shore")
    reading.notes += [
        f'directions of the {group} were "toward", and are stored as "from"' for group in turned
    ]
    if any("wave_dir_shore_deg" in p.values and "wave_dir_deg" not in p.values for p in parts):
        reading.notes.append(
            "wave directions are relative to the shore, and kept apart from true ones; "
            "--shore-normal converts them"
        )
    angles = [angle for series in reading.series if (angle := _storm_angle(series)) is not None]
    if any(angle > _OPPOSED_DEG for angle in angles):
        remedy = "from" if "waves" in turned else "toward"
        reading.warnings.append(
            f"in winds over {_STORM_WIND_MS} m/s the waves come from {max(angles):.0f}° off the "
            f"wind, so one of the directions is probably the wrong way round; if the waves', "
            f"load again with --direction waves={remedy}"
        )


def _opposite(directions: Floats) -> Floats:
    # A value that is no direction stays as it is, for quality control to find.
    is_direction = (directions >= 0) & (directions <= 360)
    return np.where(is_direction, np.round((directions + 180) % 360, 9), directions)


def _storm_angle(series: Series) -> float | None:
    """The median angle between waves and wind when the wind is strong enough to govern them."""
    waves = series.values.get("sea_dir_deg", series.values.get("wave_dir_deg"))
    wind, speed = series.values.get("wind_dir_deg"), series.values.get("wind_speed_ms")
    if waves is None or wind is None or speed is None:
        return None
    stormy = (speed > _STORM_WIND_MS) & (waves >= 0) & (waves <= 360) & (wind >= 0) & (wind <= 360)
    if np.count_nonzero(stormy) < _FEWEST_STORM_RECORDS:
        return None
    return float(np.median(np.abs((waves[stormy] - wind[stormy] + 180) % 360 - 180)))
