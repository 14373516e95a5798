import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest
from support import column, put

import wavedb
from wavedb.sql import catalog, graph
from wavedb.variables import BIT, MEAN_DIR, PEAK_DIR

PLAIN_TYPES = {"TIMESTAMP", "DOUBLE", "INTEGER", "BIGINT", "VARCHAR", "BOOLEAN"}
PUBLIC = "database_name = current_database() and schema_name = 'main' and not internal"
# An argument for each required parameter of the table macros.
ARGUMENTS = {
    "station": "'synthetic'",
    "outer_station": "'synthetic'",
    "inner_station": "'synthetic'",
    "threshold": "'1%'",
    "variable": "'waves'",
    "grain": "'year'",
    "bin_width": "0.5",
    "wanted_key": "1",
    "ua_ms": "20",
    "sectors": "12",
    "against": "'tp'",
    "along_hs": "[1, 0.5]",
    "along_other": "[0, 1]",
    "lowest_hz": "0",
    "highest_hz": "1",
    "earliest_utc": "timestamp '1900-01-01'",
    "latest_utc": "timestamp '2100-01-01'",
    "at_utc": "timestamp '2000-01-01'",
}
CLIENT = """
import duckdb, json, sys
connection = duckdb.connect(sys.argv[1], read_only=True)
connection.execute('set enable_progress_bar = false')
answers = {query: connection.execute(query).fetchall() for query in json.load(sys.stdin)}
print(json.dumps([duckdb.__version__, answers]))
"""


def every_relation():
    for model in catalog.models().values():
        if model.kind == "view":
            yield model.name
        elif model.kind == "macro table":
            parameters = graph.parse(model).parameters
            required = [ARGUMENTS[name] for name in parameters if parameters[name] is None]
            yield f"{model.name}({', '.join(required)})"


def fingerprints(warehouse):
    """For each relation, a query that needs all of its columns."""
    for relation in every_relation():
        described = warehouse.sql(f"describe select * from {relation}").table
        parts = [
            f'sum("{name}")' if kind == "DOUBLE" else f'count("{name}")'
            for name, kind in described.select("column_name", "column_type").rows
        ]
        yield f"select {', '.join(parts)} from {relation}"


def test_duckdb_1_1_3_without_wavedb_reads_every_view_and_macro_of_a_renamed_file(demo, tmp_path):
    old = Path(sys.prefix) / "duckdb-1.1.3"
    if not (old / "duckdb").is_dir():
        pytest.skip("needs DuckDB 1.1.3, which `make test` installs where it has a wheel")
    renamed = shutil.copy(demo.path, tmp_path / "another name.db")
    queries = list(fingerprints(demo))
    printed = subprocess.run(
        [sys.executable, "-c", CLIENT, renamed],
        input=json.dumps(queries),
        env=os.environ | {"PYTHONPATH": str(old)},
        capture_output=True,
        text=True,
    )
    assert printed.returncode == 0, printed.stderr
    version, answers = json.loads(printed.stdout)
    assert version == "1.1.3"
    for query in queries:
        assert answers[query][0] == pytest.approx(list(demo.sql(query).fetchall()[0])), query


def test_the_file_works_attached_under_another_name(demo, tmp_path):
    copy = shutil.copy(demo.path, tmp_path / "copy.duckdb")
    storms = "select count(*) from storms('synthetic', 5)"
    with duckdb.connect() as connection:
        connection.execute(f"attach '{copy}' as sea (read_only)")
        assert connection.sql("select count(*) from sea.annual_summary").fetchall() == [(30,)]
        connection.execute("use sea")
        assert connection.sql(storms).fetchall() == demo.sql(storms).fetchall()


def test_everything_public_has_a_comment_and_a_plain_type(demo):
    for listing in ("duckdb_columns()", "duckdb_views()", "duckdb_tables()", "duckdb_functions()"):
        rows = demo.sql(f"select * from {listing} where {PUBLIC} and coalesce(comment, '') = ''")
        assert rows.fetchall() == []
    assert (
        set(column(demo, f"select data_type from duckdb_columns() where {PUBLIC}")) <= PLAIN_TYPES
    )


def test_the_stored_order_is_the_one_that_sqlglot_finds():
    stored = catalog.ORDER_FILE.read_text().split()
    assert stored == graph.ordered_paths(), "run python -m wavedb.sql.graph"


def test_each_variable_is_hidden_by_its_own_bit(warehouse):
    other_values = {"pressure_hpa": 1000, PEAK_DIR: 6, MEAN_DIR: 7}
    put(
        warehouse,
        **{name: [other_values.get(name, 5)] * len(BIT) for name in BIT},
        failed={name: [name == other for other in BIT] for name in BIT},
    )
    found = warehouse.sql("select * from observations order by time_utc")
    assert [[name for name in BIT if row[name] is None] for row in found] == [[n] for n in BIT]


@pytest.mark.parametrize("table", ["records", "contributions"])
def test_the_migrations_make_a_column_for_each_variable_in_the_order_of_the_bits(db, table):
    with duckdb.connect(db, read_only=True) as connection:
        columns = connection.sql(f"describe wavedb_internal.{table}").fetchall()
    assert [name for name, kind, *_ in columns if kind == "DOUBLE"] == list(BIT)


def test_no_migration_follows_the_variables_and_no_model_keeps_a_placeholder():
    for folder in catalog.migration_folders():
        assert not [path for path in folder.glob("*.sql") if b"{{" in path.read_bytes()]
    assert not [name for name, model in catalog.models().items() if "{{" in model.sql]


@pytest.fixture
def next_release(tmp_path, monkeypatch):
    """Adds a migration, as a later release would."""

    def add(sql):
        folder = tmp_path / "next"
        folder.mkdir()
        (folder / "change.sql").write_text(sql)
        folders = [*catalog.migration_folders(), folder]
        monkeypatch.setattr(catalog, "migration_folders", lambda: folders)

    return add


def test_a_migration_keeps_data_and_the_users_own_tables(db, next_release):
    with wavedb.connect(db) as warehouse:
        put(warehouse, hs_m=[1.5])
        warehouse.sql("create table mine as select 7 as x", write=True)
    next_release("alter table wavedb_internal.stations add column owner varchar default 'us';")
    with wavedb.connect(db, read_only=True) as warehouse:
        found = warehouse.sql(
            "select hs_m, x, owner from observations, mine, wavedb_internal.stations"
        )
        assert found.fetchall() == [(1.5, 7, "us")]


def test_a_migration_that_fails_changes_nothing(db, next_release, monkeypatch):
    with wavedb.connect(db) as warehouse:
        put(warehouse, hs_m=[1.5])
    next_release("delete from wavedb_internal.records; select error('halfway');")
    with pytest.raises(wavedb.WavedbError, match="halfway"):
        wavedb.connect(db)
    monkeypatch.undo()
    with wavedb.connect(db) as warehouse:
        assert column(warehouse, "select hs_m from observations") == [1.5]
