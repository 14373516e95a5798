import os
import shutil
import sys
from pathlib import Path

import duckdb
import pytest
from support import column, ndbc_file, put, rows, run, wavy

import wavedb


def counts(db):
    query = "select station_id, count(*) as n from observations group by station_id"
    return {row["station_id"]: row["n"] for row in rows(db, "sql", query)}


@pytest.mark.parametrize("exists", [True, False])
def test_of_two_writers_each_loads_whole_or_names_the_lock(children, db, tmp_path, exists):
    if not exists:
        db.unlink()
    for number in range(2):
        ndbc_file(tmp_path / f"4400{number}h2001.txt", wavy(50))
    outcomes = children(db, "ingest", tmp_path / "4400{}h2001.txt", copies=2)
    winners = {f"4400{n}": 50 for n, outcome in enumerate(outcomes) if outcome.exit_code == 0}
    assert winners
    assert counts(db) == winners
    for outcome in outcomes:
        assert outcome.exit_code == 0 or "is locked by" in outcome.stderr, outcome.stderr
    assert not list(tmp_path.glob(".*"))


@pytest.mark.parametrize("slow", [False, True])
def test_two_readers_of_a_file_that_needs_an_upgrade_both_read(children, loaded, slow):
    with duckdb.connect(loaded) as connection:
        connection.execute("update wavedb_internal.meta set models_checksum = 'older'")
    query = ["sql", "from mine", "--format", "csv"]
    for outcome in children(loaded, *query, copies=2, meet=True, slow=slow):
        assert (outcome.stderr, outcome.stdout.split()) == ("", ["x", "7"])


@pytest.mark.parametrize(("name", "log"), [("a.db", "a.db.wal"), ("a?b", "a.wal?b")])
def test_the_log_of_a_deleted_warehouse_stays_out_of_a_new_one(db, inputs, name, log):
    db = db.rename(db.with_name(name))
    with duckdb.connect(db) as connection:
        connection.execute("pragma disable_checkpoint_on_shutdown; create table ghost as select 1")
    db.unlink()
    (line,) = run(db, "ingest", inputs[0]).stderr.splitlines()
    assert f"{log} holds the last changes" in line
    assert os.listdir(db.parent) == [log]


def test_a_first_build_that_cannot_finish_is_neither_used_nor_cached(child, tmp_path, inputs):
    (tmp_path / "0002").mkdir()  # a release that the cache has not met
    (tmp_path / "0002" / "change.sql").write_text("create table wavedb_internal.more (x integer);")
    job = (tmp_path / "waves.duckdb", "ingest", inputs[0])
    failed = child(*job, migration=tmp_path / "0002", file_limit=500_000)
    assert (failed.exit_code, os.listdir(tmp_path)) == (1, ["0002"])
    assert child(*job, migration=tmp_path / "0002").exit_code == 0


@pytest.fixture
def folder(tmp_path):
    yield tmp_path
    tmp_path.chmod(0o700)


@pytest.mark.parametrize(("folder_mode", "file_mode"), [(0o555, 0o666), (0o777, 0o444)])
def test_without_the_right_to_write_reading_works_and_writing_gets_one_line(
    child, loaded_db, folder, folder_mode, file_mode
):
    if os.getuid() == 0 and sys.platform != "linux":
        pytest.skip("root can write anywhere, and can give that up only on Linux")
    db = Path(shutil.copy(loaded_db, folder))
    file = ndbc_file(folder / "44009h2001.txt", wavy(3))
    db.chmod(file_mode)
    folder.chmod(folder_mode)
    before = {path: path.read_bytes() for path in folder.iterdir()}
    read = child(db, "stations", unprivileged=True)
    assert (read.exit_code, read.stderr) == (0, "")
    attempts = [(db, "ingest", file), (db, "refresh")]
    if folder_mode == 0o555:
        new = folder / "new.duckdb"
        attempts += [(new, "ingest", file), (db, "publish", new)]
    for attempt in attempts:
        outcome = child(*attempt, unprivileged=True)
        (line,) = outcome.stderr.splitlines()
        assert (outcome.exit_code, "Permission denied" in line) == (1, True), line
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def refuses_to_publish(source, target):
    before = target.read_bytes()
    outcome = run(source, "publish", target)
    (line,) = outcome.stderr.splitlines()
    assert outcome.exit_code == 1
    assert target.read_bytes() == before
    return line


def test_swapping_the_names_does_not_overwrite_the_live_warehouse(loaded, tmp_path):
    snapshot = tmp_path / "bi.duckdb"
    assert run(loaded, "publish", snapshot).exit_code == 0
    assert "swapped" in refuses_to_publish(snapshot, loaded)


def test_publish_keeps_files_that_are_only_in_the_target(loaded, empty_db, tmp_path):
    assert "2 loaded files" in refuses_to_publish(empty_db, loaded)
    snapshot = tmp_path / "bi.duckdb"
    assert run(loaded, "publish", snapshot).exit_code == 0
    with wavedb.connect(snapshot) as used_as_live:
        put(used_as_live, station="C", hs_m=wavy(3))
    assert "1 loaded file" in refuses_to_publish(loaded, snapshot)


def test_publish_keeps_a_warehouse_that_it_cannot_look_into(loaded, empty_db):
    with wavedb.connect(loaded):
        assert "cannot be opened" in refuses_to_publish(empty_db, loaded)


def test_publish_replaces_a_plain_copy_and_a_snapshot_with_files_since_removed(loaded, tmp_path):
    target = shutil.copy(loaded, tmp_path / "bi.duckdb")
    with wavedb.connect(loaded) as warehouse:
        warehouse.publish(target)
        warehouse.remove(station="B")
        warehouse.publish(target)
    assert run(target, "publish", tmp_path / "second.duckdb").exit_code == 0
    with wavedb.connect(tmp_path / "second.duckdb", read_only=True) as snapshot:
        assert column(snapshot, "select station_id from stations") == ["44008"]
