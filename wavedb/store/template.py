"""Empty warehouses. One is kept in the user's cache: copying is far quicker than building."""

import os
import shutil
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import duckdb

from wavedb.sql import catalog


def write_empty(path: Path, build: Callable[[Path], None]) -> None:
    """Put an empty warehouse at `path`. With no usable cache, `build` makes it."""
    try:
        cached = _cached_path()
    except RuntimeError:  # no home folder
        build(path)
        return
    stored = b""
    with suppress(OSError):
        stored = cached.read_bytes()
    content, checksum = stored[:-4], stored[-4:]
    if content and checksum == _checksum(content):
        path.write_bytes(content)
        return
    build(path)
    # A copy that is cut short, or written by two processes at once, fails its checksum.
    with suppress(OSError):
        cached.parent.mkdir(parents=True, exist_ok=True)
        for outdated in sorted(cached.parent.glob("empty-*"), key=os.path.getmtime)[:-2]:
            outdated.unlink()
        shutil.copyfile(path, cached)
        with cached.open("ab") as file:
            file.write(_checksum(path.read_bytes()))


def _checksum(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(4)


def _cached_path() -> Path:
    """Named after everything that decides its content."""
    steps = [step.sql for step in catalog.migration_steps()]
    schema = Path(__file__).with_name("schema.py").read_bytes() + "".join(steps).encode()
    name = f"empty-{duckdb.__version__}-{catalog.models_checksum()}-{_checksum(schema).hex()}"
    home = (
        os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
    )
    return Path(home) / "wavedb" / name
