"""A station's observations as a CF timeSeries in netCDF."""

from pathlib import Path
from typing import Any

import numpy as np

from wavedb.command.selection import Selection
from wavedb.errors import NotEnoughData
from wavedb.store import Store
from wavedb.variables import VARIABLES

_PLACE = {
    "latitude": ("latitude", "degrees_north"),
    "longitude": ("longitude", "degrees_east"),
    "depth_m": ("sea_floor_depth_below_sea_surface", "m"),
}
_FILL = -9999.0


def write_station(store: Store, selection: Selection, path: Path) -> tuple[int, list[str]]:
    """Write the values that passed quality control. Returns the number of times, and warnings."""
    import netCDF4

    columns = ", ".join(variable.column for variable in VARIABLES)
    records = store.connection.execute(
        f"select epoch(time_utc) as time, anemometer_height_m, wave_dir_kind, {columns} "
        "from samples(?, since := ?, until := ?) order by time_utc",
        [selection.station_id, selection.since, selection.until],
    ).fetchnumpy()
    values = {name: np.ma.asarray(column) for name, column in records.items()}
    if not len(values["time"]):
        raise NotEnoughData(selection.lacks("records"))
    path.touch()  # the library reports a missing folder as a lack of permission
    try:
        with netCDF4.Dataset(path, "w") as dataset:
            _describe(dataset, selection)
            warnings = _add_series(dataset, values) + _add_anemometer(dataset, values)
    except RuntimeError as error:
        raise OSError(str(error)) from error
    return len(values["time"]), warnings


def _describe(dataset: Any, selection: Selection) -> None:
    station = selection.station
    dataset.setncatts(
        {
            "Conventions": "CF-1.8",
            "featureType": "timeSeries",
            "title": "Waves and weather at one station",
            "history": "Exported by wavedb. Values that failed quality control are missing.",
            "station_id": selection.station_id,
        }
    )
    if station["name"]:
        dataset.platform_name = station["name"]
    name = dataset.createVariable("station", str)
    name.setncatts({"cf_role": "timeseries_id", "long_name": "station identifier"})
    name[...] = np.array(selection.station_id, dtype=object)
    for fact, (standard_name, unit) in _PLACE.items():
        variable = dataset.createVariable(fact, "f8", fill_value=_FILL)
        variable.setncatts({"standard_name": standard_name, "units": unit})
        if station[fact] is not None:
            variable[...] = station[fact]


def _add_series(dataset: Any, values: dict[str, Any]) -> list[str]:
    dataset.createDimension("time", len(values["time"]))
    time = dataset.createVariable("time", "f8", ("time",), compression="zlib")
    time.setncatts({"standard_name": "time", "calendar": "standard", "axis": "T"})
    time.units = "seconds since 1970-01-01 00:00:00"
    time[:] = values["time"]
    unnamed = []
    for variable in VARIABLES:
        if values[variable.column].count():
            added = _add(dataset, variable.column, values, variable.long_name, variable.cf_unit)
            if variable.standard_name:
                added.standard_name = variable.standard_name
            else:
                unnamed.append(f"--column {variable.short_name}={variable.column}")
    if kinds := sorted(set(values["wave_dir_kind"].compressed())):
        dataset["wave_dir_deg"].wave_dir_kind = " ".join(kinds)
    if not unnamed:
        return []
    return [f"CF has no name for angles to the shore; load them back with {' '.join(unnamed)}"]


def _add_anemometer(dataset: Any, values: dict[str, Any]) -> list[str]:
    heights = values["anemometer_height_m"][~np.ma.getmaskarray(values["wind_speed_ms"])]
    if not heights.count():
        return []
    if heights.count() == len(heights) and heights.min() == heights.max():
        dataset["wind_speed_ms"].sensor_height = heights[0]
        return []
    _add(dataset, "anemometer_height_m", values, "height of the anemometer", "m")
    return [
        "the anemometer's height changes; the file has it as anemometer_height_m, but after "
        "loading the file you must set it again with `wavedb stations set`"
    ]


def _add(dataset: Any, name: str, values: dict[str, Any], long_name: str, unit: str) -> Any:
    variable = dataset.createVariable(name, "f8", ("time",), compression="zlib", fill_value=_FILL)
    variable.setncatts({"long_name": long_name, "units": unit})
    variable.coordinates = "time latitude longitude station"
    variable[:] = values[name]
    return variable
