"""What the numbers rest on: the station's facts, its quality control and its source files."""

import json
import re
from collections import Counter
from dataclasses import dataclass

from wavedb.command.selection import Selection
from wavedb.manage.flags import qc
from wavedb.manage.sources import sources
from wavedb.manage.stations import stations
from wavedb.output.rounding import format_columns
from wavedb.store import Store
from wavedb.tables import Row, Section, Table


@dataclass(frozen=True)
class Provenance:
    facts: list[tuple[str, str]]
    quality: Section
    files: Section
    is_synthetic: bool


def provenance(store: Store, selection: Selection) -> Provenance:
    columns = format_columns(stations(store, selection.station_id).page[0])
    facts = [(column.heading, f"{column.cells[0]} {column.unit}".strip()) for column in columns]
    files = sources(store, selection.station_id).table
    return Provenance(
        facts, _quality(store, selection), _files(files), "synthetic" in files.column("format")
    )


def _quality(store: Store, selection: Selection) -> Section:
    flags = qc(store, selection.station_id, start=selection.since, end=selection.last).table
    if not flags:
        return Section(lines=["No value was flagged."])
    keys = ("variable", "test", "severity")
    counts = sorted(Counter(flags.select(*keys).rows).items())
    fate = "are used here, as --keep-flagged asked" if selection.keep_flagged else "are left out"
    return Section(
        lines=[f"Values that fail {fate}. Suspect and accepted values are used."],
        table=Table([*keys, "values"], [(*key, count) for key, count in counts]),
        notes=["`wavedb qc` lists each value."],
    )


def _files(files: Table) -> Section:
    rows = [
        {
            "file": _name(file),
            "format": file["format"],
            "rows": file["rows_loaded"],
            "rejected": file["rows_rejected"],
            "checksum": file["checksum"],
        }
        for file in files
    ]
    read_with: dict[str, list[str]] = {}
    for file in files:
        options = json.loads(file["options"] or "{}")
        if given := [f"{key} {value}" for key, value in options.items()]:
            read_with.setdefault("; ".join(given), []).append(_name(file))
    notes = [f"Read with {given}: {', '.join(names)}." for given, names in read_with.items()]
    return Section(table=Table.of(rows), notes=notes, headings={"checksum": "SHA-256"})


def _name(file: Row) -> str:
    """Without the folders that the name of a file in an archive may have."""
    return re.split(r"[/\\]", file["file_name"])[-1]
