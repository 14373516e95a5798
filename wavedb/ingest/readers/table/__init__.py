"""Tables as people save them: delimited text, workbooks, Parquet and DataFrames."""

from typing import TYPE_CHECKING

from wavedb.errors import UnreadableFile
from wavedb.ingest.inputs import text
from wavedb.ingest.layout import InputFile, Reading, ReadOptions
from wavedb.ingest.readers.table import sources
from wavedb.ingest.readers.table.assemble import assemble
from wavedb.ingest.readers.table.header import SEPARATORS, Header, find_header

if TYPE_CHECKING:
    from pandas import DataFrame

_NOT_WESTERN = (
    "the text is in a code page other than Windows-1252, which it does not name; give it with "
    "--encoding (Cyrillic is often cp1251, Chinese gbk, Japanese cp932, Korean cp949)"
)


def recognises(file: InputFile) -> bool:
    """Whether the file can hold a table. Only reading tells whether it does."""
    if sources.is_workbook(file.content) or sources.is_parquet(file.content):
        return True
    return not text.is_binary(file.content)


def read(file: InputFile, options: ReadOptions) -> Reading:
    """Read the table, finding its columns by their names."""
    if sources.is_workbook(file.content):
        return _read_workbook(file, options)
    if sources.is_parquet(file.content):
        return _read_text(
            sources.parquet_text(file.content), file.name, options, (sources.SEPARATOR,)
        )
    content = text.recode(file.content, options.encoding)
    try:
        reading = _read_text(content, file.name, options, SEPARATORS)
    except UnreadableFile as error:
        if _is_garbled(content):
            raise UnreadableFile(f"{_NOT_WESTERN}; as it is, {error}") from error
        raise
    if text.is_legacy(content):
        _check_code_page(content, options, reading)
    return reading


def _is_garbled(content: bytes) -> bool:
    return text.is_legacy(content) and text.is_garbled("\n".join(text.head(content)))


def _check_code_page(content: bytes, options: ReadOptions, reading: Reading) -> None:
    named = {part.station_id for part in reading.parts} - {options.station}
    if any(map(text.is_garbled, named)):
        raise UnreadableFile(f"the stations' names are unreadable: {_NOT_WESTERN}")
    if _is_garbled(content):
        reading.warnings.append(_NOT_WESTERN)
    elif not all(name.isascii() for name in named):
        reading.notes.append(
            "the text is read as Windows-1252; if a name is wrong, give --encoding"
        )


def read_frame(frame: "DataFrame", options: ReadOptions) -> Reading:
    """Read a DataFrame as a table. A DatetimeIndex counts as the time."""
    return _read_text(sources.frame_text(frame), "", options, (sources.SEPARATOR,))


def _read_text(
    content: bytes, name: str, options: ReadOptions, separators: tuple[str, ...]
) -> Reading:
    lines = text.Lines(content)
    header = find_header(lines, options, separators)
    if header is None:
        start = next(filter(None, (line.strip() for line in text.head(content))), "")
        raise UnreadableFile(
            f"unknown layout, starting {start[:60]!r}; give the table a header line, "
            "and name unusual columns with --column time=NAME --column hs=NAME"
        )
    return assemble(lines, header, name, options, ragged=False)


def _read_workbook(file: InputFile, options: ReadOptions) -> Reading:
    tables: dict[str, tuple[text.Lines, Header]] = {}
    titles = []
    for title, content in sources.sheets(file.content, options.sheet):
        titles.append(title)
        lines = text.Lines(content)
        header = find_header(lines, options, (sources.SEPARATOR,))
        if header and header.first_row < len(lines):
            tables[title] = lines, header
    readings, errors = {}, {}
    for title, (lines, header) in tables.items():
        try:
            readings[title] = assemble(lines, header, file.name, options, ragged=True)
        except UnreadableFile as error:
            errors[title] = error
    usable = [title for title, reading in readings.items() if reading.parts] or list(readings)
    if len(usable) > 1:
        raise UnreadableFile(f"the sheets {usable} each hold a table; load each with --sheet NAME")
    if not usable:
        cause = f"no sheet of {titles} has known headings; give --column time=NAME --column hs=NAME"
        raise next(iter(errors.values()), UnreadableFile(cause))
    reading = readings[usable[0]]
    reading.warnings += [f"left out the sheet {title!r}: {why}" for title, why in errors.items()]
    if len(titles) > 1:
        reading.notes.insert(0, f"read the sheet {usable[0]!r}, of {titles}")
    return reading
