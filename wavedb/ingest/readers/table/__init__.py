"""Tables as people save them: delimited text, workbooks, Parquet and DataFrames."""

from dataclasses import replace
from typing import TYPE_CHECKING

from wavedb.errors import NotData, UnreadableFile
from wavedb.ingest.inputs import text
from wavedb.ingest.layout import InputFile, Reading, ReadOptions
from wavedb.ingest.readers.table import implied, sources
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
    kinds = (sources.is_workbook, sources.is_parquet, sources.is_mike)
    return any(is_kind(file.content) for is_kind in kinds) or not text.is_binary(file.content)


def read(file: InputFile, options: ReadOptions) -> Reading:
    """Read the table, finding its columns by their names."""
    if sources.is_workbook(file.content):
        return _read_workbook(file, options)
    if sources.is_parquet(file.content):
        return _read_text(
            sources.parquet_text(file.content), file.name, options, (sources.SEPARATOR,)
        )
    if sources.is_mike(file.content):
        return read_several("mike-dfs0", {"": sources.mike_text(file)}, file.name, options)
    content = text.recode(file.content, options.encoding)
    try:
        reading = _read_text(content, file.name, options, SEPARATORS)
    except UnreadableFile as error:
        if _is_garbled(content):
            raise type(error)(f"{_NOT_WESTERN}; as it is, {error}") from error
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


def read_several(format: str, tables: dict[str, bytes], name: str, options: ReadOptions) -> Reading:
    """Tables of text that belong together, each under a line of names. One is enough."""
    reading, errors = Reading(format), {}
    for title, content in tables.items():
        try:
            own = _read_text(content, name, replace(options, header_row=1), (sources.SEPARATOR,))
            reading.absorb(own)
        except UnreadableFile as error:
            errors[title] = error
    # A table with no sign of measurements is only worth a note.
    failed = {title: error for title, error in errors.items() if not isinstance(error, NotData)}
    if (
        errors
        and not any("hs_m" in series.values for series in reading.series)
        and (failed or not reading.parts)
    ):
        raise next(iter((failed or errors).values()))
    reading.warnings += [f"left out the table {title!r}: {why}" for title, why in failed.items()]
    reading.notes += [f"left out the table {title!r}" for title in errors if title not in failed]
    return reading


def _read_text(
    content: bytes, name: str, options: ReadOptions, separators: tuple[str, ...]
) -> Reading:
    lines = text.Lines(content)
    known = None if options.header_row or options.columns else implied.find(lines)
    if known:
        reading = assemble(lines, known.header, name, options, ragged=False)
        reading.format, reading.is_by_compass = known.format, known.is_by_compass
        return reading
    header = find_header(lines, options, separators)
    if header is None:
        raise implied.refusal(lines, separators)
    return assemble(lines, header, name, options, ragged=False)


def _read_workbook(file: InputFile, options: ReadOptions) -> Reading:
    tables: dict[str, tuple[text.Lines, Header]] = {}
    titles = []
    for title, content in sources.sheets(file, options.sheet):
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
        cause = f"no sheet of {titles} has known headings; {implied.BY_COLUMN_OPTION}"
        raise next(iter(errors.values()), NotData(cause))
    reading = readings[usable[0]]
    reading.warnings += [f"left out the sheet {title!r}: {why}" for title, why in errors.items()]
    if len(titles) > 1:
        reading.notes.insert(0, f"read the sheet {usable[0]!r}, of {titles}")
    return reading
