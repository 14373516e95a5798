"""NDBC's products that hold nothing for wavedb, known by their headers."""

from wavedb.errors import SkippedFile
from wavedb.ingest.layout import InputFile, Reading, ReadOptions
from wavedb.ingest.readers.ndbc import headers

# Any one of these sets of names marks the product.
_PRODUCTS = {
    "ocean water properties": ({"DEPTH", "OTMP"},),
    "supplemental hourly extremes": ({"PTIME", "WTIME"},),
    "current profiles": ({"DEP01", "DIR01"}, {"BIN", "DEPTH", "SPEED"}),
    "solar radiation": ({"SRAD1"}, {"SRAD"}, {"SWRAD", "LWRAD"}),
    "tsunami water-column heights": ({"SS", "T", "HEIGHT"},),
    "rainfall": ({"ACCUM"}, {"RATE"}),
    "derived weather values": ({"CHILL", "HEAT"},),
    "tide-gauge levels": ({"TG01"},),
}
_WAVE_HEIGHTS = {"WVHT", "HS", "HM0", "HSIG", "SWH"}


def recognises(file: InputFile) -> bool:
    """Whether the first header is that of one of these products."""
    return _product(file) is not None


def read(file: InputFile, options: ReadOptions) -> Reading:
    """Skip the file, saying what it holds."""
    raise SkippedFile(f"the file holds NDBC's {_product(file)}; wavedb has no use for it")


def _product(file: InputFile) -> str | None:
    header = headers.first_header(file)
    names = set(header.names if header else ())
    if names & _WAVE_HEIGHTS:
        return None
    marked = (product for product, marks in _PRODUCTS.items() if any(m <= names for m in marks))
    return next(marked, None)
