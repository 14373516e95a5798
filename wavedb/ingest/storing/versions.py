"""Decides whether a file is new, already loaded, or a new version of one that is loaded."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wavedb.ingest.layout import PART_MARK, Standing, StormList
from wavedb.ingest.source import Identity, Source
from wavedb.ingest.storing.changes import Changes
from wavedb.store import Store
from wavedb.tables import Row
from wavedb.wording import minute

LOADED, REPLACED, UNCHANGED, FAILED = "loaded", "replaced", "unchanged", "failed"


@dataclass(frozen=True)
class _Known:
    source_id: int
    path: str
    checksum: str
    options: str
    digest: str
    standing: int
    first_utc: datetime | None
    last_utc: datetime | None
    stations: frozenset[str]

    @property
    def identity(self) -> Identity:
        return self.checksum, self.options, self.digest, self.stations


class _Held(NamedTuple):
    station: str
    path: str
    checksum: str
    is_list: bool


@dataclass
class Outcome:
    source_id: int = 0
    status: str = LOADED
    remarks: list[str] = field(default_factory=list)


def store_sources(store: Store, sources: Sequence[Source]) -> list[Outcome]:
    """Store files in one transaction."""
    outcomes = [Outcome() for _ in sources]
    with store.transaction():
        known = _known(store, sources)
        changes = Changes(store)
        accepted = []
        kinds = _kinds(store, sources)
        for source, outcome in zip(sources, outcomes, strict=True):
            if clash := _clash(source, kinds):
                outcome.status, outcome.remarks = FAILED, [clash]
            else:
                accepted.append((source, outcome))
        # Earlier versions go first, so that no file is taken for a copy of one that then goes.
        for source, outcome in accepted:
            is_loaded = any(k.identity == source.identity for k in known)
            for version in [k for k in known if _is_version_of(source, k)]:
                # A realtime file holds the last 45 days: what has rolled out of it is nowhere else.
                if Standing.ARCHIVE in (version.standing, source.reading.standing):
                    changes.drop(version.source_id)
                    outcome.remarks += filter(None, [_loss(version, source)])
                elif is_loaded:
                    continue
                else:
                    changes.supersede(version.source_id, source)
                outcome.status = REPLACED
                known.remove(version)
        loaded = {k.identity: (k.source_id, k.path) for k in known}
        for source, outcome in accepted:
            if source.identity not in loaded:
                outcome.source_id = changes.add(source)
                loaded[source.identity] = (outcome.source_id, "")
                continue
            outcome.source_id, path = loaded[source.identity]
            outcome.status = UNCHANGED if outcome.status == LOADED else outcome.status
            if path and source.path and path != source.path and not _is_on_disk(path):
                store.query(
                    "update wavedb_internal.sources set path = ?, file_name = ? "
                    "where source_id = ?",
                    [source.path, source.file_name, outcome.source_id],
                )
        overlaps = changes.apply()
    for outcome in outcomes:
        outcome.remarks += overlaps.pop(outcome.source_id, [])
    return outcomes


def _stations_of(sources: Sequence[Source]) -> list[str]:
    return sorted({station for source in sources for station in source.stations})


def _kinds(store: Store, sources: Sequence[Source]) -> list[_Held]:
    found = store.query(
        """
        select lower(station_id), path, checksum, source_spans.list_years is not null
        from wavedb_internal.source_spans
        join wavedb_internal.sources using (source_id)
        join wavedb_internal.stations using (station_key)
        where list_contains(?, lower(station_id))
        """,
        [_stations_of(sources)],
    )
    return [_Held(*row) for row in found.rows]


def _clash(source: Source, held: list[_Held]) -> str | None:
    """A list of peaks has its station to itself: beside other files, storms would count twice."""
    is_list = bool(source.reading.storm_lists)
    for other in held:
        is_same = other.checksum == source.checksum or (source.path and other.path == source.path)
        if (is_list or other.is_list) and other.station in source.stations and not is_same:
            holds = "a list of storm peaks" if other.is_list else "records"
            return (
                f"station {other.station} already holds {holds}, and a list of peaks cannot share "
                "a station; give another --station, or remove this one first"
            )
    held += [_Held(name, source.path, source.checksum, is_list) for name in source.stations]
    return None


def _is_on_disk(path: str) -> bool:
    """A path may lead into an archive, and so be there if a file is on the way to it."""
    return any(part.is_file() for part in (Path(path), *Path(path).parents))


def _loss(version: _Known, source: Source) -> str | None:
    """Says so, if the new version covers less time than the one that it replaces."""
    times = [part.times for part in source.reading.parts if not isinstance(part, StormList)]
    if version.first_utc is None or version.last_utc is None or not times:
        return None
    first, last = min(t.min() for t in times), max(t.max() for t in times)
    if first <= np.datetime64(version.first_utc) and last >= np.datetime64(version.last_utc):
        return None
    return (
        f"it replaces an earlier version that ran from {minute(version.first_utc)} to "
        f"{minute(version.last_utc)} and does not cover all of that time; to keep both, "
        "load them under different names"
    )


def _is_version_of(source: Source, known: _Known) -> bool:
    """One path may be reused for another station's file, which then replaces nothing."""
    # The same content read otherwise is a correction, wherever it now is.
    if source.checksum != known.checksum and not (source.path and source.path == known.path):
        return False
    is_related = any(_are_kin(own, other) for own in source.stations for other in known.stations)
    is_related |= source.stations == known.stations
    sheet, known_sheet = (json.loads(text).get("sheet") for text in (source.options, known.options))
    return is_related and source.identity != known.identity and sheet == known_sheet


def _are_kin(own: str, other: str) -> bool:
    """A file of several series that once loaded as one station now loads as its parts."""
    return own == other or own.startswith(f"{other}{PART_MARK}")


def _known(store: Store, sources: Sequence[Source]) -> list[_Known]:
    found = store.query(
        """
        select source_id, path, checksum, options, digest, standing,
            min(source_spans.first_utc) as first_utc, max(source_spans.last_utc) as last_utc,
            list(lower(station_id)) filter (station_id is not null) as stations
        from wavedb_internal.sources
        left join wavedb_internal.source_spans using (source_id)
        left join wavedb_internal.stations using (station_key)
        where path in (select unnest($1)) or checksum in (select unnest($2))
        group by source_id, path, checksum, options, digest, standing
        order by source_id
        """,
        [[source.path for source in sources], [source.checksum for source in sources]],
    )
    rows: list[Row] = [row | {"stations": frozenset(row["stations"] or ())} for row in found]
    return [_Known(**row) for row in rows]
