import csv
import io
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from support import put, rows, run, wavy

import wavedb

ROOT = Path(__file__).parents[1]


def process(*arguments, **environment):
    return subprocess.run(
        [sys.executable, *map(str, arguments)],
        env=os.environ | environment,
        capture_output=True,
        text=True,
        check=True,
    )


def test_the_page_fits_100_columns_and_opens_with_the_station(demo_db):
    lines = run(demo_db, "summarize", "--station", "synthetic").stdout.splitlines()
    assert max(map(len, lines)) <= 100
    assert lines[0] == "Station SYNTHETIC, Synthetic mid-latitude buoy"
    assert lines[2].startswith("Record wave: Hs ")


def test_csv_and_json_are_the_same_unrounded_table_and_warnings_stay_out(demo_db, demo):
    arguments = ("extremes", "--station", "synthetic", "--return-periods", "500")
    outcome = run(demo_db, *arguments, "--format", "csv")
    (in_csv,) = csv.DictReader(io.StringIO(outcome.stdout))
    (in_json,) = rows(demo_db, *arguments)
    (in_python,) = demo.extremes("synthetic", return_periods=500)
    assert float(in_csv["level"]) == in_json["level"] == in_python["level"]
    assert "twice the record" in outcome.stderr


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        (["summarize", "--station", "nowhere"], 1, "SYNTHETIC"),
        (["summarize", "--station", "synthetic", "--start", "31/12/99"], 2, "1988-08-19"),
        (["summarize", "--station", "synthetic", "--start", "2005", "--end", "2001"], 2, "after"),
        (["storms", "--station", "synthetic", "--threshold", "high"], 2, "1%"),
        (["storms", "--station", "synthetic", "--output", "storms.doc"], 2, ".csv"),
        (["sql", "select nothing from observations"], 1, "nothing"),
        (["sql", "create table mine (x int)"], 1, "--write"),
        (["sql", "select (", "--dialect", "tsql"], 1, "cannot translate"),
    ],
)
def test_an_expected_failure_is_one_line(demo_db, arguments, code, cause):
    outcome = run(demo_db, *arguments)
    (line,) = outcome.stderr.splitlines()
    assert (outcome.exit_code, outcome.stdout) == (code, "")
    assert cause in line


def test_one_station_without_data_does_not_stop_the_others(db):
    with wavedb.connect(db) as warehouse:
        put(warehouse, station="mast", wind_speed_ms=[5, 6])
        put(warehouse, station="buoy", hs_m=wavy(3))
    outcome = run(db, "summarize", "--all", "--by", "year", "--format", "csv")
    assert [row["station_id"] for row in csv.DictReader(io.StringIO(outcome.stdout))] == ["buoy"]
    assert "mast has no wave heights" in outcome.stderr


def test_other_dialects_are_translated(demo_db):
    query = "select top 1 [year] from annual_summary order by [year] desc"
    assert rows(demo_db, "sql", query, "--dialect", "tsql") == [{"year": 2020}]


def test_the_machines_time_zone_and_locale_change_nothing(demo_db):
    arguments = ("-m", "wavedb", "storms", "-s", "synthetic", "--end", "1992", "--format", "csv")
    here = process(*arguments, WAVEDB_DB=str(demo_db), TZ="UTC")
    there = process(*arguments, WAVEDB_DB=str(demo_db), TZ="Pacific/Auckland", LC_ALL="C")
    assert here.stdout.count("\n") > 10
    assert there.stdout == here.stdout


def test_summarize_imports_nothing_heavy(demo_db):
    imports = process(
        "-X", "importtime", "-m", "wavedb", "summarize", "-s", "synthetic", "--db", demo_db
    )
    imported = {line.rpartition("|")[2].strip() for line in imports.stderr.splitlines()}
    assert "duckdb" in imported
    assert not imported & {"numpy", "pandas", "scipy", "sqlglot", "matplotlib", "rich"}


def test_the_demo_runs_from_a_wheel_in_another_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    process("-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    monkeypatch.chdir(tmp_path)
    site = {"PYTHONPATH": str(tmp_path / "site")}
    assert str(tmp_path) in process("-c", "import wavedb; print(wavedb.__file__)", **site).stdout
    page = process("-m", "wavedb", "demo", **site).stdout
    assert "Return levels" in page
    assert "The station is synthetic" in page


def test_stations_whose_tables_differ_line_up_by_column_name():
    first, second = wavedb.Table(["a", "b"], [(1, 2)]), wavedb.Table(["b", "c"], [(3, 4)])
    assert wavedb.Table.stack([first, second]).rows == [(1, 2, None), (None, 3, 4)]
