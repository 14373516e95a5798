"""Quoting for the places where SQL takes no parameter, and the guard on the warehouse's file."""

from pathlib import Path

from wavedb.store import Store
from wavedb.store.filenames import log_of


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def literal(text: object) -> str:
    return "'" + str(text).replace("'", "''") + "'"


def is_warehouse_itself(store: Store, path: Path) -> bool:
    """Whether `path` is the warehouse under any name, or its write-ahead log."""
    if path.resolve() == log_of(store.path.resolve()):
        return True
    return path.exists() and store.path.exists() and path.samefile(store.path)
