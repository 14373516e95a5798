"""The spectral records of NODC files. Their layout is unconfirmed, so each file must prove it."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

import numpy as np

from wavedb.ingest.layout import Reading, Spectra
from wavedb.ingest.readers.common import bands
from wavedb.ingest.readers.nodc.records import Record

# By record type: the decimals of the frequency, and the digits and decimals of the density.
LAYOUTS = {"C": (3, 6, 3), "K": (4, 9, 5)}

_TOLERANCE_M = 0.15  # a step of the reported height, and its rounding
_SHARE_THAT_MUST_PASS = 0.8


@dataclass
class Spectrum:
    """The records of one type, station and time, and their (frequency, width, density) bands."""

    records: list[Record] = field(default_factory=list)
    bands: list[tuple[float, float, float]] = field(default_factory=list)

    def add(self, record: Record) -> None:
        """Take in a record's bands, unless it repeats an earlier one."""
        if record.text[33:34] not in tuple("12345"):
            raise ValueError("column 34 does not hold a number of bands from 1 to 5")
        frequency_decimals, digits, decimals = LAYOUTS[record.kind]
        found = [
            (
                record.number(at, at + 3, frequency_decimals),
                record.number(at + 4, at + 7, 4),
                record.number(at + 8, at + 7 + digits, decimals),
            )
            for at in range(35, 35 + int(record.text[33]) * (8 + digits), 8 + digits)
        ]
        if not all(hz > 0 and width > 0 and density >= 0 for hz, width, density in found):
            raise ValueError("a band lacks its frequency, width or density")
        self.records.append(record)
        if found[0] not in self.bands[-200:]:
            self.bands += found

    @property
    def height_m(self) -> float:
        """4 sqrt(sum of density x width)."""
        return 4 * float(np.sqrt(sum(width * density for _, width, density in self.bands)))


def add_checked(
    reading: Reading,
    station: str,
    spectra: Mapping[datetime, Spectrum],
    heights: Mapping[datetime, float],
) -> None:
    """Add the spectra whose frequencies rise and whose height matches the weather record's.

    If fewer than four in five of those that can be checked pass, all are refused.
    """
    by_bands = defaultdict(list)
    for time, spectrum in spectra.items():
        by_bands[tuple(band[0] for band in spectrum.bands)].append(time)
    believable = bands.believable_sets({key: len(times) for key, times in by_bands.items()})
    faults = dict.fromkeys(spectra, bands.STRAY)
    matched = 0
    for time in (time for key in believable for time in by_bands[key]):
        difference = abs(spectra[time].height_m - heights.get(time, np.nan))
        matched += difference <= _TOLERANCE_M
        if difference > _TOLERANCE_M:
            faults[time] = "the spectrum does not give the height of the weather record"
        else:
            del faults[time]

    if matched < _SHARE_THAT_MUST_PASS * (matched + len(faults)) and (matched or faults):
        reading.warnings.append(
            f"refused all spectra of {station}: {len(faults):,} of {len(spectra):,} have "
            "frequencies out of order or miss the reported height, so their layout is in doubt"
        )
        faults = dict.fromkeys(spectra, "the file's spectra failed their check") | faults
    elif spectra and not matched:
        reading.warnings.append(
            f"the spectra of {station} have no reported height to be checked against, and their "
            "layout is unconfirmed; compare their heights with another source"
        )
    for time, reason in faults.items():
        reading.rejected += [record.rejected(reason) for record in spectra[time].records]

    by_widths = defaultdict(list)
    for time, spectrum in spectra.items():
        if time not in faults:
            by_widths[tuple(band[:2] for band in spectrum.bands)].append(time)
    for key, times in by_widths.items():
        frequencies, widths = np.array(key).T
        centres, _ = bands.band_widths(frequencies)
        densities = np.array([[band[2] for band in spectra[time].bands] for time in times])
        stamps = np.array(times, dtype="datetime64[s]")
        reading.spectra.append(Spectra(station, stamps, centres, widths, densities))
