"""Brings files into the cache, a few at a time."""

import gzip
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass

from wavedb.command.options import Progress
from wavedb.errors import UnreadableFile
from wavedb.ingest.fetch import content
from wavedb.ingest.fetch.addresses import Remote
from wavedb.ingest.fetch.cache import Cache, Entry
from wavedb.ingest.fetch.server import Answer, DownloadFailed, GaveUp, Server
from wavedb.ingest.inputs.archives import without_gzip
from wavedb.ingest.layout import Reading

DOWNLOADED, CACHED, MISSING, FAILED = "downloaded", "cached", "missing", "failed"
UNCHECKED = "not checked"  # because the server was given up on


@dataclass(frozen=True)
class Download:
    """What became of one file. After a failure, `entry` is the earlier copy, if any."""

    remote: Remote
    status: str
    entry: Entry | None = None
    error: str | None = None


class Downloader:
    def __init__(
        self, server: Server, cache: Cache, pool: Executor, progress: Progress | None
    ) -> None:
        self._server, self._cache, self._pool, self._progress = server, cache, pool, progress
        self._listings: dict[str, frozenset[str] | None] = {}
        self._done = self._total = 0

    def read_listings(self, remotes: Iterable[Remote]) -> None:
        folders = sorted({remote.folder for remote in remotes} - set(self._listings))
        self._listings.update(zip(folders, self._pool.map(self._listing, folders), strict=True))

    def is_listed(self, remote: Remote) -> bool | None:
        """None where the folder has no usable listing."""
        names = self._listings.get(remote.folder)
        return None if names is None else remote.name in names

    def get(self, remotes: Iterable[Remote]) -> list[Download]:
        wanted = list(remotes)
        self._total += len(wanted)
        downloads = []
        for download in self._pool.map(self._get, wanted):
            downloads.append(download)
            self._done += 1
            if self._progress:
                self._progress(self._done, self._total)
        return downloads

    def _listing(self, folder: str) -> frozenset[str] | None:
        try:
            answer = self._server.get(folder)
            if answer and answer.body:
                return content.listed_names(without_gzip(answer.body), answer.is_whole)
        except (DownloadFailed, UnreadableFile):
            pass  # the files are then asked for one by one
        return None

    def _get(self, remote: Remote) -> Download:
        earlier = self._cache.find(remote.path)
        as_before = Download(remote, CACHED if earlier else MISSING, earlier)
        if (earlier and remote.year) or self.is_listed(remote) is False:
            return as_before
        try:
            answer = self._server.get(remote.path, earlier.conditions if earlier else None)
            if answer is None and remote.year:
                answer = self._from_viewer(remote)
            entry = self._keep(remote, answer) if answer else None
        except GaveUp:
            return Download(remote, UNCHECKED, earlier)
        except (DownloadFailed, UnreadableFile) as error:
            cause = str(error) if ";" in str(error) else f"{error}; try again later"
            return Download(remote, FAILED, earlier, cause)
        return Download(remote, DOWNLOADED, entry) if entry else as_before

    def _from_viewer(self, remote: Remote) -> Answer | None:
        answer = self._server.get(remote.viewer_path)
        # This is the viewer's way to confirm the 404 of the direct address.
        is_absent = answer and content.NO_SUCH_FILE in without_gzip(answer.body or b"")
        return None if is_absent and not self.is_listed(remote) else answer

    def _keep(self, remote: Remote, answer: Answer) -> Entry | None:
        if answer.body is None:
            return None
        text = without_gzip(answer.body)
        is_packed = text != answer.body
        reading = content.read(
            remote.local_name(None), text, remote.station, answer.is_whole or is_packed
        )
        if reading is None:
            return None
        stored = text
        if remote.name.endswith(".gz"):
            stored = answer.body if is_packed else gzip.compress(text, 6, mtime=0)
        year = _middle_year(reading)
        return self._cache.keep(
            remote.path, remote.local_name(year), stored, year, answer.conditions
        )


def _middle_year(reading: Reading) -> int | None:
    """A file's first or last row can belong to the neighbouring year."""
    if not reading.parts:
        return None
    times = reading.parts[0].times
    return int(times[len(times) // 2].item().year)
