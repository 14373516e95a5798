"""The `ingest` command: reads files, stores them, and accounts for every line."""

import os
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Union, cast

from wavedb.errors import UsageError
from wavedb.ingest.inputs import files
from wavedb.ingest.layout import ReadOptions
from wavedb.ingest.options import Pairs, by_role, conventions, list_years, position
from wavedb.ingest.reading import Item, Progress, Unloaded, read_files, read_frame
from wavedb.ingest.receipt import Receipt
from wavedb.ingest.source import Source
from wavedb.ingest.storing.versions import store_sources
from wavedb.results import Result
from wavedb.selection import listed, station_name, within
from wavedb.store import Store
from wavedb.wording import one_of

if TYPE_CHECKING:
    import pandas as pd

PathLike = str | os.PathLike[str]
# Files share a transaction up to this many values, which bounds memory and keeps commits few.
BATCH_VALUES = 12_000_000
# After a small load the file is compacted only with every tenth file.
_SMALL_LOAD_VALUES, _COMPACT_EVERY = 500_000, 10


def ingest(
    store: Store,
    paths: Union[PathLike, Sequence[PathLike], "pd.DataFrame"],
    *,
    station: str | None = None,
    column: Pairs = (),
    unit: Pairs = (),
    timezone: str | None = None,
    date_format: str | None = None,
    missing: str | float | Sequence[str | float] = (),
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    direction: Pairs = (),
    point: str | Sequence[float] | None = None,
    shore_normal: float | None = None,
    band_energy: bool = False,
    peaks: bool = False,
    years: float | None = None,
    progress: Progress | None = None,
) -> Result:
    """Load files, folders, globs or a DataFrame. Each loads whole or not at all.

    `column`, `unit` and `direction` take pairs, as `"hs=ft"` or `{"hs": "ft"}`. A file that cannot
    be read is listed in the result's `failures`, and the others still load. `progress` is called
    with the number of files done and the number in all.
    """
    options = ReadOptions(
        station=None if station is None else station_name(station),
        columns=by_role("column", column),
        units=by_role("unit", unit),
        timezone=timezone,
        date_format=date_format,
        missing=tuple(str(code) for code in listed(missing)),
        decimal=decimal and one_of("decimal", decimal, (".", ",")),
        encoding=encoding,
        sheet=sheet,
        directions=conventions(direction),
        point=None if point is None else position(point),
        shore_normal_deg=None
        if shore_normal is None
        else within("shore-normal", shore_normal, 0, 360),
        band_energy=band_energy,
        list_years=list_years(peaks, years),
    )
    if hasattr(paths, "iloc"):
        return load(store, [read_frame(cast("pd.DataFrame", paths), options)])
    if not (named := listed(paths)):
        raise UsageError("give at least one file, folder or glob to load")
    found = files.find_files(named)
    problems = [Unloaded(*problem) for problem in found.problems]
    return load(store, chain(problems, read_files(found.files, options, progress)))


def load(store: Store, items: Iterable[Item]) -> Result:
    """Store what has been read, in batches."""
    receipt = Receipt()
    batch: list[Source] = []
    size = 0
    for item in items:
        if isinstance(item, Unloaded):
            receipt.add_unloaded(item)
            continue
        # Open, or create, the warehouse while the next files are being read.
        store.require_writable()
        batch.append(item)
        size += item.size
        if size >= BATCH_VALUES:
            receipt.add_stored(store, batch, store_sources(store, batch))
            batch, size = [], 0
    if batch:
        outcomes = store_sources(store, batch)
        receipt.add_stored(store, batch, outcomes)
        is_due = any(outcome.source_id % _COMPACT_EVERY == 0 for outcome in outcomes)
        store.compacts_on_close = is_due or size > _SMALL_LOAD_VALUES
    return receipt.result()
