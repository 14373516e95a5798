"""Tells apart the series of a table whose rows share times, or says what would."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wavedb.errors import UnreadableFile
from wavedb.ingest.layout import Floats, Reading, ReadOptions, Series
from wavedb.ingest.readers.common import named_stations, points, repeats
from wavedb.ingest.readers.ndbc.headers import station_in_name
from wavedb.ingest.readers.table import headings, numbers
from wavedb.ingest.readers.table.plan import Column, Plan, holds_date, list_names
from wavedb.ingest.readers.table.text_columns import Cells, Texts, distinct
from wavedb.wording import some_of

_MOST_STATIONS = 2_000
_OF_A_PLACE = re.compile(
    r"(location|loc|point|pt|node|site|place|cell|gauge)(id|no|nr|number|name|index)?"
)
_OF_A_SERIES = re.compile(
    r"member|ens|number|realization|model|sensor|instrument|source|serial|id$"
)


class Keys(NamedTuple):
    """The series' names, and each row's place among them.

    Parts, such as a model's points, are named after a station: the user's, or else `whole`.
    """

    names: list[str]
    of_row: NDArray[np.intp]
    are_parts: bool = False
    whole: str = ""


def is_label(column: Column) -> bool:
    """Whether the heading is that of a member, a sensor, a point or the like."""
    return bool(_OF_A_SERIES.search(column.key) or _OF_A_PLACE.fullmatch(column.key))


def by_station(cells: Cells, plan: Plan, options: ReadOptions) -> Keys:
    """By the column of stations, if there is one."""
    if "station" not in plan.roles:
        return Keys([""], np.zeros(len(cells.kept), np.intp))
    column = plan.roles["station"]
    names, places = distinct(cells.columns[column.place])
    if len(names) > _MOST_STATIONS:
        raise UnreadableFile(
            f"{column.name!r} names over {_MOST_STATIONS:,} stations; "
            "give the right column with --column station=NAME, or rename this one"
        )
    if names[0] == "" and len(names) > 1:
        cells.reject(places == 0, "the station is empty")
    # Labels such as a member's number would be the same at every site.
    are_labels = headings.understand(column.name).role != "station" and len(names) > 1
    is_other = options.station and options.station.upper() not in map(str.upper, names)
    return Keys(names, places, bool(are_labels and is_other))


def split_repeats(
    keys: Keys, cells: Cells, plan: Plan, whole: Series, about: dict[str, Floats]
) -> Keys:
    """Where most times repeat with other values, split by place, or refuse with the candidates."""
    rows = np.flatnonzero(cells.kept)
    times = whole.times[rows].astype(np.int64)
    if (np.diff(times) > 0).all():
        return keys
    versions = [] if whole.preliminary is None else [whole.preliminary[rows]]
    groups = repeats.grouped(keys.of_row[rows], times, *versions)
    values = {role: whole.usable(role)[rows] for role in whole.values}
    values |= {role: about[role][rows] for role in about.keys() & {"latitude", "longitude"}}
    for role in plan.roles.keys() & {"x", "y"}:
        values[role] = numbers.parse(cells.columns[plan.roles[role].place][rows])[0]
    if not (conflicts := repeats.find_conflicts(groups, values)).are_many:
        return keys
    spare = plan.roles.get("anemometer"), plan.roles.get("depth")
    unused = [c for c in plan.columns if c.place not in plan.places() or c in spare]
    cells.load(column.place for column in unused)
    apart = [c for c in unused if repeats.separates(cells.columns[c.place][rows], groups, values)]
    labels = [
        _positions(values),
        *(cells.columns[c.place][rows] for c in apart if _OF_A_PLACE.fullmatch(c.key)),
    ]
    for label in labels if len(keys.names) == 1 else ():
        if label is not None and repeats.separates(label, groups, values):
            names, own = distinct(label)
            of_row = np.zeros(len(cells.kept), np.intp)
            of_row[rows] = own
            return Keys(names, of_row, True, keys.names[0])
    raise UnreadableFile(f"{conflicts}; {_remedy(cells, keys, unused, apart, values)}")


def _positions(values: dict[str, Floats]) -> Texts | None:
    for pair in (("latitude", "longitude"), ("x", "y")):
        if values.keys() >= set(pair):
            places, of_row = np.unique([values[role] for role in pair], axis=1, return_inverse=True)
            is_geographic = "latitude" in pair
            names = [
                points.place_name(*at, is_geographic=is_geographic) for at in places.T.tolist()
            ]
            return np.array(names, np.bytes_)[of_row.ravel()]
    return None


def _remedy(
    cells: Cells, keys: Keys, unused: list[Column], apart: list[Column], values: dict[str, Floats]
) -> str:
    for column in filter(holds_date, unused):
        groups = repeats.grouped(keys.of_row[cells.kept], cells.columns[column.place][cells.kept])
        if not repeats.find_conflicts(groups, values).are_many:
            return f"{column.name!r} has a time for each, so give --column 'time={column.name}'"
    # Forecast runs and lead times are no series of their own.
    series = [
        column
        for column in apart
        if not holds_date(column)
        and (is_label(column) or not any(map(numbers.is_number, column.sample)))
    ]
    if series and len(keys.names) == 1:
        return (
            f"they differ in {list_names(series)}; to load each as a station, "
            f"give --column 'station={series[0].name}'"
        )
    if apart:
        return f"they differ in {list_names(apart)}; keep one row for each time"
    return "no column tells them apart; check the times, or save each series as a file of its own"


def wanted(
    keys: Keys,
    cells: Cells,
    whole: Series,
    about: dict[str, Floats],
    file_name: str,
    options: ReadOptions,
    reading: Reading,
) -> dict[int, str]:
    """The id to load each series as, by its place in `keys.names`."""
    rows = cells.kept
    if keys.are_parts and whole.values:  # a grid's points on land have no waves
        leading = [whole.values["hs_m"]] if "hs_m" in whole.values else list(whole.values.values())
        is_wet = rows & (np.abs(leading) > 0).any(axis=0)
        rows = is_wet if is_wet.any() else rows
    places, firsts = np.unique(keys.of_row[rows], return_index=True)
    present = {keys.names[place]: place for place in places.tolist()}
    positions = None
    if "latitude" in about and present:
        positions = np.array([about[role][rows][firsts] for role in ("latitude", "longitude")])
    is_by_point = options.point and positions is not None and options.station
    if "" not in present and not keys.are_parts and not is_by_point:
        chosen = named_stations.choose(present, options, reading)
        if present:
            reading.notes.append(f"the station column names {some_of(list(present), 12)}")
        return {present[name]: station for name, station in chosen.items()}
    station = options.station or keys.whole or station_in_name(file_name)
    named = (
        points.name_parts(station, list(present), positions, options, reading) if present else {}
    )
    return {int(places[at]): name for at, name in named.items()}
