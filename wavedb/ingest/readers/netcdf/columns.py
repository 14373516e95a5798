"""Choosing the variable for each column, and reading it at one place."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from wavedb.errors import UnreadableFile
from wavedb.ingest.layout import Floats, Mask, Reading, ReadOptions
from wavedb.ingest.readers.common import units
from wavedb.ingest.readers.netcdf import flags
from wavedb.ingest.readers.netcdf.fields import Field, Index, find, named_by_user
from wavedb.ingest.readers.netcdf.meanings import (
    EAST_WIND,
    NORTH_WIND,
    PEAK_FREQUENCY,
    Meaning,
    meaning_of,
)
from wavedb.ingest.readers.netcdf.times import clock_of
from wavedb.variables import BY_COLUMN

HERTZ = ("hz", "hertz", "s-1", "1/s", "s^-1", "s**-1")
USUAL_WIND_HEIGHT_M = 10

_LAYER = re.compile(r"expver|dep(th|h)\w*|height\w*|alt(itude)?|z|zlev|lev(el)?")
_HEIGHT_IN_WORDS = re.compile(
    r"(?<![\d.])(\d+(?:\.\d+)?)[ -]?(?:m|metres?|meters?)\b(?!\s*(/|s\b))"
)


@dataclass
class Column:
    """A variable's values along time, in SI units. `height_m` is above the sea, if stated."""

    field: Field
    values: Floats
    failed: Mask
    suspect: Mask
    height_m: float | None
    second: Field | None = None  # the northward component, where `field` is the eastward


def kind_of(column: str) -> str:
    """What the column's unit measures."""
    if column in (EAST_WIND, NORTH_WIND):
        return "speed"
    return "frequency" if column == PEAK_FREQUENCY else BY_COLUMN[column].kind


def candidates(
    fields: Sequence[Field], clocks: Sequence[Field], options: ReadOptions, reading: Reading
) -> dict[str, list[tuple[Meaning, Field]]]:
    """For each column, the variables that could fill it, best first."""
    chosen = {
        column: named_by_user(fields, name)
        for column, name in options.columns.items()
        if column in BY_COLUMN
    }
    found = {column: [(Meaning(column, (0, 0, False)), field)] for column, field in chosen.items()}
    for field in chosen.values():
        if not (field.is_numeric and clock_of(field, clocks) and not _is_by_band(field)):
            raise UnreadableFile(f"{field.path} is not a series in time; give another --column")
    for field in fields:
        is_series = field.is_numeric and clock_of(field, clocks) and not _is_by_band(field)
        if not is_series or flags.is_flag(field) or field in chosen.values():
            continue
        meaning = meaning_of(field, fields)
        if meaning is None or meaning.column in chosen:
            continue
        unit, kind = _unit(field, meaning.column, options), kind_of(meaning.column)
        if kind == "frequency":
            fits = unit.lower() in HERTZ
        else:
            # Without a unit, Pa cannot be told from hPa, nor K from °C.
            fits = units.knows(unit, kind) if unit else kind not in ("pressure", "temperature")
        if fits or meaning.column == "hs_m":
            found.setdefault(meaning.column, []).append((meaning, field))
        elif "precipitation" not in field.says("long_name").lower():  # ERA5 calls it tp
            reading.warnings.append(
                f"{field.path} is left out, since {unit[:30]!r} is no known unit of {kind}; "
                "give the right one with --unit"
            )
    return {column: sorted(each, key=lambda one: one[0].rank) for column, each in found.items()}


def layers_of(field: Field, index: Index, along: str) -> list[str] | None:
    """The dimensions left besides time, or None if they are more than depths or ERA5 versions."""
    left = [name for name in field.dimensions if name != along and name not in index]
    several = [name for name in left if field.sizes[name] > 1]
    if len(several) > 1 or not all(_LAYER.fullmatch(n.split("/")[-1].lower()) for n in several):
        return None
    return left


def measured(field: Field, index: Index, order: Sequence[str], options: ReadOptions) -> Floats:
    """The variable's numbers, without those that --missing names."""
    values = field.numbers(index, order)
    for code in options.missing:
        with suppress(ValueError):  # a word, meant for a table in the same load
            values[values == float(code)] = np.nan
    return values


def read_column(
    column: str,
    field: Field,
    fields: Sequence[Field],
    index: Index,
    order: Sequence[str],
    options: ReadOptions,
    reading: Reading,
) -> Column:
    """One value for each time, which is the first axis of `order`."""
    values = measured(field, index, order, options)
    marks = flags.flags_of(field, fields)
    if "flag" in options.columns and (column not in BY_COLUMN or BY_COLUMN[column].is_wave):
        marks.append(named_by_user(fields, options.columns["flag"]))
    failed, suspect = flags.verdicts(marks, index, order, values.shape, reading.warnings)
    beyond = field.beyond_valid_range(values)
    if beyond.any():
        reading.warnings.append(
            f"{beyond.sum():,} values of {field.path} are beyond the valid range that the file "
            "states; they are kept, and marked as failed"
        )
    values = values.reshape(len(values), -1)
    heights = _layer_heights(field, fields, index, order, values.shape)
    layer = _pick_layers(column, field, fields, order, values, heights, reading)
    taken = (np.arange(len(values)), layer)
    present = ~np.isnan(values[taken])
    return Column(
        field,
        _in_si(values[taken], field, column, options, reading),
        (failed | beyond).reshape(values.shape)[taken] & present,
        suspect.reshape(values.shape)[taken] & present,
        _sensor_height(field, heights[taken][present]),
    )


def _is_by_band(field: Field) -> bool:
    return any(re.search("freq|direction", name.lower()) for name in field.dimensions)


def _unit(field: Field, column: str, options: ReadOptions) -> str:
    unit = options.units.get(column) or field.says("units") or field.says("unit")
    if kind_of(column) == "direction" and unit.lower().startswith("deg"):
        return "degree"  # whatever follows is the convention, as in "degree toward"
    return unit


def _in_si(
    values: Floats, field: Field, column: str, options: ReadOptions, reading: Reading
) -> Floats:
    unit, kind = _unit(field, column, options), kind_of(column)
    if kind == "frequency":
        return values
    if unit:
        values = units.to_si(values, unit, kind)
    else:
        reading.warnings.append(f"{field.path} has no unit, and is taken as SI; else give --unit")
    if kind == "direction":
        # Some models write directions from -180 to 180. A lone negative number is a fault.
        is_signed = not (np.abs(values) > 180).any() and len(np.unique(values[values < 0])) > 2
        values = np.where(is_signed & (values < 0), np.round(values + 360, 10), values)
        values[values == 360] = 0
    return values


def _layer_heights(
    field: Field,
    fields: Sequence[Field],
    index: Index,
    order: Sequence[str],
    shape: tuple[int, ...],
) -> Floats:
    """The height above the sea of each time and layer; NaN where the file gives none."""
    names = [*order[1:], *field.says("coordinates").split(), "DEPH"]
    for name in names:
        level = find(fields, name)
        if not level or not level.is_numeric or not set(level.dimensions) <= set(field.dimensions):
            continue
        if _LAYER.fullmatch(level.name.lower()) and units.knows(level.says("units"), "level"):
            numbers = units.to_si(level.numbers(index, order), level.says("units"), "level")
            is_depth = level.says("positive") == "down" or level.name.lower().startswith("dep")
            return np.broadcast_to(numbers.reshape(len(numbers), -1), shape) * (1 - 2 * is_depth)
    return np.full(shape, np.nan)


def _pick_layers(
    column: str,
    field: Field,
    fields: Sequence[Field],
    order: Sequence[str],
    values: Floats,
    heights: Floats,
    reading: Reading,
) -> np.typing.NDArray[np.intp]:
    """For each time, the layer to read."""
    present = ~np.isnan(values)
    if "expver" in order and (versions := find(fields, "expver")):
        # Final ERA5 is version 1; preliminary values, version 5, only fill its gaps.
        preferred = np.argsort(versions.numbers({}))
        return np.asarray(preferred[present[:, preferred].argmax(axis=1)])
    if (present.sum(axis=1) <= 1).all():
        return np.asarray(present.argmax(axis=1))
    # Several sensors at once: keep to one, since heights must not mix.
    is_wind = column.startswith(("wind", "gust")) or column in (EAST_WIND, NORTH_WIND)
    off = np.nan_to_num(np.abs(heights - is_wind * USUAL_WIND_HEIGHT_M), nan=1e9)
    layer = int(np.where(present, off, np.inf).min(axis=0).argmin())
    reading.notes.append(f"{field.path} has values on several levels: level {layer + 1} is read")
    return np.full(len(values), layer)


def _sensor_height(field: Field, of_layers: Floats) -> float | None:
    stated = [*field.numbers_in("sensor_height"), *-field.numbers_in("sensor_depth")]
    if len(levels := np.unique(of_layers)) == 1:
        stated.append(levels[0])
    if in_words := _HEIGHT_IN_WORDS.search(field.says("long_name", "description").lower()):
        stated.append(float(in_words[1]))
    if re.fullmatch("(u|v|si)10m?", field.name.lower()):
        stated.append(USUAL_WIND_HEIGHT_M)
    return next((float(height) for height in stated if 0 < height < 500), None)
