"""Formats that wavedb knows only well enough to name them, and a way in."""

import re

from wavedb.errors import NotData, UnreadableFile
from wavedb.ingest.layout import InputFile

_AS_TABLE = "save its table as CSV or Parquet"
_KNOWN = (
    (rb"7z\xbc\xaf", "a 7-Zip archive", "unpack it first"),
    (rb"Rar!", "a RAR archive", "unpack it first"),
    (rb"\x28\xb5\x2f\xfd", "compressed with Zstandard", "unpack it first"),
    (rb"\x1f\x9d", "compressed as .Z", "unpack it first"),
    (rb".{0,100}BUFR", "BUFR", "convert it to CSV, as with pdbufr"),
    (rb"ARROW1|FEA1", "Arrow or Feather", "save it as Parquet, or load it as a DataFrame"),
    (rb"SQLite format 3", "an SQLite database", _AS_TABLE),
    (rb".{8}DUCK", "a DuckDB database", _AS_TABLE),
    (rb"\x80[\x02-\x05]", "a Python pickle", "load its DataFrame from Python with ingest"),
    (rb"\x93NUMPY|PK.{28}[^\0]*\.npy", "a NumPy array", _AS_TABLE),
    (rb"RD[XA]\d|X\n\0\0\0[\x02\x03]", "R data", "write its table with write.csv"),
    (rb"\x0e\x03\x13\x01", "HDF4", "convert it to netCDF, as with h4tonccf"),
    (
        rb"\xa5\x05\x18\0",
        "a Nortek recording",
        "process it in Nortek's software, and load the .wap",
    ),
    (rb"\x7f[\x7f\x79]", "a Teledyne recording", "process it in WavesMon, and export a table"),
    (
        rb".{0,12}WAVEWATCH III",
        "WAVEWATCH III's raw output",
        "convert it with ww3_ounf or ww3_ounp",
    ),
)
_DOCUMENTS = ((rb"%PDF", "a PDF"), (rb"\x89PNG|\xff\xd8\xff|GIF8|II\*\0|MM\0\*", "a picture"))


def refusal(file: InputFile) -> UnreadableFile:
    """For a binary file that no reader recognises."""
    for start, name, remedy in _KNOWN:
        if re.match(start, file.content[:512], re.DOTALL):
            return UnreadableFile(f"the file is {name}, which wavedb does not read; {remedy}")
    for start, name in _DOCUMENTS:
        if re.match(start, file.content):
            return NotData(f"the file is {name}, not data; load the table that it was made from")
    return NotData(
        "the file is binary, in no format that wavedb reads; save it as CSV, xlsx or Parquet"
    )
