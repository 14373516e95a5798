"""The widths of a spectrum's bands, for files that give only their centres."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from wavedb.errors import UnreadableFile
from wavedb.ingest.layout import Floats

STRAY = "the spectrum lacks bands that the others have, or a frequency is damaged"

_MOST_SETS = 20  # in one file
_ROUNDING_HZ = 0.00051  # of a centre printed to three decimals


def _band_set(*runs: tuple[float, float, int]) -> tuple[Floats, Floats]:
    """Centres and widths from runs of (first centre, width, count)."""
    centres = [first + width * place for first, width, count in runs for place in range(count)]
    return np.round(centres, 6), np.array([width for _, width, count in runs for _ in range(count)])


_KNOWN_SETS = (
    _band_set((0.03, 0.01, 38)),  # NDBC, older payloads
    _band_set((0.02, 0.01, 1), (0.0325, 0.005, 13), (0.1, 0.01, 26), (0.365, 0.02, 7)),  # NDBC
    _band_set((0.025, 0.005, 15), (0.10125, 0.0075, 1), (0.11, 0.01, 48)),  # Waverider
    _band_set((0.025, 0.005, 15), (0.1, 0.0075, 1), (0.11, 0.01, 48)),  # its nominal centres
)


def band_widths(frequencies: ArrayLike) -> tuple[Floats, Floats]:
    """The true centres and the widths, in Hz, of bands with these rising centres.

    A published set, or most of one without a gap, is known even when rounded to three decimals.
    Other bands meet halfway between centres, and the two outer ones are symmetric about theirs.
    """
    given = np.array(frequencies, dtype=np.float64)
    if len(given) < 2 or not (np.isfinite(given).all() and (np.diff(given, prepend=0) > 0).all()):
        raise UnreadableFile(
            "a spectrum needs two or more frequencies that are positive and rise; "
            "check the file's list of frequencies"
        )
    for centres, widths in _KNOWN_SETS:
        first = int(np.abs(centres - given[0]).argmin())
        part = slice(first, first + len(given))
        # A few centres could match by chance.
        is_most = len(centres) / 2 < len(given) == len(centres[part])
        if is_most and (np.abs(centres[part] - given) <= _ROUNDING_HZ).all():
            return centres[part].copy(), widths[part].copy()
    return given, np.round(np.gradient(given), 9)


def believable_sets(counts: Mapping[tuple[float, ...], int]) -> list[tuple[float, ...]]:
    """Of the band sets in a file, each with its number of spectra, those that are not damage.

    A set is damage if it does not rise, if it is part of one that is at least as common, or if a
    single spectrum has it and more have another of the same size.
    """
    rising = [bands for bands in counts if len(bands) > 1 and (np.diff(bands, prepend=0) > 0).all()]
    kept: list[tuple[float, ...]] = []
    for bands in sorted(rising, key=lambda bands: (-counts[bands], -len(bands)))[:_MOST_SETS]:
        is_part = any(set(bands) < set(other) for other in kept)
        is_lone = counts[bands] == 1 and any(
            counts[other] > 1 and len(other) == len(bands) for other in kept
        )
        if not (is_part or is_lone):
            kept.append(bands)
    return kept
