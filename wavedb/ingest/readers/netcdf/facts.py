"""What a file says about its station, and about its own standing."""

import re
from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Any

import numpy as np

from wavedb.ingest.layout import AnemometerHeight, StationFacts
from wavedb.ingest.readers.common import units, zones
from wavedb.ingest.readers.common.directions import said_magnetic
from wavedb.ingest.readers.common.points import east_positive
from wavedb.ingest.readers.netcdf.columns import Column
from wavedb.ingest.readers.netcdf.fields import Field, find
from wavedb.ingest.readers.netcdf.places import coordinate
from wavedb.ingest.readers.netcdf.series import Station

Attributes = Mapping[str, Any]

_ID_ATTRIBUTES = (
    "cdip_station_id platform_code station_id station site_code wmo_platform_code wmo_id"
)
_NAME_ATTRIBUTES = "platform_name station_name site_name site"
_DEPTH_ATTRIBUTES = (
    "water_depth bottom_depth sea_floor_depth_below_sea_surface site_depth_at_deployment"
)
_ZONE_ATTRIBUTES = "time_zone timezone"
_DEPTH_NAMES = ("metawaterdepth", "water_depth", "dpt", "wmb")


def stated_id(attributes: Attributes) -> str | None:
    """The station's id among the global attributes."""
    return _first(attributes, _ID_ATTRIBUTES)


def is_realtime(attributes: Attributes, file_name: str) -> bool:
    """By Copernicus's data mode, the title or id, or the names that CDIP and NDBC give."""
    if mode := _first(attributes, "data_mode"):
        return mode in ("R", "P")
    words = f"{attributes.get('title', '')} {attributes.get('id', '')}".lower()
    return bool(
        re.search(r"real.?time|\bnrt\b", words) or re.search(r"(_rt|[a-z]9999)\.nc$", file_name)
    )


def stated_zone(attributes: Attributes, clocks: Sequence[Field]) -> str | None:
    """The zone of the times, if an attribute gives one other than UTC."""
    said = _first(clocks[0].attributes if clocks else {}, _ZONE_ATTRIBUTES)
    said = said or _first(attributes, _ZONE_ATTRIBUTES)
    name = said and (said if zones.find_zone(said) else zones.named_in([said], []))
    zone = zones.find_zone(name or "UTC")
    return None if zone and zone.utcoffset(None) == timedelta() else name


def magnetic_columns(attributes: Attributes, columns: Mapping[str, Column]) -> set[str]:
    """The directions that a global attribute calls magnetic, and their own do not call true."""
    lines = [
        text for name, text in attributes.items() if isinstance(text, str) and name != "history"
    ]
    return {
        column
        for column, one in columns.items()
        if column.endswith("_dir_deg")
        and not one.second
        and "true" not in str(one.field.attributes).lower()
        and said_magnetic(lines, column, f" {one.field.name} ")
    }


def is_cartesian(attributes: Attributes) -> bool:
    """As SWAN says of a run without NAUTICAL."""
    return any(
        name.lower() == "directional_convention" and str(said).lower() == "cartesian"
        for name, said in attributes.items()
    )


def anemometer_height(attributes: Attributes) -> float:
    """From a global attribute, or NaN."""
    found = _length(attributes, "anemometer_height wind_sensor_height")
    return _in_metres([found]) or np.nan


def facts_of(
    station: Station, attributes: Attributes, heights: tuple[AnemometerHeight, ...]
) -> StationFacts:
    """Name, position and depth."""
    latitude = _typical(station, coordinate(station.fields, "latitude"))
    longitude = _typical(station, coordinate(station.fields, "longitude"))
    if latitude is None or longitude is None or abs(latitude) > 90 or not -180 <= longitude <= 360:
        latitude = longitude = None
    return StationFacts(
        station.station_id,
        _name(station, attributes),
        latitude,
        None if longitude is None else east_positive(longitude),
        _depth(station, attributes),
        heights,
    )


def _first(attributes: Attributes, names: str) -> str | None:
    texts = (str(attributes.get(name, "")).strip() for name in names.split())
    return next((text for text in texts if text.lower() not in ("", "none", "unknown")), None)


def _typical(station: Station, field: Field | None) -> float | None:
    """The middle one of the values at the station, since a buoy may report at every time."""
    if field is None or not field.is_numeric:
        return None
    values = field.numbers(station.place.index).ravel()
    if station.place.rows is not None and len(values) > 1:
        values = values[station.place.rows]
    values = np.sort(values[~np.isnan(values)])
    return float(values[len(values) // 2]) if len(values) else None


def _name(station: Station, attributes: Attributes) -> str | None:
    for field in station.fields:
        is_name = field.standard_name == "platform_name" or field.name == "station_name"
        if is_name and not field.is_numeric and set(field.axes) <= set(station.place.index):
            return field.words(station.place.index)[0] or None
    if "ndbc" in str(attributes.get("url", "")):
        return _first(attributes, "comment")
    return _first(attributes, _NAME_ATTRIBUTES)


def _depth(station: Station, attributes: Attributes) -> float | None:
    fields = [
        field for field in station.fields if field.standard_name.startswith("sea_floor_depth")
    ]
    fields += filter(None, (find(station.fields, name) for name in _DEPTH_NAMES))
    stated = [(_typical(station, field), field.says("units")) for field in fields]
    return _in_metres([*stated, _length(attributes, _DEPTH_ATTRIBUTES)])


def _length(attributes: Attributes, names: str) -> tuple[float | None, str]:
    text = re.fullmatch(r"(\d+\.?\d*)\s*(\w*)", _first(attributes, names) or "")
    return (float(text[1]), text[2] or "m") if text else (None, "")


def _in_metres(stated: list[tuple[float | None, str]]) -> float | None:
    for length, unit in stated:
        if length and length > 0 and units.knows(unit, "level"):
            return float(units.to_si(np.array([length]), unit, "level")[0])
    return None
