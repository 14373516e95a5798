import gzip
import zipfile
from datetime import datetime

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import column, ndbc_file, put, rows, run, wavy

from wavedb import NotEnoughData, UsageError
from wavedb.ingest.inputs import archives


def test_each_file_in_a_zip_loads_or_fails_by_itself(warehouse, tmp_path):
    good = ndbc_file(tmp_path / "plain", wavy(4)).read_bytes()
    with zipfile.ZipFile(tmp_path / "sent.zip", "w") as archive:
        archive.writestr("data/44008h2001.txt.gz", gzip.compress(good))
        archive.writestr("data/44007h2001.txt", "<html>404</html>")
        archive.writestr("README.txt", "Dear colleague,\nhere are the files.")
        archive.writestr("__MACOSX/._x", b"\0\5")
    result = warehouse.ingest(tmp_path / "sent.zip")
    assert dict(result.table.select("file_name", "status").rows) == {
        "44008h2001.txt.gz": "loaded",
        "44007h2001.txt": "failed",
        "README.txt": "skipped",
    }
    assert len(result.failures) == 1


def test_a_cut_or_oversized_zip_is_refused(warehouse, tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "big.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.txt", " " * 50_000)
    (tmp_path / "cut.zip").write_bytes((tmp_path / "big.zip").read_bytes()[:90])
    monkeypatch.setattr(archives, "MAX_UNPACKED_BYTES", 10_000)
    too_big, cut = warehouse.ingest(tmp_path / "*.zip").failures
    assert "limit" in too_big
    assert "cut short" in cut


def test_a_dataframe_loads_once_and_another_adds_to_it(warehouse):
    times = pd.date_range("2001-01-01 10:00", periods=3, freq="h", tz="Australia/Brisbane")
    frame = pd.DataFrame({"Hs (ft)": [10, 11, 10]}, index=times)
    statuses = [next(iter(warehouse.ingest(frame, station="A")))["status"] for _ in range(2)]
    warehouse.ingest(frame.shift(3, freq="h"), station="A")
    assert statuses == ["loaded", "unchanged"]
    found = warehouse.sql("select min(time_utc), min(hs_m), count(*) from observations")
    assert found.fetchall() == [(datetime(2001, 1, 1), 3.048, 6)]


def test_waves_that_oppose_the_wind_get_a_warning_and_an_option_that_turns_them(db, tmp_path):
    lines = [f"2001-01-01 {hour:02}:00,{3 + hour % 2},80,{14 + hour % 3},270" for hour in range(24)]
    file = tmp_path / "model.csv"
    file.write_text("\n".join(["time,hs,wave direction,wind speed,wind direction", *lines]))
    assert "--direction waves=toward" in run(db, "ingest", file, "--station", "A").stderr
    assert run(db, "ingest", file, "--station", "A", "--direction", "waves=toward").stderr == ""
    assert rows(db, "sql", "select distinct wave_dir_deg as d from observations") == [{"d": 260}]
    assert len(rows(db, "sources")) == 1


def test_nora3_is_known_to_give_toward(warehouse, corpus):
    assert warehouse.ingest(corpus / "tables/NORA3*", station="N").warnings == []
    apart = "abs((wave_dir_deg - wind_dir_deg + 540) % 360 - 180)"
    assert column(warehouse, f"select median({apart}) from observations where u10_ms > 12")[0] < 20


def test_metadata_may_come_first_and_the_users_setting_wins(warehouse, corpus):
    warehouse.ingest(corpus / "ndbc/metadata")
    assert len(warehouse.stations()) == 0
    put(warehouse, station="46001", wind_speed_ms=[10])
    (station,) = warehouse.stations()
    assert (round(station["latitude"]), round(station["longitude"])) == (56, -148)
    heights = "select from_utc, height_m from anemometer_heights order by from_utc"
    assert warehouse.sql(heights).fetchall()[:2] == [
        (datetime(1997, 10, 18), 5.0),
        (datetime(2019, 10, 31), 4.9),
    ]
    warehouse.stations_set("46001", name="Mine", anemometer_height=10)
    warehouse.remove("stationmetadata.xml")
    warehouse.ingest(corpus / "ndbc/metadata")
    assert column(warehouse, "select name from stations") == ["Mine"]
    assert column(warehouse, "select u10_ms from observations") == [10]


def test_smiths_october_1956_has_his_two_storms(warehouse, shared):
    warehouse.ingest(shared / "reference/nagshead_1956_10.csv", station="N")
    first, second = warehouse.storms(threshold=3.5)
    for storm, expected in (
        (first, (3, datetime(1956, 10, 27, 3), 4.62)),
        (second, (9, datetime(1956, 10, 28), 4.06)),
    ):
        assert (storm["duration_h"], storm["peak_utc"], round(storm["peak_hs_m"], 2)) == expected
    assert (first["peak_tp_s"], first["peak_dir_deg"]) == (11, None)


@pytest.fixture
def peaks(tmp_path):
    heights = np.random.default_rng(0).gumbel(5, 0.5, 30).round(2)
    path = tmp_path / "peaks.csv"
    days = pd.date_range("2001-01-01", periods=30, freq="D")
    pd.DataFrame({"date": days, "hs": heights}).to_csv(path, index=False)
    return path, heights


def test_all_listed_peaks_are_used_however_close_with_the_rate_over_the_years_given(
    warehouse, peaks
):
    path, heights = peaks
    warehouse.ingest(path, station="L", peaks=True, years=15)
    (found,) = warehouse.extremes(distribution="gumbel", return_periods=50)
    assert (found["n"], found["events_per_year"], found["observed_years"]) == (30, 2, 15)
    assert found["level"] == pytest.approx(
        stats.gumbel_r.isf(1 / 100, *stats.gumbel_r.fit(heights))
    )
    assert len(warehouse.storms(threshold=5.5)) == (heights >= 5.5).sum()
    with pytest.raises(NotEnoughData, match="list of storm peaks"):
        warehouse.summarize()
    with pytest.raises(NotEnoughData, match="both `start` and `end`"):
        warehouse.extremes(start="2001-01-05")


def test_a_list_is_replaced_and_removed_but_shares_no_station(warehouse, peaks):
    put(warehouse, station="A", hs_m=[1.0])
    assert (
        "cannot share" in warehouse.ingest(peaks[0], station="A", peaks=True, years=5).failures[0]
    )
    for years in (5, 10):
        warehouse.ingest(peaks[0], station="L", peaks=True, years=years)
    assert warehouse.stations("L").table.select("n_records", "list_years").rows == [(30, 10)]
    assert put(warehouse, station="L", hs_m=[1.0]).failures
    warehouse.remove(station="L")
    assert column(warehouse, "select count(*) from wavedb_internal.peaks") == [0]


def test_the_demo_has_the_published_lists_credited(demo):
    found = demo.sql(
        "select name, count(*), max(peak_hs_m), max(duration_h), list_years from stations "
        "join storm_lists using (station_id) group by all order by name"
    )
    assert found.fetchall() == [
        ("Kodiak, Alaska (Andrew, Smith and McKee 1985)", 78, 11.7, None, 20),
        ("Nags Head, North Carolina (Smith 1987)", 36, 5.91, 84, 20),
    ]


@pytest.mark.parametrize(
    "options", [{"column": "hs"}, {"unit": "size=ft"}, {"point": "north"}, {"peaks": True}]
)
def test_a_malformed_option_is_bad_usage(warehouse, options):
    with pytest.raises(UsageError):
        warehouse.ingest("any.csv", **options)
