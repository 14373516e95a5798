"""NDBC's station lists: `station_table.txt`, `activestations.xml` and `stationmetadata.xml`."""

import html
import re
from dataclasses import replace
from datetime import datetime
from xml.parsers import expat

from wavedb.errors import UnreadableFile
from wavedb.ingest.inputs import text
from wavedb.ingest.layout import (
    AnemometerHeight,
    InputFile,
    Reading,
    ReadOptions,
    RejectedRow,
    StationFacts,
)

FORMAT = "ndbc-metadata"

_TABLE_HEADER = re.compile(r"^\W*STATION_ID *\| *OWNER *\| *TTYPE *\|", re.IGNORECASE | re.M)
_XML_START = re.compile(r"<stations[\s>]")
_TABLE_FIELDS, _NAME_FIELD, _LOCATION_FIELD = 10, 4, 6
_LOCATION = re.compile(r'[\s"]*([0-9.]+) ([NS]) ([0-9.]+) ([EW])')  # a spreadsheet quotes it
_STATION_ID = re.compile(r"[A-Z0-9_-]{1,20}")
_HIGHEST_ANEMOMETER_M = 300

_Attributes = dict[str, str]


def recognises(file: InputFile) -> bool:
    """Whether the file starts as one of the three lists does."""
    return _is_table(file) or bool(_XML_START.search("\n".join(text.head(file.content))))


def read(file: InputFile, options: ReadOptions) -> Reading:
    """The facts of every station listed."""
    reading = Reading(FORMAT)
    (_read_table if _is_table(file) else _read_xml)(reading, file.content)
    reading.notes.append(
        f"facts of {len(reading.facts):,} stations, which apply as those are loaded"
    )
    return reading


def _is_table(file: InputFile) -> bool:
    return any(map(_TABLE_HEADER.match, text.head(file.content)))


def _read_table(reading: Reading, content: bytes) -> None:
    lines = text.Lines(content)
    for index in range(len(lines)):
        line = lines[index]
        if line.strip()[:1] in ("", "#") or _TABLE_HEADER.match(line):
            continue
        fields = line.split("|")
        if not _TABLE_FIELDS <= len(fields) < 2 * _TABLE_FIELDS - 1:
            reason = "the line is incomplete, or two lines are joined"
            reading.rejected.append(RejectedRow(index + 1, line, reason))
            continue
        station = {"id": fields[0], "name": fields[_NAME_FIELD]}
        if place := _LOCATION.match(fields[_LOCATION_FIELD]):
            station["lat"] = ("-" if place[2] == "S" else "") + place[1]
            station["lon"] = ("-" if place[4] == "W" else "") + place[3]
        else:  # every station has one, so this also catches a row of headings or units
            reading.rejected.append(RejectedRow(index + 1, line, "the location is no position"))
            continue
        _add(reading, index + 1, station, [])


def _read_xml(reading: Reading, content: bytes) -> None:
    stations: list[tuple[int, _Attributes, list[_Attributes]]] = []
    parser = expat.ParserCreate("utf-8")

    def start(tag: str, attributes: _Attributes) -> None:
        if tag == "station":
            stations.append((parser.CurrentLineNumber, attributes, []))
        elif tag == "history" and stations:
            stations[-1][2].append(attributes)

    def refuse(*_: object) -> None:
        raise UnreadableFile("the XML declares entities, which NDBC's does not; download it again")

    parser.StartElementHandler = start
    parser.EntityDeclHandler = refuse
    try:
        # Editors change the encoding and leave the declaration; XML may also be all on one line.
        parser.Parse((content if _is_utf8(content) else text.Lines(content).utf8).lstrip(), True)
    except expat.ExpatError as error:
        raise UnreadableFile(f"the XML is damaged ({error}); download it again") from error
    for line_number, station, history in stations:
        _add(reading, line_number, station, history)


def _is_utf8(content: bytes) -> bool:
    return b"\0" not in content and content.decode(errors="ignore").encode() == content


def _add(reading: Reading, line: int, station: _Attributes, history: list[_Attributes]) -> None:
    try:
        reading.facts.append(_facts(station, history))
    except ValueError as error:
        described = " ".join(f"{key}={value}" for key, value in station.items())
        reading.rejected.append(RejectedRow(line, described, str(error)))


def _facts(station: _Attributes, history: list[_Attributes]) -> StationFacts:
    station_id = station.get("id", "").strip().upper()
    if not _STATION_ID.fullmatch(station_id):
        raise ValueError("the station has no usable id")
    history = sorted(history, key=lambda period: period.get("start", ""))
    facts = StationFacts(
        station_id,
        name=" ".join(html.unescape(station.get("name", "")).split()) or None,
        anemometer_heights=_heights(history),
    )
    for place in (station, *reversed(history)):
        latitude, longitude = place.get("lat"), place.get("lon", place.get("lng"))
        if latitude and longitude:
            return replace(facts, latitude=_number(latitude, 90), longitude=_number(longitude, 180))
    return facts


def _heights(history: list[_Attributes]) -> tuple[AnemometerHeight, ...]:
    """The dated heights, oldest first, with deployments in a row at one height joined."""
    heights: list[AnemometerHeight] = []
    for period in history:
        height = _number(period.get("anemom_height") or "0", _HIGHEST_ANEMOMETER_M)
        start, stop = _date(period.get("start")), _date(period.get("stop"))
        if height <= 0 or (start and stop and stop <= start):
            continue
        if heights and (heights[-1].height_m, heights[-1].until_utc) == (height, start):
            start = heights.pop().from_utc
        heights.append(AnemometerHeight(height, start, stop))
    return tuple(heights)


def _number(field: str, limit: float) -> float:
    if not re.fullmatch(r" *[+-]?([0-9]+\.?[0-9]*|\.[0-9]+) *", field) or abs(float(field)) > limit:
        raise ValueError(f"{field[:20]!r} is not a number within ±{limit}")
    return float(field)


def _date(field: str | None) -> datetime | None:
    try:
        return datetime.strptime(field, "%Y-%m-%d") if field else None
    except ValueError:
        raise ValueError(f"{str(field)[:20]!r} is not a date") from None
