"""Evaluates the stored scalar macros without a warehouse."""

from typing import Any

import duckdb

from wavedb.sql import catalog


def evaluate(expression: str, **parameters: Any) -> Any:
    """The value of an SQL expression, in a database in memory that has the macros it calls."""
    statements: list[str] = []
    for model in reversed(catalog.models().values()):
        is_called = any(f"{model.name}(" in text for text in (expression, *statements))
        if is_called and model.kind == "macro":
            statements.insert(0, model.sql)
    with duckdb.connect() as connection:
        connection.execute("\n".join(statements))
        return connection.execute(f"select {expression}", parameters).fetchall()[0][0]
