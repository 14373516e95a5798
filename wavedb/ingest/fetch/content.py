"""Judges a download by its content, since an error page can come with status 200."""

import re

from wavedb.errors import UnreadableFile
from wavedb.ingest.layout import InputFile, Reading, ReadOptions
from wavedb.ingest.readers import formats
from wavedb.ingest.readers.ndbc import headers

NO_SUCH_FILE = b"Unable to access data file"
_DATED = r"[a-z0-9]{4,8}(?:[hwdijk]b?|[1-9abc])[0-9]{4}\.txt\.gz"
_LISTED_NAME = re.compile(rf"(?<![\w-])(?:{_DATED}|[a-z0-9]{{4,8}}\.txt)(?![\w.])")


def read(name: str, text: bytes, station: str | None, is_whole: bool) -> Reading | None:
    """What a station's file or, with no station, a metadata file holds. None if only a header."""
    start = text[:2000].lower()
    if NO_SUCH_FILE.lower() in start or b"<html" in start or b"<!doctype html" in start:
        raise UnreadableFile("the server sent an error page instead of data")
    if not (is_whole or text.endswith((b"\n", b">"))):
        raise UnreadableFile("the download was cut short")
    file = InputFile(name.removesuffix(".gz"), text)
    if station and not headers.first_header(file):
        raise UnreadableFile("the server sent something other than an NDBC file")
    if station and text.endswith(b"\n") and not re.search(rb"(?m)^\s*[^#Y\s]", text):
        return None
    reading = formats.read(file, ReadOptions(station=station))
    if not (reading.parts if station else reading.facts):
        raise UnreadableFile("the server sent something other than the file asked for")
    return reading


def listed_names(text: bytes, is_whole: bool) -> frozenset[str] | None:
    """The data files in a folder's listing. None if the page is no listing, or may be cut."""
    page = text.decode("latin-1").lower()
    names = frozenset(_LISTED_NAME.findall(page))
    has_data = any(headers.station_in_name(name) for name in names)
    return names if has_data and (is_whole or "</html>" in page) else None
