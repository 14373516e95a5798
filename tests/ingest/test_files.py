import gzip
import shutil
from dataclasses import replace

import numpy as np
import pytest
from support import HEADER, at, column, ndbc_file, put, rows, run, source, wavy

from wavedb import WavedbError
from wavedb.ingest.layout import Standing
from wavedb.ingest.load import load
from wavedb.ingest.storing import records

HEIGHTS = "select hs_m from observations order by time_utc"


def test_loading_again_or_from_a_copy_changes_nothing(warehouse, tmp_path):
    file = ndbc_file(tmp_path / "44008h2001.txt", wavy(5))
    (tmp_path / "copy").mkdir()
    copy = shutil.copy(file, tmp_path / "copy")
    statuses = [row["status"] for paths in ([file, copy], file) for row in warehouse.ingest(paths)]
    assert statuses == ["loaded", "unchanged", "unchanged"]
    assert len(warehouse.sources()) == 1


def test_a_changed_file_replaces_its_earlier_version_whole(warehouse, tmp_path):
    warehouse.ingest(ndbc_file(tmp_path / "44008h2001.txt", wavy(5)))
    (row,) = warehouse.ingest(ndbc_file(tmp_path / "44008h2001.txt", [1.4, 1.5]))
    assert row["status"] == "replaced"
    assert column(warehouse, HEIGHTS) == [1.4, 1.5]
    assert len(warehouse.sources()) == 1


def test_a_damaged_new_version_leaves_the_earlier_one(warehouse, tmp_path):
    file = ndbc_file(tmp_path / "44008h2001.txt", wavy(3))
    warehouse.ingest(file)
    file.write_text("<html>Not found</html>")
    assert warehouse.ingest(file).failures
    assert column(warehouse, HEIGHTS) == [1.0, 1.1, 1.2]


def test_a_path_reused_for_another_station_replaces_nothing(warehouse, tmp_path):
    warehouse.ingest(ndbc_file(tmp_path / "data.txt", wavy(5)), station="north")
    warehouse.ingest(ndbc_file(tmp_path / "data.txt", wavy(3)), station="south")
    assert [row["n_records"] for row in warehouse.stations()] == [5, 3]


def test_a_newer_realtime_file_keeps_what_has_rolled_out_of_it(warehouse):
    for first, heights in ((0, [1.0, 1.1, 1.2]), (2, [1.3, 1.4]), (3, [1.5])):
        file = source(first + np.arange(len(heights)), standing=Standing.REALTIME, hs_m=heights)
        load(warehouse, [replace(file, path="/data/A.txt")])
    assert column(warehouse, HEIGHTS) == [1.0, 1.1, 1.3, 1.5]
    assert column(warehouse, "select count(*) from merged_rows") == [0]


def test_bad_files_get_a_line_each_and_the_good_one_loads(db, tmp_path):
    folder = tmp_path / "in"
    folder.mkdir()
    good = ndbc_file(folder / "44008h2001.txt", wavy(50))
    (folder / "44008h2002.txt").write_bytes(b"")
    (folder / "44008h2003.txt.gz").write_bytes(gzip.compress(good.read_bytes())[:150])
    (folder / "44008h2004.txt").write_text("<!DOCTYPE html><html>404</html>")
    (folder / "44008h2005.txt").write_text(HEADER)
    outcome = run(db, "ingest", folder)
    assert outcome.exit_code == 1
    errors = outcome.stderr.splitlines()
    causes = {2002: "empty", 2003: "cut short", 2004: "HTML", 2005: "no rows"}
    for line, (year, cause) in zip(errors, causes.items(), strict=True):
        assert f"44008h{year}" in line
        assert cause in line
    assert [row["n_records"] for row in rows(db, "stations")] == [50]


def test_every_line_is_accounted_for(warehouse, tmp_path):
    file = ndbc_file(tmp_path / "44008h2001.txt", wavy(6))
    header, *lines = file.read_text().splitlines()
    file.write_text("\n".join([header, *lines[:2], lines[2] + lines[3], *lines[4:], lines[0], ""]))
    (row,) = warehouse.ingest(file)
    counts = [row[f"rows_{fate}"] for fate in ("read", "loaded", "merged", "rejected")]
    assert counts == [6, 4, 1, 1]
    (rejected,) = warehouse.sources(rejected=True)
    assert (rejected["line_number"], rejected["text"]) == (4, lines[2] + lines[3])


def test_a_fault_while_storing_leaves_the_warehouse_as_it_was(warehouse, tmp_path, monkeypatch):
    warehouse.ingest(ndbc_file(tmp_path / "44008h2001.txt", wavy(3)))

    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(records, "_store_flags", interrupt)
    with pytest.raises(KeyboardInterrupt):
        warehouse.ingest(ndbc_file(tmp_path / "44008h2001.txt", wavy(9, 2)))
    assert column(warehouse, HEIGHTS) == [1.0, 1.1, 1.2]
    assert [row["rows_loaded"] for row in warehouse.sources()] == [3]


def test_removing_a_station_leaves_the_others(warehouse):
    put(warehouse, station="A", hs_m=[1.0, 97])
    put(warehouse, station="B", hs_m=[2.0])
    warehouse.remove(station="a")
    assert column(warehouse, "select station_id from stations") == ["B"]
    assert (len(warehouse.sources()), len(warehouse.qc())) == (1, 0)
    assert column(warehouse, "select count(*) from wavedb_internal.records") == [1]
    with pytest.raises(WavedbError, match="no loaded file"):
        warehouse.remove("A.txt")


def test_settings_are_dated_kept_and_withdrawn(warehouse):
    put(warehouse, [0, 24, 48], wind_speed_ms=[10, 10, 10])
    warehouse.stations_set("A", name="O'Neill's", longitude=290, anemometer_height=5)
    warehouse.stations_set("A", anemometer_height=10, start=at(24).date(), end=at(24).date())
    put(warehouse, [72], wind_speed_ms=[20])
    speeds = "select round(u10_ms, 4) from observations order by time_utc"
    assert column(warehouse, speeds) == [10.7186, 10, 10.7186, 21.7761]
    (station,) = warehouse.stations_set("A", unset=["anemometer-height"])
    assert (station["name"], station["longitude"]) == ("O'Neill's", -70)
    assert column(warehouse, speeds) == [None] * 4


def test_an_older_realtime_copy_or_a_stray_date_erases_nothing(warehouse):
    def copy(hours):
        file = source(hours, standing=Standing.REALTIME, hs_m=wavy(len(hours)))
        load(warehouse, [replace(file, path="/data/A.txt")])
        return column(warehouse, "select count(hs_m) from observations")[0]

    copies = [range(45), range(40, 85), range(80, 125), range(45), [-500, *range(120, 130)]]
    assert [copy(hours) for hours in copies] == [45, 85, 125, 125, 131]


def test_a_copy_still_loads_when_its_original_changes(warehouse, tmp_path):
    original, copy = (ndbc_file(tmp_path / name, wavy(5)) for name in ("a.txt", "b.txt"))
    warehouse.ingest([original, copy], station="A")
    ndbc_file(original, wavy(2), first=at(100))
    result = warehouse.ingest([copy, original], station="A")
    assert len(column(warehouse, HEIGHTS)) == 7
    assert "does not cover all of that time" in result.warnings[0]


def test_a_moved_file_is_followed(warehouse, tmp_path):
    warehouse.ingest(ndbc_file(tmp_path / "a.txt", wavy(5)), station="A")
    moved = (tmp_path / "a.txt").rename(tmp_path / "b.txt")
    warehouse.ingest(moved, station="A")
    warehouse.ingest(ndbc_file(moved, [1.4]), station="A")
    assert column(warehouse, HEIGHTS) == [1.4]
