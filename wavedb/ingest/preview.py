"""What `ingest --dry-run` shows: how each file would be read."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from wavedb.command.result import Result
from wavedb.ingest.layout import Moments, Part, Reading, Series, Spectra, StormList, option_name
from wavedb.ingest.reading import Item, Unloaded
from wavedb.ingest.receipt import rejections
from wavedb.tables import Row, Section, Table
from wavedb.wording import counted, minute, some_of

_COLUMNS = ("variable", "source", "read_as", "n", "lowest", "highest", "n_flagged")
_FIRST_ROWS = 5


def preview(items: Iterable[Item]) -> Result:
    """The table `columns` has a row for each file and variable, and `rows` the first records."""
    result = Result({}, "columns")
    columns: list[Row] = []
    rows: list[Row] = []
    for item in items:
        if isinstance(item, Unloaded) and item.is_skipped:
            result.page.append(Section(Path(item.path).name, [f"skipped: {item.cause}"]))
        elif isinstance(item, Unloaded):
            result.failures.append(f"{item.path}: {item.cause}")
        else:
            reading, name = item.reading, item.file_name
            own, first = _columns(reading), _first_rows(reading)
            result.page += _sections(name, reading, own, first)
            warnings = reading.warnings + [rejections(reading) for _ in reading.rejected[:1]]
            result.warnings += [f"{name}: {text}" for text in warnings]
            columns += [{"file_name": name} | row for row in own]
            rows += [{"file_name": name} | row for row in first]
    result.tables = {"columns": Table.of(columns, ("file_name", *_COLUMNS)), "rows": Table.of(rows)}
    result.page.append(Section(lines=["Nothing was stored."]))
    return result


def _sections(name: str, reading: Reading, columns: list[Row], first: list[Row]) -> list[Section]:
    lines = [f"Read as {reading.format}, {reading.standing.name.lower()}"]
    spans = [f"{part.station_id}: {_span(part)}" for part in reading.parts]
    lines += [some_of(spans, 5)] if spans else []
    told = tuple(f"{use.source} -> " for use in reading.uses)
    notes = [f"- {note}" for note in reading.notes if not note.startswith(told)]
    table = Table.of(columns, _COLUMNS) if columns else None
    headings = {"n": "Values", "n_flagged": "Flagged"}
    sections = [Section(name, lines, table, notes, headings, {}, {"lowest": 2, "highest": 2})]
    return sections + [Section("First rows", table=Table.of(first))] * bool(first)


def _span(part: Part) -> str:
    nouns = ("spectrum", "spectra") if isinstance(part, Spectra | Moments) else ("row",)
    count, times = counted(len(part.times), *nouns), part.times[~np.isnat(part.times)]
    if not len(times):
        return count
    return f"{count}, {minute(times.min().item())} to {minute(times.max().item())} UTC"


def _columns(reading: Reading) -> list[Row]:
    """Counts and ranges are in the stored units, before quality control."""
    rows = []
    parts: list[Series | StormList] = [*reading.series, *reading.storm_lists]
    for role, source, how in reading.uses:
        row: Row = {"variable": option_name(role), "source": source, "read_as": how}
        if held := [part.values[role] for part in parts if role in part.values]:
            values = np.concatenate(held)
            values = values[~np.isnan(values)]
            marks = (kind.get(role) for s in reading.series for kind in (s.failed, s.suspect))
            row |= {
                "n": len(values),
                "n_flagged": sum(int(m.sum()) for m in marks if m is not None),
            }
            if len(values):
                row |= {"lowest": float(values.min()), "highest": float(values.max())}
        rows.append(row)
    return rows


def _first_rows(reading: Reading) -> list[Row]:
    parts: list[Series | StormList] = [*reading.series, *reading.storm_lists]
    return [
        {"station_id": part.station_id, "time_utc": part.times[row].item()}
        | {name: None if np.isnan(v[row]) else float(v[row]) for name, v in part.values.items()}
        for part in parts[:3]
        for row in range(min(_FIRST_ROWS, len(part.times)))
    ]
