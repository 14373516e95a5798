"""What a fetch tells the user: the downloads in brief, then the receipt of the load."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from wavedb.command.result import Result
from wavedb.ingest.fetch.downloads import CACHED, DOWNLOADED, FAILED, MISSING, UNCHECKED, Download
from wavedb.ingest.storing.versions import UNCHANGED
from wavedb.tables import Section, Table
from wavedb.wording import counted

_COLUMNS = ("station_id", "address", "status", "path", "error")


def report(
    downloads: Sequence[Download],
    by_station: Mapping[str | None, Result],
    failures: Sequence[str],
    years: frozenset[int] | None,
    cache: Path,
) -> Result:
    """`by_station` has the receipts. That of the metadata, under None, stays off the page."""
    receipts = list(by_station.values())
    table = Table.of(
        (
            {
                "station_id": download.remote.station,
                "address": download.remote.path,
                "status": download.status,
                "path": download.entry and str(download.entry.file),
                "error": download.error,
            }
            for download in downloads
            if download.status != MISSING and (download.entry or download.error)
        ),
        _COLUMNS,
    )
    lines = [
        _summary(station, list(own), years)
        for station, own in groupby(downloads, lambda download: download.remote.station)
    ]
    page = [Section(lines=[*lines, f"Cache: {cache}"])]
    for station, receipt in by_station.items():
        page += map(_without_unchanged, receipt.page if station else ())
    return Result(
        {"files": Table.stack([receipt.table for receipt in receipts]), "downloads": table},
        "files",
        page,
        [warning for receipt in receipts for warning in receipt.warnings],
        [*failures, *(failure for receipt in receipts for failure in receipt.failures)],
    )


def _summary(
    station: str | None, downloads: Sequence[Download], asked: frozenset[int] | None
) -> str:
    statuses = [download.status for download in downloads]
    line = f"Station {station}" if station else "Station metadata"
    line += f": {counted(statuses.count(DOWNLOADED), 'file')} downloaded"
    line += f", {statuses.count(CACHED):,} cached"
    line += f", {statuses.count(FAILED):,} failed" if FAILED in statuses else ""
    if UNCHECKED in statuses:
        return f"{line}; the rest could not be checked."
    if not station:
        return line + (f", {statuses.count(MISSING)} missing." if MISSING in statuses else ".")
    years = {d.remote.year or (d.entry and d.entry.year) for d in downloads if d.status != MISSING}
    present = {year for year in years if year}
    expected = asked or (range(min(present), max(present)) if present else ())
    absent = sorted(set(expected) - present)
    return line + (f"; the server has nothing for {_ranges(absent)}." if absent else ".")


def _ranges(years: Sequence[int]) -> str:
    """`1983, 1990-1992`."""
    runs = [[y for _, y in run] for _, run in groupby(enumerate(years), lambda p: p[1] - p[0])]
    return ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _without_unchanged(section: Section) -> Section:
    if section.table is None or "status" not in section.table.columns:
        return section
    place = section.table.columns.index("status")
    rows = [row for row in section.table.rows if row[place] != UNCHANGED]
    return replace(section, table=replace(section.table, rows=rows) if rows else None)
