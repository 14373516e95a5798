"""Recognising a file by its content, and handing it to its reader."""

import re
from importlib import import_module
from typing import Protocol, cast

from wavedb.errors import NotData, UnreadableFile
from wavedb.ingest.inputs import text
from wavedb.ingest.layout import InputFile, Reading, ReadOptions
from wavedb.ingest.readers import foreign

# Modules of `wavedb.ingest.readers`. The first that recognises a file reads it, and those after
# it are not even imported.
READERS = (
    "netcdf",
    "grib",
    "ndbc.stdmet",
    "ndbc.spec",
    "ndbc.cwind",
    "ndbc.spectra",
    "ndbc.other",
    "ndbc.metadata",
    "wis.phase3",
    "wis.oneline",
    "nodc",
    "models.swan",
    "models.wavewatch",
    "datawell",
    "trees",
    "table",  # last, since it tries any text
)

_TABLE_OPTIONS = {
    "columns": "--column",
    "units": "--unit",
    "timezone": "--timezone",
    "date_format": "--date-format",
    "missing": "--missing",
    "decimal": "--decimal",
    "flags": "--flags",
    "header_row": "--header-row",
    "list_years": "--peaks",
}
_WEB_PAGE = re.compile(r"<(!doctype html|html|head|body|title|h1)\b", re.IGNORECASE)


class Reader(Protocol):
    """What a reader module defines. It keeps no state, since files are read on several threads."""

    def recognises(self, file: InputFile) -> bool:
        """Whether the file is of this format, from a quick look at its start."""

    def read(self, file: InputFile, options: ReadOptions) -> Reading:
        """All that the file holds. Heavy libraries are imported in here."""


def read(file: InputFile, options: ReadOptions) -> Reading:
    """Read a file of any known format, or raise UnreadableFile with the cause."""
    for name in READERS:
        if name == "table":
            _refuse_non_data(file)
        if _reader(name).recognises(file):
            reading = _read_as(name, file, options)
            require_content(reading)
            if options.point and not reading.has_used_point:
                reading.warnings.append("--point is not used: the file has no points to pick from")
            if options.sheet and not _is_workbook(file):
                reading.warnings.append("--sheet is not used: the file is not a workbook")
            return reading
    raise foreign.refusal(file)


def _is_workbook(file: InputFile) -> bool:
    from wavedb.ingest.readers.table.sources import is_workbook

    return is_workbook(file.content)


def _reader(name: str) -> Reader:
    return cast(Reader, import_module(f"wavedb.ingest.readers.{name}"))


def _read_as(name: str, file: InputFile, options: ReadOptions) -> Reading:
    """Read, and never pass over in silence an option that a fixed layout has no use for."""
    given = [
        flag
        for field, flag in _TABLE_OPTIONS.items()
        if getattr(options, field) not in (None, (), {}, "")
    ]
    if name in ("table", "netcdf", "trees") or not given:
        return _reader(name).read(file, options)
    if name == "ndbc.stdmet":  # people save their own data under NDBC's headings
        reading = _reader("table").read(file, options)
        reading.warnings.append(
            f"the file has NDBC's headings, but is read as a table because of {', '.join(given)}; "
            "files as NDBC publishes them need no such option"
        )
        return reading
    reading = _reader(name).read(file, options)
    reading.warnings.append(f"{', '.join(given)} is not used: {reading.format} has a fixed layout")
    return reading


def require_content(reading: Reading) -> None:
    """Refuse a reading that holds nothing, with the first rejected line as the cause."""
    if reading.facts or reading.parts:
        return
    if not reading.rejected:
        raise UnreadableFile("the file has a header but no rows; download or export it again")
    first = reading.rejected[0]
    raise UnreadableFile(
        f"no row is usable (line {first.line_number}: {first.reason}); "
        "check that the rows match the header"
    )


def _refuse_non_data(file: InputFile) -> None:
    if file.content.startswith(b"%PDF"):
        raise foreign.refusal(file)
    if text.is_binary(file.content):
        return
    start = "\n".join(text.head(file.content)).strip()
    if not start:
        raise UnreadableFile("the file holds only blank lines; download or copy it again")
    if re.search(r"(?is)<(tr|row)\b.*<(td|cell)\b[^>]*>[^<]*(<data[^>]*>)?\d{2}", start):
        raise NotData(
            "the file is a table in HTML or XML; open it in a spreadsheet, and save as xlsx"
        )
    if start.startswith("<?xml"):
        raise NotData("the file is XML, which wavedb does not read; export its table as CSV")
    if _WEB_PAGE.search(start):
        # Under the name of a data file, it is a download that failed, and no side file.
        kind = NotData if re.search(r"(?i)\.html?$", file.name) else UnreadableFile
        raise kind("the file is an HTML page, not data; check the address and download it again")
    if start.startswith("Unable to access"):
        raise UnreadableFile(
            "the file is NDBC's error message, not data; check the station and the year"
        )
