import csv
import json
from datetime import date, datetime

import duckdb
import netCDF4
import numpy as np
import openpyxl
import pytest
from support import NAN, at, put, run, wavy

import wavedb
from wavedb.output import files, xlsx
from wavedb.variables import VARIABLES


def read(path):
    if path.suffix == ".xlsx":
        return list(openpyxl.load_workbook(path).active.values)
    if path.suffix == ".csv":
        return list(map(tuple, csv.reader(path.read_text(encoding="utf-8").splitlines())))
    if path.suffix == ".json":
        rows = json.loads(path.read_text())
        return [tuple(rows[0]), *(tuple(row.values()) for row in rows)]
    with duckdb.connect() as connection:
        found = connection.read_parquet(str(path))
        return [tuple(found.columns), *found.fetchall()]


@pytest.mark.parametrize("format", ["parquet", "csv", "json", "xlsx"])
def test_a_station_and_an_inclusive_time_come_out_in_order(warehouse, tmp_path, format):
    put(warehouse, station="O'Hare", hs_m=wavy(72))
    put(warehouse, station="B", hs_m=wavy(72, 2))
    path = tmp_path / f"out.{format}"
    day = {"start": "2001-01-02", "end": "2001-01-02"}
    (told,) = warehouse.export("Observations", output=path, station="o'hare", **day)
    headings, *rows = read(path)
    assert (headings[:3], told["rows"]) == (("station_id", "time_utc", "hs_m"), 24)
    found = [(row[0], datetime.fromisoformat(str(row[1])), float(row[2])) for row in rows]
    assert found == [("O'Hare", at(hour), wavy(72)[hour]) for hour in range(24, 48)]


@pytest.mark.parametrize("format", ["parquet", "csv"])
def test_a_query_longer_than_a_batch_keeps_its_order_and_digits(warehouse, tmp_path, format):
    path = tmp_path / f"out.{format}"
    query = "select range as n, (2::hugeint << 70) + 1 as n from range(25000)"
    query += " where 'Île;' > '' order by 1 desc; -- end"
    warehouse.export(query=query, output=path)
    assert [tuple(map(int, row)) for row in read(path)[1:]] == [
        (n, 2**71 + 1) for n in reversed(range(25000))
    ]


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        (["observation"], 1, "did you mean observations"),
        ([], 2, "name a table"),
        (["stations", "--query", "select 1"], 2, "not both"),
        (["--query", "drop view stations"], 2, "one SELECT"),
        (["--query", "select nothing"], 1, "nothing"),
        (["--query", "select if(range < 2e5, 1, error('late')) from range(300000)"], 1, "late"),
        (["rejected_rows", "--station", "A"], 2, "no station_id"),
        (["annual_summary", "--start", "2001"], 2, "--query"),
        (["observations", "--station", "A"], 1, "no station A"),
    ],
)
def test_a_failure_is_one_line_and_keeps_the_old_file(db, tmp_path, arguments, code, cause):
    path = tmp_path / "out.csv"
    path.write_text("old")
    outcome = run(db, "export", *arguments, "--output", path)
    (line,) = outcome.stderr.splitlines()
    assert (outcome.exit_code, cause in line) == (code, True), line
    assert (path.read_text(), set(tmp_path.iterdir())) == ("old", {db, path})


@pytest.mark.parametrize("command", [["sql"], ["export", "--query"]])
def test_text_never_becomes_a_formula(db, tmp_path, command):
    texts = ["=1+1", "+1", "-1", "@A1", " =1"]
    query = f"select unnest({texts}) as \"=A1\", -1.5 as number, '#N/A' as code"
    for format in ("csv", "xlsx"):
        assert run(db, *command, query, "--output", tmp_path / f"out.{format}").exit_code == 0
    assert [row[0] for row in read(tmp_path / "out.csv")] == ["'" + t for t in ["=A1", *texts]]
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [(c.value, c.data_type, c.quotePrefix) for c in sheet["A"]] == [
        (text, "s", True) for text in ["=A1", *texts]
    ]
    assert [(c.value, c.data_type) for c in sheet[2][1:]] == [(-1.5, "n"), ("#N/A", "s")]


def test_excel_gets_real_values_where_it_has_them_and_text_where_not(warehouse, tmp_path):
    cells = {
        "timestamptz '2001-01-01 12:00+02'": datetime(2001, 1, 1, 10),
        "timestamp '1871-01-01 03:00'": "1871-01-01T03:00:00",
        "'007'": "007",
        "'nan'::double": None,
        "12345678901234567": "12345678901234567",
        "'a' || chr(7) || chr(65535)": r"a\x07\uffff",
        "true": True,
        "[1, 2]": "[1, 2]",
    }
    warehouse.sql(f"select {', '.join(cells)}").write(tmp_path / "out.xlsx")
    assert read(tmp_path / "out.xlsx")[1] == tuple(cells.values())


@pytest.mark.parametrize("command", [["sql"], ["export", "--query"]])
def test_what_excel_cannot_hold_is_refused(db, tmp_path, monkeypatch, command):
    monkeypatch.setattr(xlsx, "MOST_ROWS", 3)
    path = tmp_path / "out.xlsx"
    assert "holds 3 rows" in run(db, *command, "from range(4)", "-o", path).stderr
    assert "32,767" in run(db, *command, "select repeat('a', 40000)", "-o", path).stderr
    assert not path.exists()
    assert run(db, *command, "from range(3)", "-o", path).exit_code == 0


@pytest.mark.parametrize("format", files.WRITERS)
def test_unusual_types_are_written_in_every_format(db, tmp_path, format):
    query = (
        "select now(), interval 1 day, uuid(), [1, 2], {'a': date '2001-01-01'}, map {1: 2}, "
        "'\\xFF'::blob, '101'::bit, timetz '12:00:00+02', 'infinity'::timestamp, null, 'last'"
    )
    path = tmp_path / f"out.{format}"
    assert run(db, "sql", query, "--output", path).exit_code == 0
    assert "last" in (path.read_text() if format in ("txt", "tsv") else read(path)[1])


def test_netcdf_loads_back_equal(warehouse, tmp_path):
    levels = {"direction": 100, "pressure": 1000, "period": 6, "speed": 5}
    values = {
        variable.column: wavy(30, levels.get(variable.kind, 1) + place / 100)
        for place, variable in enumerate(VARIABLES)
    }
    values["hmax_m"] = values["hs_m"] * 1.7
    values["tp_s"][3] = NAN
    put(warehouse, station="007", **values)
    facts = {"name": "Île", "latitude": 40.5, "longitude": -69.25, "depth": 70}
    warehouse.stations_set("007", anemometer_height=5, **facts)
    path = tmp_path / "out.nc"
    (warning,) = warehouse.export(station="007", output=path).warnings
    with netCDF4.Dataset(path) as dataset:
        assert (dataset.featureType, dataset["station"].cf_role) == ("timeSeries", "timeseries_id")
        first = netCDF4.num2date(dataset["time"][0], dataset["time"].units)
        assert date(first.year, first.month, first.day) == at(0).date()
        assert np.array_equal(dataset["hs_m"][:], values["hs_m"])
    back = tmp_path / "back.duckdb"
    assert run(back, "ingest", path, *warning.partition(" with ")[2].split()).exit_code == 0
    with wavedb.connect(back) as again:
        for query in ("from observations order by time_utc", "from stations"):
            assert again.sql(query).fetchall() == warehouse.sql(query).fetchall()


def test_a_real_buoy_loads_back_equal(buoys, warehouse, tmp_path):
    buoys.export(station="44008", output=tmp_path / "buoy.nc")
    warehouse.ingest(tmp_path / "buoy.nc")
    columns = ", ".join(variable.column for variable in VARIABLES)
    query = (
        f"select time_utc, u10_ms, {columns} from samples('44008') "
        f"where coalesce({columns}) is not null order by time_utc"
    )
    assert warehouse.sql(query).fetchall() == buoys.sql(query).fetchall()
