"""Directional moments, from the several ways in which files give the directions of spectra."""

from collections.abc import Mapping

import numpy as np

from wavedb.ingest.layout import Floats
from wavedb.ingest.readers.common.directions import unsigned


def of_directions(densities: Floats, from_deg: Floats) -> tuple[Floats, dict[str, Floats]]:
    """Densities per degree, with directions as the last axis: their integral, and the moments."""
    order = np.argsort(from_deg % 360)
    gaps = np.diff(from_deg[order] % 360, append=from_deg[order[0]] % 360 + 360)
    # A model may compute only a sector, whose outer bins are as wide as the others.
    gaps = np.where(gaps > 3 * np.median(gaps), np.median(gaps), gaps)
    widths = np.empty(len(order))
    widths[order] = (gaps + np.roll(gaps, 1)) / 2
    total = densities @ widths
    moments = {}
    for n in (1, 2):
        x, y = (densities @ (widths * f(n * np.radians(from_deg))) for f in (np.cos, np.sin))
        moments[f"alpha{n}"] = np.where(total > 0, np.degrees(np.arctan2(y, x)) / n % 360, np.nan)
        moments[f"r{n}"] = np.hypot(x, y) / np.where(total > 0, total, np.nan)
    return total, moments


def of_named(given: Mapping[str, Floats], *, is_cartesian: bool | None) -> dict[str, Floats]:
    """From any of alpha1, r1, alpha2, r2, a spread in degrees, and a1, b1, a2 and b2.

    Sofar's a and b are Cartesian and "toward", and CDIP's nautical and "from". Where alpha1 is
    given too it shows which; where neither tells, they give only the lengths.
    """
    found = {name: given[name] for name in ("alpha1", "r1", "alpha2", "r2") if name in given}
    if "spread" in given:
        found.setdefault("r1", np.maximum(1 - np.radians(given["spread"]) ** 2 / 2, 0))
    for n in (n for n in (1, 2) if given.keys() >= {f"a{n}", f"b{n}"}):
        angles = np.degrees(np.arctan2(given[f"b{n}"], given[f"a{n}"])) / n
        found[f"r{n}"] = np.hypot(given[f"a{n}"], given[f"b{n}"])
        if n == 1 and "alpha1" in given:
            ways = {True: 270 - angles, False: angles}
            fits = (way for way, own in ways.items() if agree(own, given["alpha1"]))
            is_cartesian = next(fits, None)
        if is_cartesian is not None:
            found.setdefault(f"alpha{n}", (270 - angles if is_cartesian else angles) % 360)
    return {name: within_range(name, values) for name, values in found.items()}


def within_range(name: str, values: Floats) -> Floats:
    """NaN for codes, and lengths from hundredths, as NDBC's archive has them."""
    if name.startswith("alpha"):
        values = unsigned(values)
        return np.where((values >= 0) & (values <= 360), values % 360, np.nan)
    values = np.where((values >= 0) & (values <= 100), values, np.nan)
    is_percent = np.count_nonzero(values > 1.5) > np.count_nonzero(values <= 1.5) / 10
    values = values / 100 if is_percent else values
    return np.where(values <= 1.05, np.minimum(values, 1), np.nan)


def agree(one: Floats, other: Floats) -> bool:
    """Whether two sets of directions are mostly within 45 degrees."""
    closeness = np.cos(np.radians(one - other))
    return bool(np.count_nonzero(closeness > 0.7) > 0.8 * np.count_nonzero(~np.isnan(closeness)))
