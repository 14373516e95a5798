"""What NDBC's products with named columns share: units, codes for missing, and sections."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from wavedb.errors import UnreadableFile
from wavedb.ingest.inputs.text import Lines
from wavedb.ingest.layout import (
    Floats,
    InputFile,
    Reading,
    ReadOptions,
    Series,
    Standing,
    Times,
    Use,
)
from wavedb.ingest.readers.ndbc import headers
from wavedb.variables import BY_COLUMN, FOOT_M

DEGREES = ("degt", "deg")
SECONDS = ("sec", "s")


@dataclass(frozen=True)
class Field:
    """Where an NDBC column goes, its code for missing, and the spellings of its unit."""

    column: str
    missing: float
    units: tuple[str, ...]


def below_units(
    lines: Lines,
    span: range,
    header: headers.Header,
    names: Sequence[str],
    fields: Mapping[str, Field],
) -> range:
    """`span` without its units line, if any. One that shows converted values refuses the file."""
    units = header.splitter.split(lines[span.start].lstrip("# ")) if span else []
    if [unit.lower().lstrip("#") for unit in units[:2]] != ["yr", "mo"]:
        return span
    units = units[header.time_width :]
    if len(units) == len(names):
        for name, unit in zip(names, units, strict=True):
            if name in fields and unit.lower() not in (*fields[name].units, "", "-"):
                raise UnreadableFile(
                    f"{name} is in {unit[:20]!r}, not in NDBC's unit {fields[name].units[0]}; "
                    "load the file as NDBC publishes it"
                )
    return span[1:]


def to_values(
    names: Sequence[str], columns: Floats, fields: Mapping[str, Field]
) -> dict[str, Floats]:
    """The columns that `fields` knows and that hold anything, in SI units, NaN where missing."""
    values = {}
    for name, numbers in zip(names, columns, strict=True):
        if field := fields.get(name):
            numbers[numbers == field.missing] = np.nan
            if BY_COLUMN[field.column].kind == "direction":
                numbers[numbers == 360] = 0
            values[field.column] = numbers
    if "wind_dir_deg" in values and "wind_speed_ms" in values:
        values["wind_dir_deg"][values["wind_speed_ms"] == 0] = np.nan
    if "water_level_m" in values:
        values["water_level_m"] = np.round(values["water_level_m"] * FOOT_M, 4)
    return {column: numbers for column, numbers in values.items() if not np.isnan(numbers).all()}


def among(fields: Mapping[str, Field], names: Iterable[Iterable[str]]) -> dict[str, Field]:
    """The fields that any of these headers has."""
    return {name: fields[name] for header in names for name in header if name in fields}


def add_series(
    reading: Reading,
    parts: list[tuple[Times, dict[str, Floats]]],
    fields: Mapping[str, Field],
    file: InputFile,
    options: ReadOptions,
) -> None:
    """Add the rows of all sections, as one station's series. `fields` are those in its headers."""
    reading.uses += [Use(field.column, name, field.units[0]) for name, field in fields.items()]
    if reading.standing is Standing.ARCHIVE:
        reading.reviewed = frozenset(field.column for field in fields.values())
    if any(len(times) for times, _ in parts):
        reading.series.append(_join(headers.choose_station(file, options, reading.warnings), parts))


def _join(station: str, parts: list[tuple[Times, dict[str, Floats]]]) -> Series:
    if len(parts) == 1:
        return Series(station, *parts[0])
    columns = dict.fromkeys(column for _, values in parts for column in values)
    joined = {
        column: np.concatenate(
            [values.get(column, np.full(len(times), np.nan)) for times, values in parts]
        )
        for column in columns
    }
    return Series(station, np.concatenate([times for times, _ in parts]), joined)
