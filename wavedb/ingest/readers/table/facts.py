"""What a table says about a station: its position, depth and anemometer height."""

import re

import numpy as np

from wavedb.ingest.layout import Floats, Reading, StationFacts, Times
from wavedb.ingest.readers.common import units
from wavedb.ingest.readers.common.distances import distances_km
from wavedb.ingest.readers.common.heights import dated_heights
from wavedb.ingest.readers.table import numbers
from wavedb.ingest.readers.table.plan import Plan
from wavedb.ingest.readers.table.text_columns import Cells

_LIMITS = {"latitude": 90, "longitude": 360}
_FAR_KM = 50  # well beyond a mooring's swing, or its shift between deployments
_IN_TITLE = r"\b{}\s*[:=,]\s*(-?\d+\.\d+)\s*°?\s*([NSEW]\b)?"

_HEIGHT_IN_TITLE = re.compile(
    r"(?:anemometer|wind (?:sensor|speeds?|measur\w+))[a-z ]{0,25}(?:height|elevation|level|at)"
    r"[a-z ]{0,25}[:=,;\t]?\s*(\d+(?:[.,]\d+)?) ?(m|ft|feet|metres|meters)\b(?!/)",
    re.IGNORECASE,
)


def read_positions(cells: Cells, plan: Plan, reading: Reading) -> dict[str, Floats]:
    """Each row's latitude and east longitude, from columns or from the title."""
    positions = {}
    for role, limit in _LIMITS.items():
        if column := plan.roles.get(role):
            degrees = numbers.parse(np.strings.replace(cells.columns[column.place], b",", b"."))[0]
            turned = re.search(r"west|south|\b[ws]\b", f"{column.name} {column.unit_cell}".lower())
            if turned or (role == "longitude" and plan.provider.west_positive):
                degrees = -degrees
            reading.notes.append(f"{column.name} -> {role}")
        elif match := re.search(_IN_TITLE.format(role), "\n".join(plan.title), re.IGNORECASE):
            value = -abs(float(match[1])) if match[2] in ("S", "W") else float(match[1])
            degrees = np.full(len(cells.kept), value)
        else:
            return {}
        positions[role] = np.where(np.abs(degrees) <= limit, degrees, np.nan)
    positions["longitude"][positions["longitude"] > 180] -= 360
    positions["longitude"][positions["longitude"] < -180] += 360
    return positions


def warn_if_moved(station: str, columns: dict[str, Floats], reading: Reading) -> None:
    """Warn where some rows lie far from the station's median position."""
    if "latitude" not in columns:
        return
    north, east = columns["latitude"], columns["longitude"]
    known = ~np.isnan(north + east)
    if not known.any():
        return
    away_km = distances_km(north[known], east[known], (_middle(north[known]), _middle(east[known])))
    if far := int((away_km > _FAR_KM).sum()):
        reading.warnings.append(
            f"{far:,} of {len(away_km):,} positions of {station} are over {_FAR_KM} km from its "
            f"median position, by up to {away_km.max():,.0f} km; check that they are of one site"
        )


def _middle(values: Floats) -> float:
    return round(float(np.sort(values)[len(values) // 2]), 6)


def station_facts(
    station: str, times: Times, columns: dict[str, Floats], plan: Plan
) -> StationFacts | None:
    """The median of the station's positions and depths, and its anemometer's heights."""
    middle = {}
    for role, values in columns.items():
        if role != "anemometer" and len(known := values[~np.isnan(values)]):
            middle[role] = _middle(known)
    wind = plan.roles.get("wind_speed_ms") or plan.roles.get("eastward")
    levels = columns.get("anemometer", np.zeros(len(times)))
    if wind and wind.heading.height_m:
        levels = np.full(len(times), wind.heading.height_m)
    elif wind and not levels.any() and (said := _HEIGHT_IN_TITLE.search("\n".join(plan.title))):
        levels = units.to_si(
            np.full(len(times), float(said[1].replace(",", "."))), said[2], "level"
        )
    heights = () if np.isnat(times).any() or not levels.any() else dated_heights(times, levels)
    if not middle and not heights:
        return None
    position = middle.get("latitude"), middle.get("longitude")
    return StationFacts(station, None, *position, middle.get("depth"), heights)
