"""Great-circle distances."""

import numpy as np

from wavedb.ingest.layout import Floats

_EARTH_RADIUS_KM = 6371.0088


def distances_km(north: Floats, east: Floats, point: tuple[float, float]) -> Floats:
    """Great-circle distances by the haversine formula; infinite where a position is missing."""
    latitude, to_latitude = np.radians(north), np.radians(point[0])
    across = np.cos(latitude) * np.cos(to_latitude) * np.sin(np.radians(east - point[1]) / 2) ** 2
    haversine = np.clip(np.sin((latitude - to_latitude) / 2) ** 2 + across, 0, 1)
    return np.where(np.isnan(haversine), np.inf, 2 * _EARTH_RADIUS_KM * np.arcsin(haversine**0.5))
