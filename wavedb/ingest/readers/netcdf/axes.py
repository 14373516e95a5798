"""The frequencies and directions of a variable of spectra, and its unit."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wavedb.ingest.layout import Floats
from wavedb.ingest.readers.common import units
from wavedb.ingest.readers.common.bands import band_widths
from wavedb.ingest.readers.common.directions import as_from
from wavedb.ingest.readers.netcdf.columns import is_of_bands
from wavedb.ingest.readers.netcdf.fields import Field, find
from wavedb.ingest.readers.netcdf.meanings import is_magnetic, is_toward, states_sense
from wavedb.ingest.readers.netcdf.series import Station
from wavedb.variables import SEA_WEIGHT

_ERA5_FIRST_HZ, _ERA5_RATIO = 0.03453, 1.1
_PER_DEGREE = {"rad": math.pi / 180, "deg": 1.0}


def _plain(unit: str) -> str:
    unit = re.sub(r"[\s*^().]", "", unit.lower().replace("²", "2"))
    for word, symbol in (
        ("met(er|re)s?", "m"),
        ("sec(ond)?s?", "s"),
        ("hertz", "hz"),
        ("radians?", "rad"),
        ("degr(ees?)?", "deg"),
    ):
        unit = re.sub(word, symbol, unit)
    return unit


def _bands(fields: Sequence[Field], axis: Field, to_hz: float) -> tuple[Floats, Floats]:
    """The file's own widths or bounds, or else those that its centres imply."""
    centres = axis.numbers({}) * to_hz
    rising = slice(None, None, -1 if centres[0] > centres[-1] else 1)
    implied = band_widths(centres[rising])
    # Stated widths go first: a difference of float32 bounds is less exact.
    for field in sorted(fields, key=lambda field: len(field.dimensions)):
        if field.dimensions == axis.dimensions and re.search("band_?width", field.name.lower()):
            widths = field.numbers({})
        elif field.name == axis.says("bounds") and list(field.sizes.values()) == [len(centres), 2]:
            widths = np.abs(np.diff(field.numbers({}))).ravel().round(9)
        else:
            continue
        if (widths > 0).all():
            return centres, widths * to_hz
    return implied[0][rising], implied[1][rising]


# Over the frequency in radians a second, the unit has one angle more.
_DENSITY_UNIT = re.compile(
    r"(?P<size>c?m2|mm|j/m2|jm-2)(?:s|/hz|hz-1)(?:/?rad(?:-1)?(?=/?(?:rad|deg)))?"
    r"(?:/?(?P<angle>rad|deg)(?:-[12]|2)?)?"
)
_IN_M2 = {"cm2": 1e-4, **dict.fromkeys(("j/m2", "jm-2"), 1 / SEA_WEIGHT)}


class Axes(NamedTuple):
    """`order` has the dimensions: time, bands, any directions, then those of one element.

    One of `factors` brings the values to m²/Hz, and to a degree; several where no angle is named.
    """

    order: list[str]
    frequencies: Floats
    widths: Floats
    factors: list[float]
    directions: Floats | None = None
    read_as: str | None = "from"  # None where nothing says
    is_magnetic: bool = False
    is_logarithmic: bool = False


def find_axes(field: Field, station: Station, along: str) -> Axes | str:
    """The axes, or why they are not understood. Directions are "from", in degrees."""
    left = [name for name in field.dimensions if name not in (along, *station.place.index)]
    left.sort(key=lambda name: (field.sizes[name] == 1, not is_of_bands(name, station.fields)))
    axes = [_coordinate(station.fields, name) for name in left if field.sizes[name] > 1]
    unit = _DENSITY_UNIT.fullmatch(_plain(field.says("units")))
    bands, sectors = (*axes, None, None)[:2]
    if not (unit and bands and all(axes) and len(axes) <= 2):
        return "they are not in m²/Hz, on one list of frequencies and at most one of directions"
    order = [along, *left]
    if field.name == "d2fd" and sectors:
        return _of_era5(order, bands.numbers({}), sectors.numbers({}))
    if not units.knows(in_unit := bands.says("units") or "Hz", "frequency"):
        return f"their frequencies are in {in_unit[:20]!r}"
    to_hz = float(units.to_si(np.ones(1), in_unit, "frequency")[0])
    frequencies, widths = _bands(station.fields, bands, to_hz)
    size = _IN_M2.get(unit["size"], 1) / to_hz
    if sectors is None:
        return Axes(order, frequencies, widths, [size])
    if is_magnetic(sectors) and station.options.declination_deg is None:
        return "their directions are from magnetic north; give the site's --declination DEG"
    stating = next((one for one in (sectors, field) if states_sense(one)), None)
    sense = sense_of(stating, station)
    directions = as_from(in_degrees(sectors, sectors.numbers({})) % 360, sense or "from")
    # With no angle named, the values may also be each sector's share.
    factors = [*_PER_DEGREE.values(), len(directions) / 360]
    if unit["angle"] and (to_hz == 1 or re.search("rad.*(rad|deg)|rad-?2", unit[0])):
        factors = [_PER_DEGREE[unit["angle"]]]
    factors = [size * factor for factor in factors]
    return Axes(order, frequencies, widths, factors, directions, sense, is_magnetic(sectors))


def sense_of(field: Field | None, station: Station) -> str | None:
    """Which way the directions point, if the user or the file says."""
    if given := station.options.directions.get("waves"):
        return given
    if field is None or not states_sense(field):
        return None
    return "toward" if is_toward(field, station.reading.warnings) else "from"


def in_degrees(field: Field, angles: Floats) -> Floats:
    return np.degrees(angles) if field.says("units").lower().startswith("rad") else angles


def _coordinate(fields: Sequence[Field], dimension: str) -> Field | None:
    along = [field for field in fields if field.dimensions == (dimension,) and field.is_numeric]
    return find(along, dimension) or next(iter(along), None)


def _of_era5(order: list[str], bands: Floats, sectors: Floats) -> Axes | str:
    """ECMWF numbers its bands and sectors, and stores the logarithm of the density per radian."""
    if len(sectors) not in (24, 36) or bands.min() < 1:
        return "they lack some of ECMWF's directions; download them all"
    toward = (sectors - 0.5) * 360 / len(sectors)
    frequencies, widths = band_widths(_ERA5_FIRST_HZ * _ERA5_RATIO ** (bands - 1))
    return Axes(
        order,
        frequencies,
        widths,
        [_PER_DEGREE["rad"]],
        toward + 180,
        "toward",
        is_logarithmic=True,
    )
