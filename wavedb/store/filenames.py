"""A warehouse's files on disk: the database, its log, and the drafts of its creation."""

import os
import zlib
from contextlib import suppress
from pathlib import Path

from wavedb.errors import WavedbError


def is_duckdb_file(path: str | Path) -> bool:
    """By its first bytes. Raises OSError if it cannot be read."""
    with open(path, "rb") as file:
        return file.read(12)[8:] == b"DUCK"


def log_of(path: Path) -> Path:
    """DuckDB's write-ahead log. It takes a `?` for the start of a web address's query."""
    before, mark, after = path.name.partition("?")
    return path.with_name(f"{before}.wal{mark}{after}")


def check_log_can_be_kept(path: Path) -> None:
    if "?" in str(path.absolute().parent):
        raise WavedbError(
            f"cannot write {path}: DuckDB cannot write in a folder with ? in its path; "
            "rename the folder or choose another"
        )


def check_no_log_is_left(path: Path) -> None:
    """DuckDB would replay the log of a deleted or moved file into a new one of that name."""
    if log_of(path).exists() and not (path.exists() and path.stat().st_size):
        raise WavedbError(
            f"cannot create {path}: {log_of(path).name} holds the last changes to an earlier "
            "warehouse of that name; keep it with that file, or delete it"
        )


def new_draft(path: Path) -> Path:
    return path.absolute().with_name(f"{_draft_prefix(path)}{os.urandom(6).hex()}.duckdb")


def remove_drafts(path: Path) -> None:
    """Once the warehouse exists, no draft of it is needed, even one still being written."""
    with suppress(OSError):
        for draft in path.parent.glob(f"{_draft_prefix(path)}*"):
            draft.unlink(missing_ok=True)


def _draft_prefix(path: Path) -> str:
    return f".wavedb-{zlib.crc32(os.fsencode(path.name)):08x}-"
