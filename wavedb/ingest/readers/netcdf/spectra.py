"""Spectra of one dimension or two, with their directions."""

import re
from collections.abc import Sequence

import numpy as np

from wavedb.ingest.layout import Floats, Moments, Spectra
from wavedb.ingest.readers.common.directions import as_from, turned
from wavedb.ingest.readers.common.moments import of_directions, of_named
from wavedb.ingest.readers.netcdf import flags
from wavedb.ingest.readers.netcdf.axes import Axes, find_axes, in_degrees, sense_of
from wavedb.ingest.readers.netcdf.columns import Column, is_of_bands, measured
from wavedb.ingest.readers.netcdf.fields import Field
from wavedb.ingest.readers.netcdf.meanings import is_magnetic
from wavedb.ingest.readers.netcdf.places import time_dimension
from wavedb.ingest.readers.netcdf.series import Station
from wavedb.ingest.readers.netcdf.times import clock_of

_STANDARD_NAME = re.compile(r"sea_surface_wave_(directional_)?variance_spectral_density")
_NAMES = (
    "spectral_wave_density",
    "waveenergydensity",
    "efth",
    "ef",
    "vspec1d",
    "c11",
    "d2fd",
    "spec",
    "density",
    "energy",
    "vden",
    "variance_density",
    "variancedensity",
    "spectrum",
)
_MOMENT_NAMES = {
    "alpha1": "alpha1 mean_wave_dir wavemeandirection theta1 th1m dmf sswd",
    "alpha2": "alpha2 principal_wave_dir theta2 th2m",
    "spread": "stheta1 sth1m dsprf wavespread",
    **{name: f"{name} wave_spectrum_{name}" for name in ("r1", "r2")},
    **{name: f"{name} wave{name}value" for name in ("a1", "b1", "a2", "b2")},
}
_VALUES_PER_BLOCK = 2_000_000
# A model adds a tail above its last band to Hs, so the two never agree exactly.
_AGREEMENT, _SHARE_AGREEING = 0.1, 0.9


def spectral_fields(fields: Sequence[Field], clocks: Sequence[Field]) -> list[Field]:
    """The variables that hold spectra, those with directions first."""
    found = [
        field
        for field in fields
        if (_STANDARD_NAME.fullmatch(field.standard_name) or field.name.lower() in _NAMES)
        and field.is_numeric
        and len(field.dimensions) > 1
        and clock_of(field, clocks)
        and any(is_of_bands(name, fields) for name in field.dimensions)
    ]
    return sorted(found, key=lambda field: -len(field.dimensions))


def add_spectra(station: Station, field: Field, columns: dict[str, Column]) -> bool:
    """Add the spectra in m²/Hz and their directions, or a warning on why they are left out."""
    clock, reading = station.clock(field), station.reading
    axes = find_axes(field, station, time_dimension(clock))
    if isinstance(axes, str):
        reading.warnings.append(f"the spectra in {field.path} are left out: {axes}")
        return False
    beside = {c: one.values for c, one in columns.items() if station.clock(one.field) is clock}
    densities, moments = _integrated(station, field, axes)
    if "hs_m" in beside:
        fitting = (
            f
            for f in axes.factors
            if _agrees(f * densities, axes.widths, beside["hs_m"]) is not False
        )
        factor = next(fitting, None)
    else:
        factor = axes.factors[0] if len(axes.factors) == 1 else None
    if factor is None and axes.directions is not None:
        cause = "they do not give its Hs" if "hs_m" in beside else "their unit names no angle"
        reading.warnings.append(f"the directional spectra in {field.path} are left out: {cause}")
        return False
    if factor is None:
        reading.warnings.append(
            f"the spectra in {field.path} do not give the file's own Hs; check their unit"
        )
    stamps, own, bad_time, _ = station.times_on(clock)
    densities[bad_time] = np.nan
    densities *= factor or axes.factors[0]
    kept = own & ~np.isnat(stamps)
    if np.isnan(densities[kept]).all() and not columns:
        return False
    station.used.add(field)
    reading.spectra.append(
        Spectra(station.station_id, stamps[kept], axes.frequencies, axes.widths, densities[kept])
    )
    if not moments:
        moments, axes = _moments_beside(station, field, axes)
    if "alpha1" in moments:
        _check_sense(station, field, axes, moments, beside)
        values = {name: values[kept] for name, values in moments.items()}
        reading.moments.append(
            Moments(
                station.station_id,
                stamps[kept],
                axes.frequencies,
                values,
                axes.read_as or "from",
                axes.is_magnetic,
            )
        )
    directed = ", with their directions" * ("alpha1" in moments)
    reading.use("spectra", field.path, f"{len(axes.widths)} bands{directed}")
    return True


def _moments_beside(station: Station, field: Field, axes: Axes) -> tuple[dict[str, Floats], Axes]:
    """From the variables on the same axes as a spectrum of one dimension, with their convention."""
    given = {}
    for other in station.fields:
        name = next(
            (n for n, names in _MOMENT_NAMES.items() if other.name.lower() in names.split()), None
        )
        is_usable = not is_magnetic(other) or station.options.declination_deg is not None
        if name and other.dimensions == field.dimensions and is_usable:
            values = in_degrees(other, other.numbers(station.place.index, axes.order))
            given[name] = values.reshape(values.shape[:2])
            if name == "alpha1":
                axes = axes._replace(
                    read_as=sense_of(other, station) or "from", is_magnetic=is_magnetic(other)
                )
            station.used.add(other)
    moments = of_named(given, is_cartesian=None)
    for name in moments.keys() & {"alpha1", "alpha2"}:
        moments[name] = as_from(moments[name], axes.read_as or "from")
    return moments, axes


def _check_sense(
    station: Station,
    field: Field,
    axes: Axes,
    moments: dict[str, Floats],
    beside: dict[str, Floats],
) -> None:
    """Where the file does not say which way its directions point, its wind may."""
    if axes.read_as:
        return
    shortest = moments["alpha1"][:, axes.frequencies > 0.25]
    wind = beside.get("wind_dir_deg", np.full(len(shortest), np.nan))[:, np.newaxis]
    along = np.nansum(np.cos(np.radians(shortest - wind))) / max(shortest.size, 1)
    if along < -0.5:
        moments["alpha1"] = turned(moments["alpha1"], 180)
        station.reading.notes.append(
            f'{field.path} is read as "toward", since its short waves oppose the wind'
        )
    elif along < 0.5:
        station.reading.warnings.append(
            f'{field.path} does not say whether its directions are "from" or "toward", and is read '
            'as "from"; otherwise give --direction waves=toward'
        )


def _integrated(station: Station, field: Field, axes: Axes) -> tuple[Floats, dict[str, Floats]]:
    """By time and band, with the moments of any directions. One with a gap or failed is all NaN."""
    order, along = axes.order, axes.order[0]
    # A flag without time marks a band for good, as CDIP's does beyond the hull's response.
    marks = [flag for flag in flags.flags_of(field, station.fields) if along in flag.dimensions]
    step = max(1, _VALUES_PER_BLOCK // int(np.prod([field.sizes[name] for name in order[1:]])))
    blocks: list[tuple[Floats, dict[str, Floats]]] = []
    for start in range(0, field.sizes[along], step):
        index = {**station.place.index, along: slice(start, start + step)}
        values = measured(field, index, order, station.options)
        failed, _ = station.verdicts(marks, index, order, ~np.isnan(values))
        values = np.where(failed, np.nan, values).reshape(len(values), len(axes.widths), -1)
        if axes.is_logarithmic:  # ERA5 leaves out the bins that have no energy
            is_sea = ~np.isnan(values).all(axis=(1, 2), keepdims=True)
            values = np.where(is_sea, np.nan_to_num(10 ** np.minimum(values, 9)), np.nan)
        values[values < 0] = np.nan
        blocks.append(
            of_directions(values, axes.directions)
            if axes.directions is not None
            else (values[..., 0], {})
        )
    densities = np.concatenate([block[0] for block in blocks])
    densities[np.isnan(densities).any(axis=1)] = np.nan
    return densities, {n: np.concatenate([own[n] for _, own in blocks]) for n in blocks[0][1]}


def _agrees(densities: Floats, widths: Floats, heights: Floats) -> bool | None:
    """Whether 4 √m0 is within 10% of Hs at >= 90% of the times with Hs > 0.3 m; None if none."""
    derived = 4 * np.sqrt(densities @ widths)
    both = (heights > 0.3) & ~np.isnan(derived)
    if not both.any():
        return None
    return bool((np.abs(derived[both] / heights[both] - 1) <= _AGREEMENT).mean() >= _SHARE_AGREEING)
