"""Brings a file's tables, views, macros and comments up to this release."""

from duckdb import DuckDBPyConnection

from wavedb.sql import catalog
from wavedb.sql.catalog import Model
from wavedb.store.quoting import identifier, literal


def current_version() -> int:
    return len(catalog.migration_folders())


def upgrade(connection: DuckDBPyConnection, from_version: int) -> None:
    """Run the missing migrations and replace every model. The caller holds the transaction."""
    for step in catalog.migration_steps(from_version):
        # Described at once, since a later migration may change a description.
        connection.execute(step.sql)
        if step.kind:
            connection.execute("\n".join(_comments(connection, [step])))
    models = list(catalog.models().values())
    connection.execute("\n".join(model.sql for model in models))
    connection.execute("\n".join(_comments(connection, models)))
    connection.execute(
        "update wavedb_internal.meta set schema_version = ?, models_checksum = ?",
        [current_version(), catalog.models_checksum()],
    )


def _comments(connection: DuckDBPyConnection, models: list[Model]) -> list[str]:
    columns = dict(
        connection.execute(
            "select table_name, list(column_name) from duckdb_columns() "
            "where database_name = current_database() and schema_name = 'main' and not internal "
            "group by table_name"
        ).fetchall()
    )
    texts = {}
    for model in models:
        if model.kind:
            texts[f"{model.kind} {model.name}"] = model.description
        if model.kind in ("table", "view"):
            for column, text in model.column_descriptions().items():
                if column in columns[model.name]:
                    texts[f"column {model.name}.{identifier(column)}"] = text
    return [f"comment on {target} is {literal(text)};" for target, text in texts.items()]
