"""From a table's header and lines to series, spectra and storm lists."""

import re

import numpy as np
from numpy.typing import NDArray

from wavedb.errors import UnreadableFile
from wavedb.ingest.inputs.text import Lines
from wavedb.ingest.layout import Floats, Reading, ReadOptions, Series, Spectra, StormList, Times
from wavedb.ingest.readers.common import named_stations
from wavedb.ingest.readers.common.partitions import with_totals
from wavedb.ingest.readers.ndbc import headers
from wavedb.ingest.readers.table import facts, headings, long_form, providers, spectra
from wavedb.ingest.readers.table.flags import read_flags
from wavedb.ingest.readers.table.header import Header, fit, is_data
from wavedb.ingest.readers.table.plan import Plan, list_names, make_plan
from wavedb.ingest.readers.table.summaries import reject_summaries
from wavedb.ingest.readers.table.text_columns import Cells, distinct
from wavedb.ingest.readers.table.times import read_times
from wavedb.ingest.readers.table.values import read_values
from wavedb.variables import BY_COLUMN

_OF_STORMS = ("hs_m", "tp_s", "wave_dir_deg", "wave_dir_shore_deg", "duration")
_WAVE_DIRECTIONS = ("wave_dir_deg", "sea_dir_deg", "swell_dir_deg")
_MOST_STATIONS = 2_000
_UNIT_CODES = re.compile(r"\W*units?(\W+\d+)+\W*", re.IGNORECASE)  # as MIKE writes them


def assemble(
    lines: Lines, header: Header, name: str, options: ReadOptions, *, ragged: bool
) -> Reading:
    """Read one table. In a `ragged` one, empty cells at a row's end are not written."""
    is_list = options.list_years is not None
    reading = Reading("storm-list" if is_list else "table")
    sample = _first_rows(lines, header, ragged)
    header, cells = long_form.widen(lines, header, ragged=ragged) or (header, None)
    plan = make_plan(header, sample, options, reading)
    bands = None if is_list else spectra.find_bands(plan.columns)
    _check_roles(plan, bands is not None, options, reading)
    _warn_of_unit_codes(lines, header, options, reading)
    places = plan.places() | (bands.places() if bands else set())
    cells = cells or Cells(lines, header, places, ragged=ragged)
    if not cells.kept.any():
        reading.rejected = cells.rejected()
        return reading

    names, stations = _stations(cells, plan)
    times = read_times(cells, plan, stations, options, reading)
    values = read_values(cells, plan, options, reading)
    band_sets = spectra.read_spectra(cells, bands, options, reading) if bands else []
    positions = facts.read_positions(cells, plan, reading)
    about = positions | {
        role: values.pop(role) for role in ("depth", "anemometer") if role in values
    }
    toward = _toward(plan, values)
    if plan.provider is not providers.WAVEDB:
        values = with_totals(values)
    failed, suspect = read_flags(cells, plan, [v for v in values if v in BY_COLUMN], reading)
    if is_list:
        cells.reject(np.isnan(values["hs_m"]), "the storm has no height")
        cells.reject(failed.get("hs_m", ~cells.kept), "the provider flags the height as bad")
        reject_summaries(cells, times, values["hs_m"], reading)
        for role in toward.intersection(values):  # a storm list cannot carry the mark to loading
            if options.directions.get("waves") is None:
                values[role] = (values[role] + 180) % 360
    for place, station in _wanted(names, stations, cells, name, options, reading).items():
        rows = cells.kept & (stations == place)
        own = {r: v[rows] for r, v in values.items() if not np.isnan(v[rows]).all()}
        facts.require_one_place(times[rows], positions, rows)
        if options.list_years is not None:
            reading.storm_lists.append(_storm_list(station, options.list_years, times[rows], own))
        elif own or not bands:
            _require_time_of_day(times[rows], plan)
            marks = (
                {r: m[rows] for r, m in kind.items() if r in own} for kind in (failed, suspect)
            )
            reading.series.append(
                Series(
                    station, times[rows], own, next(marks), next(marks), toward.intersection(own)
                )
            )
        for in_set, centres, widths, densities in band_sets:
            if "hs_m" in failed:
                densities[failed["hs_m"][in_set]] = np.nan
            chosen = densities[rows[in_set]]
            reading.spectra.append(Spectra(station, times[rows & in_set], centres, widths, chosen))
        known = {role: column[rows] for role, column in about.items()}
        facts.warn_if_moved(station, known, reading)
        if found := facts.station_facts(station, times[rows], known, plan):
            reading.facts.append(found)
    reading.rejected = cells.rejected()
    if unused := [
        column for column in plan.columns if not (column.place in places or column.is_explained)
    ]:
        reading.notes.append(f"left out {list_names(unused)}")
    return reading


def _first_rows(lines: Lines, header: Header, ragged: bool) -> list[list[str]]:
    span = range(header.first_row, min(len(lines), header.first_row + 100))
    rows = (header.split(lines[index]) for index in span if is_data(lines[index], header.split))
    return [[cell.strip() for cell in row] for row in rows if ragged or fit(row, len(header.names))]


def _warn_of_unit_codes(
    lines: Lines, header: Header, options: ReadOptions, reading: Reading
) -> None:
    below = range(header.first_row, min(len(lines), header.first_row + 3))
    if "hs_m" not in options.units and any(_UNIT_CODES.fullmatch(lines[row]) for row in below):
        reading.warnings.append(
            "the row of numeric unit codes is not read, so the units are unchecked; "
            "confirm them with --unit, such as --unit hs=m or --unit hs=ft"
        )


def _require_time_of_day(times: Times, plan: Plan) -> None:
    """Rows of one day would overwrite one another if the column of hours were not found."""
    days = times.astype("datetime64[D]")
    repeats = 1 < len(np.unique(days)) <= len(days) / 2 and len(np.unique(times - days)) == 1
    if repeats and "parameter" not in plan.roles:
        raise UnreadableFile(
            "the rows of a day all have one time; "
            f"give --column time=DATE,HOUR from {plan.listing()}"
        )


def _check_roles(plan: Plan, has_bands: bool, options: ReadOptions, reading: Reading) -> None:
    has_height = "hs_m" in plan.roles or plan.roles.keys() >= {"sea_hs_m", "swell_hs_m"}
    has_values = has_bands or plan.roles.keys() & {*BY_COLUMN, "eastward"}
    remedy = f"among {plan.listing()}; name it with --column hs=NAME"
    if not has_height and (options.list_years is not None or not has_values):
        raise UnreadableFile(f"no column is known as the significant wave height, {remedy}")
    if not has_height and not has_bands:
        reading.warnings.append(f"no column is known as the significant wave height, {remedy}")
    for role in options.units.keys() - plan.roles.keys() - {"time"}:
        if role != "wind_speed_ms" or "eastward" not in plan.roles:
            reading.warnings.append(f"--unit for {role} is not used: no column is read as that")


def _stations(cells: Cells, plan: Plan) -> tuple[list[str], NDArray[np.intp]]:
    """The stations that the rows name, and each row's place among them."""
    if "station" not in plan.roles:
        return [""], np.zeros(len(cells.kept), np.intp)
    column = plan.roles["station"]
    names, places = distinct(cells.columns[column.place])
    if len(names) > _MOST_STATIONS:
        raise UnreadableFile(
            f"{column.name!r} names over {_MOST_STATIONS:,} stations; "
            "give the right column with --column station=NAME, or rename this one"
        )
    if names[0] == "" and len(names) > 1:
        cells.reject(places == 0, "the station is empty")
    return names, places


def _wanted(
    names: list[str],
    stations: NDArray[np.intp],
    cells: Cells,
    file_name: str,
    options: ReadOptions,
    reading: Reading,
) -> dict[int, str]:
    """The id to load each station of the file as, by its place in `names`."""
    present = {names[place]: place for place in np.unique(stations[cells.kept]).tolist()}
    if "" not in present:
        chosen = named_stations.choose(present, options, reading)
        if present:
            reading.notes.append(f"the station column names {', '.join(list(present)[:12])}")
        return {present[name]: station for name, station in chosen.items()}
    station = (options.station or "").strip() or headers.station_in_name(file_name)
    if not station:
        raise UnreadableFile("the table does not say which station it is of; give --station")
    return {present[""]: station}


def _toward(plan: Plan, values: dict[str, Floats]) -> frozenset[str]:
    toward = set()
    for role in values.keys() & plan.roles.keys() & {*_WAVE_DIRECTIONS, "wind_dir_deg"}:
        column = plan.roles[role]
        by_custom = plan.provider.waves_toward and role in _WAVE_DIRECTIONS
        if column.heading.toward or headings.says_toward(column.unit_cell) or by_custom:
            toward.add(role)
    if "wave_dir_deg" not in plan.roles and toward & set(_WAVE_DIRECTIONS):
        toward.add("wave_dir_deg")  # it will be that of the higher part
    return frozenset(toward)


def _storm_list(station: str, years: float, times: Times, values: dict[str, Floats]) -> StormList:
    peaks, highest = values["hs_m"], BY_COLUMN["hs_m"].highest
    if len(odd := peaks[(peaks <= 0) | (peaks > highest)]):
        raise UnreadableFile(
            f"a storm peak of {odd[0]:g} m is not plausible (above 0, at most {highest:g} m); "
            "correct it, or give the unit, such as --unit hs=cm or --unit hs=ft"
        )
    kept = {
        role.replace("duration", "duration_h"): values[role]
        for role in _OF_STORMS
        if role in values
    }
    return StormList(station, years, times, kept)
