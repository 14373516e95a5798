"""Stores what has been read, in batches, and accounts for every line."""

from collections.abc import Iterable

from wavedb.command.result import Result
from wavedb.ingest.reading import Item, Unloaded
from wavedb.ingest.receipt import Receipt
from wavedb.ingest.source import Source
from wavedb.ingest.storing.versions import store_sources
from wavedb.store import Store

# Files share a transaction up to this many values, which bounds memory and keeps commits few.
BATCH_VALUES = 12_000_000
# After a small load the file is compacted only with every tenth file.
_SMALL_LOAD_VALUES, _COMPACT_EVERY = 500_000, 10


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
