"""The `fetch` command: downloads stations' files from NDBC, and loads them."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import field
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Annotated

from wavedb.command.definition import command
from wavedb.command.options import Option, PathLike, Tracked
from wavedb.command.result import Result
from wavedb.command.selection import Stations
from wavedb.errors import WavedbError
from wavedb.ingest.command import ingest
from wavedb.ingest.fetch import addresses, options
from wavedb.store import Store


class FetchOptions(Tracked):
    stations: Annotated[
        Stations, Option("NDBC station ids.", "STATION...", argument=True, repeats=True)
    ] = field(kw_only=False)
    years: Annotated[
        options.Years, Option("2019, 2015-2020 or a list; all by default.", "YEARS", repeats=True)
    ] = None
    spectra: Annotated[bool, Option("Get the wave spectra and their directions too.")] = False
    base_url: Annotated[
        str | None, Option("A mirror to use instead of NDBC.", "URL", envvar="WAVEDB_BASE_URL")
    ] = None
    cache: Annotated[
        PathLike | None, Option("Where downloads are kept; by default beside the warehouse.", "DIR")
    ] = None


@command(FetchOptions, "wavedb fetch 44008 --years 2015-2020", "create")
def fetch(store: Store, asked: FetchOptions) -> Result:
    """Download stations from NDBC and load them. A second run gets only what is new.

    A file that fails is reported, and the others still load.
    """
    base_url, cache, progress = asked.base_url, asked.cache, asked.progress
    # These bring in httpx, which no other command should wait for.
    from wavedb.ingest.fetch import report, search
    from wavedb.ingest.fetch.cache import Cache
    from wavedb.ingest.fetch.downloads import MISSING, Downloader
    from wavedb.ingest.fetch.server import CONNECTIONS, Server

    today = _today()
    ids, chosen = options.station_ids(asked.stations), options.chosen_years(asked.years, today.year)
    base_url = base_url if base_url is not None else os.environ.get("WAVEDB_BASE_URL") or None
    address = options.base_address(options.DEFAULT_BASE_URL if base_url is None else base_url)
    root = Path(cache).expanduser() if cache else store.path.with_name(f"{store.path.stem}-cache")
    kept = Cache(root, address)
    if store.read_only or store.path.exists():
        store.require_writable()  # before the downloads, not after them

    server, pool = Server(address), ThreadPoolExecutor(CONNECTIONS)
    try:
        downloader = Downloader(server, kept, pool, progress)
        found = {s: search.station_files(downloader, s, chosen, asked.spectra, today) for s in ids}
        unknown = [s for s in ids if all(d.status == MISSING for d in found[s])]
        downloads = [d for station in ids if station not in unknown for d in found[station]]
        if any(download.entry for download in downloads):
            downloads += downloader.get(addresses.METADATA)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        server.close()

    failures = [server.why_given_up] if server.why_given_up else []
    failures += [f"{address}/{d.remote.path}: {d.error}" for d in downloads if d.error]
    failures += [_nothing_found(address, unknown, chosen)] if unknown else []
    receipts = {
        station: ingest(store, paths, station=station, progress=progress)
        for station in [*ids, None]
        if (paths := [d.entry.file for d in downloads if d.entry and d.remote.station == station])
    }
    if not receipts:
        more = f" ({len(failures) - 1:,} more failed)" if failures[1:] else ""
        raise WavedbError(failures[0] + more)
    return report.report(downloads, receipts, failures, chosen, kept.folder)


def _today() -> date:
    return datetime.now(UTC).date()


def _nothing_found(address: str, stations: Sequence[str], years: frozenset[int] | None) -> str:
    remedy = " in those years; check the id and --years" if years else "; check the id"
    return f"{address} has no files for station {', '.join(stations)}{remedy}"
