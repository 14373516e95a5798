import csv
import io
import json
import subprocess
import sys
from datetime import datetime, timedelta
from decimal import Decimal

import duckdb
import pytest

from wavedb.command.result import Result
from wavedb.errors import UsageError, WavedbError
from wavedb.output.atomic import replacing
from wavedb.output.files import WRITERS, check_output_path, write_csv, write_file, write_json
from wavedb.tables import Section, Table

PEAK = datetime(1991, 8, 19, 20)
STORMS = Table(
    ["station_id", "peak_utc", "hs_m", "n", "touches_gap"],
    [("007", PEAK, 1 / 3, 5, True), ("", None, 2, None, False)],
)


def written(write, table):
    stream = io.StringIO(newline="")
    write(table, stream)
    return stream.getvalue()


def through_parquet(table, folder):
    path = folder / "it's.parquet"
    write_file(Result.of("t", table), path)
    return duckdb.connect().read_parquet(str(path))


def test_csv_is_unrounded():
    assert written(write_csv, STORMS) == (
        "station_id,peak_utc,hs_m,n,touches_gap\n"
        "007,1991-08-19T20:00:00,0.3333333333333333,5,true\n,,2,,false\n"
    )


def test_csv_defuses_text_and_leaves_numbers():
    texts = ["=1+1", "+1", "-1", "@a", "\ta", "\r=a"]
    table = Table([*texts, "a", "b", "c"], [(*texts, -1.5, Decimal("-2.50"), "a\r=b")])
    header, row = csv.reader(io.StringIO(written(write_csv, table), newline=""))
    assert header[:6] == row[:6] == ["'" + text for text in texts]
    assert row[6:] == ["-1.5", "-2.50", "a\r=b"]


def test_json_is_strict_and_keeps_repeated_columns():
    row = (PEAK, float("inf"), [float("nan"), {"x": Decimal("1.5")}], timedelta(minutes=-1))
    assert json.loads(written(write_json, Table(["a", "a", "b", "c"], [row]))) == [
        {"a": "1991-08-19T20:00:00", "a_2": None, "b": [None, {"x": 1.5}], "c": "-PT60S"}
    ]
    assert json.loads(written(write_json, Table(["a"], []))) == []


def test_parquet_infers_types(tmp_path):
    stored = through_parquet(STORMS, tmp_path)
    assert list(map(str, stored.types)) == ["VARCHAR", "TIMESTAMP", "DOUBLE", "BIGINT", "BOOLEAN"]
    assert stored.fetchall() == STORMS.rows


@pytest.mark.parametrize(
    "query",
    [
        r"""select [1.5, null] as "a""b", {'t': date '2020-01-01'}, 1.25::decimal(9, 3),
        '\xFFa'::blob, interval 36 hour, uuid(), map {1: 'a'}, 10::hugeint * 9223372036854775807,
        'inf'::double, null, '{"a": 1}'::json, '101'::bit, '波'""",
        "select i, i / 7 from range(45000) as numbers(i)",
        "select 1 as a where false",
    ],
)
def test_parquet_returns_what_a_query_gave(query, tmp_path):
    answer = duckdb.connect().sql(query)
    table = Table(answer.columns, answer.fetchall(), list(map(str, answer.types)))
    stored = through_parquet(table, tmp_path)
    assert (stored.columns, stored.fetchall()) == (table.columns, table.rows)


def test_parquet_needs_no_dataframe_library(tmp_path):
    script = (
        "import pathlib, sys; from wavedb import Result, Table\n"
        "from wavedb.output.files import write_file\n"
        "write_file(Result.of('t', Table(['a'], [(1,)])), pathlib.Path(sys.argv[1]))\n"
        "print(sorted({'pandas', 'pyarrow'} & set(sys.modules)))"
    )
    command = [sys.executable, "-c", script, tmp_path / "a.parquet"]
    assert subprocess.check_output(command, text=True).strip() == "[]"


def test_format_comes_from_the_extension_unless_given(tmp_path):
    write_file(Result.of("t", STORMS), tmp_path / "a.TSV")
    assert (tmp_path / "a.TSV").read_text().startswith("station_id\tpeak_utc")
    write_file(Result.of("t", STORMS), tmp_path / "a.dat", "json")
    assert json.loads((tmp_path / "a.dat").read_text())[0]["n"] == 5
    with pytest.raises(UsageError, match=r"\.parquet"):
        check_output_path(tmp_path / "a.dat")


def test_a_text_file_has_every_row(tmp_path):
    table = Table(["i"], [(i,) for i in range(1000)])
    write_file(Result.of("t", table, Section(table=table, verbatim=True)), tmp_path / "a.txt")
    assert (tmp_path / "a.txt").read_text().split()[2:] == [str(i) for i in range(1000)]


@pytest.mark.parametrize("extension", WRITERS)
def test_a_missing_folder_is_one_line(extension, tmp_path):
    with pytest.raises(WavedbError, match=r"^cannot write .*No such file.*name$"):
        write_file(Result.of("t", STORMS), tmp_path / "absent" / f"a.{extension}")


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("old")
    with pytest.raises(WavedbError, match="No space"), replacing(path) as temporary:
        temporary.write_text("half")
        raise OSError(28, "No space left on device")
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(path, "old")]


def test_replacing_keeps_links_and_permissions(tmp_path):
    path, link = tmp_path / "a.csv", tmp_path / "link.csv"
    path.touch(0o600)
    link.symlink_to(path)
    with replacing(link) as temporary:
        temporary.write_text("new")
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("new", 0o600)
