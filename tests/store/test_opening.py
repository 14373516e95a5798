import sqlite3
import subprocess
import sys
import time
from contextlib import closing, contextmanager

import duckdb
import pytest
from support import column, ndbc_file, put, run, wavy

import wavedb
from wavedb.store import opening, turns


@contextmanager
def held_open(db, read_only):
    """Another process, as a BI tool is."""
    script = (
        f"import duckdb; c = duckdb.connect({str(db)!r}, {read_only}); print(flush=True); input()"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as holder:
        holder.stdout.readline()
        yield
        holder.communicate(b"\n")


def other_duckdb(path):
    path.unlink()
    with duckdb.connect(path) as connection:
        connection.execute("create table accounts as select 1")


def sqlite(path):
    path.unlink()
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("create table accounts (x)")


def newer(path):
    with duckdb.connect(path) as connection:
        connection.execute("update wavedb_internal.meta set schema_version = 99")


def cut_short(path):
    path.write_bytes(path.read_bytes()[:20_000])


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (other_duckdb, "not a wavedb warehouse"),
        (sqlite, "not a wavedb warehouse"),
        (newer, "newer release"),
        (cut_short, "damaged"),
    ],
)
def test_a_file_that_cannot_be_used_gets_one_line_and_is_untouched(db, tmp_path, spoil, cause):
    spoil(db)
    before = db.read_bytes()
    file = ndbc_file(tmp_path / "44008h2001.txt", wavy(3))
    for arguments in (["ingest", file], ["stations"]):
        outcome = run(db, *arguments)
        (line,) = outcome.stderr.splitlines()
        assert (outcome.exit_code, cause in line) == (1, True), line
    assert db.read_bytes() == before


@pytest.mark.parametrize(
    "arguments", [["summarize"], ["sql", "select 1"], ["remove", "1"], ["ingest", "nothing"]]
)
def test_only_a_load_creates_the_file(tmp_path, arguments):
    assert run(tmp_path / "new.duckdb", *arguments).exit_code == 1
    assert list(tmp_path.iterdir()) == []


def test_with_a_reader_on_the_file_reading_works_and_a_load_names_the_lock(
    db, tmp_path, monkeypatch
):
    monkeypatch.setattr(opening, "LOCK_WAIT_S", 0)
    with held_open(db, read_only=True):
        assert run(db, "stations").exit_code == 0
        refused = run(db, "ingest", ndbc_file(tmp_path / "44008h2001.txt", wavy(3)))
    assert refused.exit_code == 1
    assert "is locked by" in refused.stderr
    assert "wavedb publish" in refused.stderr


def make_outdated(db):
    with duckdb.connect(db) as connection:
        connection.execute("update wavedb_internal.meta set models_checksum = 'older'")


@pytest.mark.parametrize("read_only", [True, False])
def test_another_programs_lock_is_not_waited_for_like_an_upgrade(db, monkeypatch, read_only):
    make_outdated(db)
    monkeypatch.setattr(opening, "LOCK_WAIT_S", 0.2)
    started = time.monotonic()
    with held_open(db, read_only):
        assert "is locked by" in run(db, "stations").stderr
    assert time.monotonic() - started < opening.UPGRADE_WAIT_S


def test_a_turn_that_never_ends_does_not_block_for_ever(db, monkeypatch):
    make_outdated(db)
    monkeypatch.setattr(opening, "UPGRADE_WAIT_S", 0.2)
    with turns.turn(db, deadline=float("inf")):
        assert run(db, "stations").exit_code == 0


def test_sql_changes_nothing_without_write_and_all_or_nothing_with_it(warehouse):
    put(warehouse, hs_m=[1.5])
    for query in ("delete from wavedb_internal.records", "commit; drop view observations"):
        with pytest.raises(wavedb.WavedbError, match="write=True"):
            warehouse.sql(query)
    with pytest.raises(wavedb.WavedbError, match="nowhere"):
        warehouse.sql("delete from wavedb_internal.records; select * from nowhere", write=True)
    assert column(warehouse, "select hs_m from observations") == [1.5]


def test_a_users_own_connection_gets_the_fitting_functions(db):
    with duckdb.connect(db, read_only=True) as connection:
        wavedb.register(connection)
        assert connection.sql("select fit([1, 2, 4, 3], 'gumbel').n").fetchall() == [(4,)]


def test_a_spoilt_or_unwritable_cache_still_gives_a_sound_new_warehouse(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    wavedb.connect(tmp_path / "first.duckdb").close()
    (cached,) = (tmp_path / "wavedb").iterdir()
    cached.write_bytes(cached.read_bytes()[:-9000] + bytes(9000))
    for name, home in (("second", tmp_path), ("third", cached)):
        monkeypatch.setenv("XDG_CACHE_HOME", str(home))
        with wavedb.connect(tmp_path / f"{name}.duckdb") as warehouse:
            put(warehouse, hs_m=[1.5])
            assert column(warehouse, "select hs_max_m from annual_summary") == [1.5]


def test_a_second_connection_keeps_the_lock_of_the_first(db):
    attempt = [sys.executable, "-c", "import duckdb, sys; duckdb.connect(sys.argv[1])", db]
    with wavedb.connect(db):
        wavedb.connect(db).close()
        assert "lock" in subprocess.run(attempt, capture_output=True, text=True).stderr
