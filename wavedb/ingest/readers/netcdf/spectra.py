"""Frequency spectra, given as such or summed over direction."""

import re
from collections.abc import Sequence

import numpy as np

from wavedb.ingest.layout import Floats, Spectra
from wavedb.ingest.readers.common.bands import band_widths
from wavedb.ingest.readers.netcdf import flags
from wavedb.ingest.readers.netcdf.columns import HERTZ, Column, measured
from wavedb.ingest.readers.netcdf.fields import Field, find
from wavedb.ingest.readers.netcdf.places import time_dimension
from wavedb.ingest.readers.netcdf.series import Station
from wavedb.ingest.readers.netcdf.times import clock_of

_STANDARD_NAME = re.compile(r"sea_surface_wave_(directional_)?variance_spectral_density")
_NAMES = ("spectral_wave_density", "waveenergydensity", "efth", "ef", "vspec1d", "c11")
_DENSITY_UNIT = re.compile(r"(?:m2|mm)(?:s|/hz|hz-1)(?:/(rad|deg)|(rad|deg)-1)?")
_VALUES_PER_BLOCK = 2_000_000
# A model adds a tail above its last band to Hs, so the two never agree exactly.
_AGREEMENT, _SHARE_AGREEING = 0.1, 0.9


def spectral_fields(fields: Sequence[Field], clocks: Sequence[Field]) -> list[Field]:
    """The variables that hold spectra, those without directions first."""
    found = [
        field
        for field in fields
        if (_STANDARD_NAME.fullmatch(field.standard_name) or field.name.lower() in _NAMES)
        and field.is_numeric
        and len(field.dimensions) > 1
        and clock_of(field, clocks)
    ]
    return sorted(found, key=lambda field: len(field.dimensions))


def read_spectra(station: Station, field: Field, heights: Column | None) -> Spectra | None:
    """The spectra in m²/Hz, or None and a note on why they are left out."""
    clock, notes = station.clock(field), station.reading.notes
    along = time_dimension(clock)
    left = [name for name in field.dimensions if name not in (along, *station.place.index)]
    axes = [find(station.fields, name) for name in left if field.sizes[name] > 1]
    bands = [axis for axis in axes if axis and axis.says("units").lower() in HERTZ]
    sectors = [axis for axis in axes if axis and axis.says("units").lower().startswith("deg")]
    unit = _DENSITY_UNIT.fullmatch(_plain(field.says("units")))
    per_angle = unit and (unit[1] or unit[2])
    is_known = len(bands) == 1 and len(axes) == 1 + len(sectors) == 1 + bool(per_angle)
    if not (unit and is_known and bands[0].dimensions == (bands[0].path,)):
        station.reading.warnings.append(
            f"the spectra in {field.path} are left out: they are not in m²/Hz on one list of "
            "frequencies in Hz"
        )
        return None

    frequencies, widths = _bands(station.fields, bands[0])
    order = [along, bands[0].path, *(name for name in left if name != bands[0].path)]
    densities = _summed(station, field, order)
    if sectors:
        steps = np.diff(np.sort(sectors[0].numbers({}) % 360))
        densities *= np.median(np.radians(steps) if per_angle == "rad" else steps)
    is_beside = heights is not None and station.clock(heights.field) is clock
    agrees = _agrees(densities, widths, heights.values) if heights and is_beside else None
    if sectors and not agrees:
        notes.append(
            f"the directional spectra in {field.path} are left out: "
            + ("there is no Hs to check them by" if agrees is None else "they do not give its Hs")
        )
        return None
    if agrees is False:
        station.reading.warnings.append(
            f"the spectra in {field.path} do not give the file's own Hs; check their unit"
        )
    stamps, own, bad_time, _ = station.times_on(clock)
    densities[bad_time] = np.nan
    kept = own & ~np.isnat(stamps)
    station.used.add(field)
    summed = ", summed over direction and checked against Hs" if sectors else ""
    station.reading.use("spectra", field.path, f"{len(widths)} bands{summed}")
    return Spectra(station.station_id, stamps[kept], frequencies, widths, densities[kept])


def _plain(unit: str) -> str:
    unit = re.sub(r"[\s*^().]", "", unit.lower().replace("²", "2"))
    for word, symbol in (
        ("met(er|re)s?", "m"),
        ("sec(ond)?s?", "s"),
        ("hertz", "hz"),
        ("radians?", "rad"),
        ("degrees?", "deg"),
    ):
        unit = re.sub(word, symbol, unit)
    return unit


def _bands(fields: Sequence[Field], axis: Field) -> tuple[Floats, Floats]:
    """The file's own widths or bounds, or else those that its centres imply."""
    centres = axis.numbers({})
    implied = band_widths(centres)
    # Stated widths go first: a difference of float32 bounds is less exact.
    for field in sorted(fields, key=lambda field: len(field.dimensions)):
        if field.dimensions == axis.dimensions and re.search("band_?width", field.name.lower()):
            widths = field.numbers({})
        elif field.name == axis.says("bounds") and list(field.sizes.values()) == [len(centres), 2]:
            widths = np.abs(np.diff(field.numbers({}))).ravel().round(9)
        else:
            continue
        if (widths > 0).all():
            return centres, widths
    return implied


def _summed(station: Station, field: Field, order: list[str]) -> Floats:
    """By time and band, summed over other axes. One with a gap or a failed flag is all NaN."""
    along = order[0]
    # A flag without time marks a band for good, as CDIP's does beyond the hull's response.
    marks = [flag for flag in flags.flags_of(field, station.fields) if along in flag.dimensions]
    step = max(1, _VALUES_PER_BLOCK // int(np.prod([field.sizes[name] for name in order[1:]])))
    blocks = []
    for start in range(0, field.sizes[along], step):
        index = {**station.place.index, along: slice(start, start + step)}
        values = measured(field, index, order, station.options)
        failed, _ = station.verdicts(marks, index, order, ~np.isnan(values))
        values[failed | (values < 0)] = np.nan
        blocks.append(values.sum(axis=tuple(range(2, len(order)))))
    densities = np.concatenate(blocks)
    densities[np.isnan(densities).any(axis=1)] = np.nan
    return densities


def _agrees(densities: Floats, widths: Floats, heights: Floats) -> bool | None:
    """Whether 4 √m0 is within 10% of Hs at >= 90% of the times with Hs > 0.3 m; None if none."""
    derived = 4 * np.sqrt(densities @ widths)
    both = (heights > 0.3) & ~np.isnan(derived)
    if not both.any():
        return None
    return bool((np.abs(derived[both] / heights[both] - 1) <= _AGREEMENT).mean() >= _SHARE_AGREEING)
