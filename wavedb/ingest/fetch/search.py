"""Decides which of a station's files to ask for."""

from collections.abc import Sequence
from datetime import date, timedelta

from wavedb.ingest.fetch import addresses
from wavedb.ingest.fetch.downloads import Download, Downloader
from wavedb.ingest.fetch.options import FIRST_YEAR

_REALTIME_SPAN = timedelta(days=45)
_MONTHS = range(1, 13)


def station_files(
    downloader: Downloader, station: str, years: frozenset[int] | None, spectra: bool, today: date
) -> list[Download]:
    """Yearly files, then the months that they do not cover, then the realtime files."""
    wanted = sorted(years or range(FIRST_YEAR, today.year + 1))
    found = _archived(downloader, station, "stdmet", wanted, today)
    if spectra:
        densities = _archived(downloader, station, "swden", wanted, today)
        held = sorted(
            {year for d in densities if d.entry and (year := d.remote.year or d.entry.year)}
        )
        found += densities
        for product in addresses.DIRECTIONAL_LETTERS if held else ():
            found += _archived(downloader, station, product, held, today)
    if {today.year, (today - _REALTIME_SPAN).year} & set(wanted):
        found += downloader.get(addresses.realtime(station, spectra))
    return found


def _archived(
    downloader: Downloader, station: str, product: str, years: Sequence[int], today: date
) -> list[Download]:
    whole = _yearly(downloader, station, product, years)
    covered = {download.remote.year for download in whole if download.entry}
    uncovered = [year for year in years if year not in covered]
    return whole + _monthly(downloader, station, product, uncovered, today)


def _yearly(
    downloader: Downloader, station: str, product: str, years: Sequence[int]
) -> list[Download]:
    remotes = [addresses.yearly(station, product, year) for year in years]
    downloader.read_listings(remotes)
    firsts = downloader.get(remotes)
    seconds = [addresses.yearly(station, product, year, is_second=True) for year in years]
    return firsts + downloader.get(
        second
        for first, second in zip(firsts, seconds, strict=True)
        if first.entry or downloader.is_listed(second)
    )


def _monthly(
    downloader: Downloader, station: str, product: str, years: Sequence[int], today: date
) -> list[Download]:
    if not years:
        return []
    downloader.read_listings(addresses.monthly(station, product, None, m) for m in _MONTHS)
    # Without a listing, only the months since the start of last year are worth a request.
    recent = {
        (year, month)
        for year in years
        for month in _MONTHS
        if (today.year - 1, 1) <= (year, month) <= (today.year, today.month)
    }
    named = {(y, m): addresses.monthly(station, product, y, m) for y in years for m in _MONTHS}
    finished = downloader.get(
        remote for when, remote in named.items() if when in recent or downloader.is_listed(remote)
    )
    held = {(d.remote.year, d.remote.month) for d in finished if d.entry}
    awaited = {month for year, month in recent if (year, month) not in held}
    undated = [addresses.monthly(station, product, None, month) for month in _MONTHS]
    newest = downloader.get(r for r in undated if r.month in awaited or downloader.is_listed(r))
    return finished + [
        download
        for download in newest
        if not download.entry
        or download.error
        or (
            download.entry.year in years
            and (download.entry.year, download.remote.month) not in held
        )
    ]
