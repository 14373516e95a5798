"""Finds the tables in a tree of lists and dictionaries, and writes each as delimited text."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from wavedb.ingest.inputs.text import check_column_count
from wavedb.ingest.readers.table import headings
from wavedb.ingest.readers.table.sources import as_text

Record = dict[str, Any]

_DEEPEST = 8
# What a branch says of all the tables below it.
_OF_THE_WHOLE = ("station", "latitude", "longitude", "depth", "unit", "zone")
_WRAPPERS = ("properties", "data", "values", "value", "parameters", "attributes", "fields")


def tables_in(tree: Any) -> dict[str, bytes]:
    """By their names in the tree. Those of one name, as of several places, are joined."""
    tables: dict[str, list[Record]] = defaultdict(list)
    for name, records in _found(tree, "", {}, 0):
        tables[name] += records
    _join_spotters(tables)
    return {name: _text(name, records) for name, records in tables.items() if records}


def _found(node: Any, name: str, about: Record, depth: int) -> Iterator[tuple[str, list[Record]]]:
    if depth > _DEEPEST:
        return
    if isinstance(node, list) and node and all(isinstance(item, dict) for item in node):
        if _is_timed(first := _flat(node[0])) or not _has_branches(node[0]):
            yield name, [about | _flat(item) for item in node] if first else []
        else:
            for item in node:
                yield from _found(item, name, about, depth + 1)
    elif isinstance(node, list) and node and all(isinstance(item, list) for item in node):
        has_names = all(isinstance(cell, str) and not cell[:1].isdigit() for cell in node[0])
        names = node[0] if has_names else [f"column {n + 1}" for n in range(len(node[0]))]
        yield name, [about | dict(zip(names, row, strict=False)) for row in node[has_names:]]
    elif isinstance(node, dict):
        about = about | _facts(node)
        if records := _listed(node) or _by_index(node):
            yield name, [about | record for record in records]
            return
        if records := _by_column(node):
            yield name, [about | record for record in records]
        for key, inner in node.items():
            if isinstance(units := node.get(f"{key}_units"), dict) and isinstance(inner, dict):
                inner = {_headed(column, units.get(column)): own for column, own in inner.items()}
            if not (
                records
                and isinstance(inner, list)
                and len(inner) == len(records)
                and _is_column(inner)
            ):
                yield from _found(inner, key, about, depth + 1)


def _facts(node: Record) -> Record:
    """As columns, so that they are read as a table's own would be."""
    facts: Record = {}
    for key, value in node.items():
        role = headings.understand(key).role
        if isinstance(value, str | int | float) and role in _OF_THE_WHOLE:
            facts[key] = value
        elif isinstance(value, dict) and key.lower() == "units":
            facts |= {
                f"{name} units": unit for name, unit in value.items() if isinstance(unit, str)
            }
        elif isinstance(value, dict) and re.fullmatch("(?i)meta(data)?|info|header|attrs", key):
            facts |= _facts(value)
    if isinstance(seconds := node.get("utc_offset_seconds"), int):
        facts = {
            key: fact for key, fact in facts.items() if headings.understand(key).role != "zone"
        }
        facts["utc_offset"] = f"{seconds / 3600:+g}"
    return facts


def _headed(name: str, unit: Any) -> str:
    return f"{name} ({unit})" if unit else name


def _listed(node: Record) -> list[Record]:
    """Rows under a list of names, as ERDDAP and pandas's "split" have them."""
    names, rows = (
        node.get("columnNames") or node.get("columns"),
        node.get("rows") or node.get("data"),
    )
    if not (
        isinstance(names, list)
        and isinstance(rows, list)
        and all(isinstance(r, list) for r in rows)
    ):
        return []
    units = stated if isinstance(stated := node.get("columnUnits"), list) else []
    names = [
        _headed(str(name), unit)
        for name, unit in zip(names, [*units, *[None] * len(names)], strict=False)
    ]
    records = [dict(zip(names, row, strict=False)) for row in rows]
    if records and not _is_timed(records[0]) and isinstance(index := node.get("index"), list):
        return [{"time": time} | record for time, record in zip(index, records, strict=False)]
    return records


def _by_index(node: Record) -> list[Record]:
    """Values under the names and then the times, or the other way round, as pandas writes them."""
    if not node or not all(isinstance(inner, dict) and inner for inner in node.values()):
        return []
    if all(key[:1].isdigit() for key in node):
        rows = {key: _flat(inner) for key, inner in node.items()}
    elif all(key[:1].isdigit() for inner in node.values() for key in inner):
        keys = dict.fromkeys(key for inner in node.values() for key in inner)
        rows = {key: {name: inner.get(key) for name, inner in node.items()} for key in keys}
    else:
        return []
    return [row if _is_timed(row) else {"time": key} | row for key, row in rows.items()]


def _is_column(cells: list[Any]) -> bool:
    return not isinstance(cells[0], dict)


def _by_column(node: Record) -> list[Record]:
    """The lists that are as long as the times, or else of the commonest length."""
    lists = {k: own for k, own in node.items() if isinstance(own, list) and own and _is_column(own)}
    timed = [own for key, own in lists.items() if _is_timed({key: None})]
    lengths = Counter(map(len, timed or lists.values())).most_common(1)
    columns = {key: own for key, own in lists.items() if len(own) == lengths[0][0]}
    if len(columns) < 2:
        return []
    # Such a list beside a matrix of densities is of its bands.
    bands = {
        key: own
        for key, own in lists.items()
        if re.fullmatch("f|freq\\w*|df", key) and key not in columns
    }
    return [
        _flat(dict(zip(columns, row, strict=True)) | bands)
        for row in zip(*columns.values(), strict=True)
    ]


def _has_branches(record: Record) -> bool:
    return any(isinstance(value, dict | list) for value in record.values())


def _is_timed(record: Record) -> bool:
    """Whether it has a time of its own, and so is one row."""
    return any(headings.understand(key).role in ("stamp", "clock", "year") for key in record)


def _flat(record: Record, prefix: str = "", depth: int = 0) -> Record:
    """A list of numbers becomes numbered columns. One of records is no part of the row."""
    flat: Record = {}
    for key, value in record.items():
        name = (
            prefix
            if key in _WRAPPERS and (prefix or isinstance(value, dict))
            else f"{prefix} {key}".strip()
        )
        if isinstance(value, dict) and depth < _DEEPEST:
            unit = value.get("unit") or value.get("units")
            if "value" in value and isinstance(unit, str):
                flat[_headed(name, unit)] = value["value"]
            else:
                flat |= _flat(value, name, depth + 1)
        elif isinstance(value, list):
            if all(isinstance(item, int | float | None) for item in value) and not prefix:
                flat |= {f"{name}_{place}": item for place, item in enumerate(value)}
        elif not isinstance(value, dict):
            flat[name] = value
    return flat


def _join_spotters(tables: dict[str, list[Record]]) -> None:
    """Sofar may stamp one sample's spectrum and its parameters differently."""
    waves, spectra = tables.get("waves", []), tables.get("frequencyData", [])
    places = [[(r.get("latitude"), r.get("longitude")) for r in own] for own in (waves, spectra)]
    if waves and places[0] == places[1]:
        tables["waves"] = [bands | record for record, bands in zip(waves, spectra, strict=True)]
        del tables["frequencyData"]


def _text(table: str, records: list[Record]) -> bytes:
    keys = list(dict.fromkeys(key for record in records for key in record))
    check_column_count(len(keys))
    return as_text([[_name_in(table, key) for key in keys], *(map(r.get, keys) for r in records)])


def _name_in(table: str, key: str) -> str:
    """`speed` in the table `wind` is the wind's, and Sofar's `degrees` are of its table's name."""
    role, fuller = (
        headings.understand(key).role,
        table if key in ("degrees", "value") else f"{table} {key}",
    )
    is_vague = role in (None, "value") or role.startswith("some_")
    return (
        fuller
        if is_vague
        and not key[-1:].isdigit()
        and headings.understand(fuller).role not in (None, role)
        else key
    )
