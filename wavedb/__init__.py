"""A wave-climate warehouse in one DuckDB file.

>>> with wavedb.connect("waves.duckdb") as warehouse:
...     warehouse.ingest("data/44008")
...     levels = warehouse.extremes(station="44008", threshold=6).df()
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from wavedb.errors import NotEnoughData, UsageError, WavedbError

if TYPE_CHECKING:
    from wavedb.analytics.udfs import register
    from wavedb.command.result import Result
    from wavedb.tables import Table
    from wavedb.warehouse import Warehouse, connect
    from wavedb.warehouse import batch_function as batch

__version__ = "0.1.0"
__all__ = [
    "NotEnoughData",
    "Result",
    "Table",
    "UsageError",
    "Warehouse",
    "WavedbError",
    "batch",
    "connect",
    "register",
]

# Imported on first use, so that a command pays only for what it needs.
_HOMES = {
    "batch": ("warehouse", "batch_function"),
    "connect": ("warehouse", "connect"),
    "Warehouse": ("warehouse", "Warehouse"),
    "register": ("analytics.udfs", "register"),
    "Result": ("command.result", "Result"),
    "Table": ("tables", "Table"),
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'wavedb' has no attribute {name!r}")
    module, member = _HOMES[name]
    return getattr(import_module(f"wavedb.{module}"), member)


def __dir__() -> list[str]:
    return sorted({*__all__, "errors", *(name for name in globals() if name.startswith("__"))})
