"""Rows that share a time and disagree, which merging would reduce to the last."""

import numpy as np

from wavedb.errors import UnreadableFile
from wavedb.ingest.layout import Floats, Reading, ReadOptions, Times
from wavedb.ingest.readers.common.repeats import find_conflicts
from wavedb.wording import minute


def check_repeats(reading: Reading, options: ReadOptions) -> None:
    """Warn of a few such times. Refuse many, which no reader could tell apart."""
    for series in reading.series:
        if not (np.diff(series.times.astype(np.int64)) > 0).all():
            final = slice(None) if series.preliminary is None else ~series.preliminary
            values = {column: series.usable(column)[final] for column in series.values}
            _judge(series.times[final], values, options, reading)
    for spectra in reading.spectra:
        heights = 4 * np.sqrt(spectra.densities @ spectra.band_widths_hz)
        _judge(spectra.times, {"hs_m": heights}, options, reading)


def _judge(times: Times, values: dict[str, Floats], options: ReadOptions, reading: Reading) -> None:
    conflicts = find_conflicts(times.astype(np.int64), values)
    if conflicts.are_many and not options.keeps_last:
        raise UnreadableFile(f"{conflicts}; save each series as a file of its own")
    if conflicts.count:
        first = minute(times[conflicts.first_row].item())
        reading.warnings.append(f"{conflicts} (first at {first} UTC); the later row is kept")
