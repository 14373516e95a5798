"""GRIB 1 and 2, at one point of the grid."""

import re

from wavedb.ingest.inputs.apart import run_apart
from wavedb.ingest.layout import InputFile, Reading, ReadOptions

# A bulletin's heading may stand before the first message.
_START = re.compile(rb"GRIB...[\x01\x02]", re.DOTALL)


def recognises(file: InputFile) -> bool:
    """Whether a message of either edition begins near the start."""
    return bool(_START.search(file.content[:256]))


def read(file: InputFile, options: ReadOptions) -> Reading:
    """The waves and wind at the sea point nearest to `--point`."""
    from wavedb.ingest.readers.grib.point import read_point

    return run_apart("GRIB", "eccodes", read_point, file, options)
