"""Stores results in the public tables that BI tools read."""

import json
from collections.abc import Sequence
from datetime import UTC, datetime

from wavedb.command.result import Result
from wavedb.store import Store
from wavedb.tables import Row, Section, Table


def as_json(settings: object) -> str:
    def plain(value: object) -> object:
        return value.isoformat() if isinstance(value, datetime) else vars(value)

    # Six digits, so that the last bits of a sum, which differ between engines, do not show.
    rounded = json.loads(
        json.dumps(settings, default=plain), parse_float=lambda x: float(f"{float(x):.6g}")
    )
    return json.dumps(rounded, sort_keys=True)


def store_rows(store: Store, table: str, rows: Sequence[Row], origin: str) -> None:
    """Add those of each row's columns that the table has. The caller holds the transaction."""
    now = datetime.now(UTC).replace(tzinfo=None, microsecond=0)
    stamp = {"origin": origin, "saved_utc": now, "is_stale": False}
    columns = store.query(f"select * from {table} limit 0").columns
    store.insert(table, [{name: (row | stamp).get(name) for name in columns} for row in rows])


def save_fits(store: Store, fits: Sequence[tuple[Row, Sequence[Row]]], origin: str) -> list[int]:
    """Store fits and their levels in place of any with the same settings; return the ids."""
    first = store.value("select coalesce(max(fit_id), 0) + 1 from fits")
    for station_id, settings in {(fit["station_id"], fit["settings"]) for fit, _ in fits}:
        replaced = store.query(
            "delete from fits where station_id = ? and settings = ? and origin = ? "
            "returning fit_id",
            [station_id, settings, origin],
        )
        if replaced:
            query = "delete from return_levels where list_contains(?, fit_id)"
            store.query(query, [replaced.column("fit_id")])
    numbered = list(enumerate(fits, first))
    store_rows(store, "fits", [fit | {"fit_id": n} for n, (fit, _) in numbered], origin)
    levels = [row | {"fit_id": n} for n, (_, rows) in numbered for row in rows]
    store_rows(store, "return_levels", levels, origin)
    return [n for n, _ in numbered]


def save_study(
    store: Store, result: Result, table: str, rows: Table, origin: str, settings: Row
) -> None:
    """Store the rows, with the result's warnings, in place of any with the same settings."""
    key, warnings = as_json(settings), "; ".join(result.warnings) or None
    with store.transaction():
        store.query(
            f"delete from {table} where station_id = ? and settings = ?",
            [rows.column("station_id")[0], key],
        )
        store_rows(store, table, list(rows.plus(settings=key, warnings=warnings)), origin)
    result.page.append(Section(lines=[f"Saved in {table}."]))
