"""Datawell's `.spt`: twelve lines on the buoy, then a line for each band of one spectrum."""

import re

import numpy as np

from wavedb.errors import UnreadableFile
from wavedb.ingest.inputs import text
from wavedb.ingest.layout import InputFile, Moments, Reading, ReadOptions, Series, Spectra
from wavedb.ingest.readers.common import moments
from wavedb.ingest.readers.common.bands import band_widths

_ABOUT = 12
_HS_CM, _TZ, _PEAK_DENSITY, _SEA_TEMPERATURE = 1, 2, 3, 5
_NUMBER = r"\s*-?[\d.]+(?:[eE][-+]?\d+)?\s*"
_START = re.compile(rf"(?:{_NUMBER}\n){{{_ABOUT}}}{_NUMBER}(?:,{_NUMBER}){{5}}\n")
_STAMP = re.compile(r"(\d{4})-?(\d\d)-?(\d\d)[T_ ]?(\d\d)[h:_]?(\d\d)")
_LAST_BAND_HZ = 0.58


def recognises(file: InputFile) -> bool:
    """Whether twelve lone numbers are followed by a line of six."""
    return bool(_START.match("\n".join(text.head(file.content)[: _ABOUT + 2])))


def read(file: InputFile, options: ReadOptions) -> Reading:
    """The spectrum, at the time in the file's name."""
    lines = text.Lines(file.content).utf8.decode().split()
    stamp = _STAMP.search(file.name)
    try:
        stamps = ["{}-{}-{}T{}:{}".format(*stamp.groups())] if stamp else []
        times = np.array(stamps, "datetime64[s]")
        about = np.array(lines[:_ABOUT], np.float64)
        bands = np.array(re.findall("[^ ,]+", " ".join(lines[_ABOUT:])), np.float64).reshape(-1, 6)
        frequencies, relative, direction, spread, _, kurtosis = bands.T
    except ValueError:
        frequencies = np.zeros(1)
    if frequencies[-1] < _LAST_BAND_HZ:
        raise UnreadableFile("the Datawell spectrum is damaged or cut short; copy it again")
    if not len(times):
        raise UnreadableFile(
            "a Datawell spectrum has its time only in its name; restore one like "
            "buoy}2024-09-09T01h15Z.spt"
        )
    if not (station := options.station or file.name.rpartition("}")[0].strip()):
        raise UnreadableFile("the file's name does not say which station it is of; give --station")
    reading = Reading("datawell-spt", is_by_compass=True)
    centres, widths = band_widths(frequencies)
    densities = relative[np.newaxis] * about[_PEAK_DENSITY]
    found = moments.of_named({"alpha1": direction, "spread": spread}, is_cartesian=None)
    # The second moment about the mean, from the kurtosis of Kuik et al. (1988). The skew is left
    # out.
    centred = np.clip((kurtosis * np.radians(spread) ** 4 - 6) / 2 + 4 * found["r1"], -1, 1)
    found |= {"alpha2": (direction + 90 * (centred < 0)) % 360, "r2": np.abs(centred)}
    values = {
        "hs_m": about[[_HS_CM]] / 100,
        "tm02_s": about[[_TZ]],
        "water_temp_c": about[[_SEA_TEMPERATURE]],
    }
    reading.series.append(Series(station, times, values))
    reading.spectra.append(Spectra(station, times, centres, widths, densities))
    reading.moments.append(
        Moments(station, times, centres, {n: v[np.newaxis] for n, v in found.items()})
    )
    reading.use("spectra", "the bands", f"{len(centres)} of them, with their directions")
    return reading
