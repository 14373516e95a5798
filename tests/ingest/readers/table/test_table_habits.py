"""Synthetic tables with the habits of other countries, spreadsheets and wave models."""

import pytest

from tests.support import rows, run
from wavedb.ingest.layout import InputFile, ReadOptions
from wavedb.ingest.readers import formats

STAMP = "2020-07-13 15:00"


def read(content, **options):
    file = InputFile("waves.csv", content.encode() + b"\n")
    return formats.read(file, ReadOptions(**{"station": "A", **options}))


def ingest(db, content, *options):
    path = db.with_suffix(".csv")
    path.write_bytes(content)
    outcome = run(db, "ingest", path, *options)
    assert outcome.exit_code == 0, outcome.stderr


@pytest.mark.parametrize(
    "content",
    [
        "Date,Time,AM/PM,Hs\n7/13/2020,03:00,PM,1",
        "Date Time Hs\n7/13/2020 03:00 PM 1",
        "Date,Hour,Hs\n2020-07-13,3 PM,1",
        "Fecha;Hs\n13/07/2020 03:00:00 p. m.;1",
        "Data;Hora;Hs\n13/07/2020;15:00;1",
        "Date;Hs\n13 juil. 2020 15:00;1",
        "Year,Month,Day,Hour,Hs\n2020,7,13,1500,1",
        "Year,DOY,Hour,Hs\n2020,195,15,1",
        "Year,DOY,Hs\n2020,195.625,1",
        "Year,Day,Time,Hs\n2020,195,1500,1",
        "datenum,Hs\n737985.625,1",
        "Time,Hs\n2020-07-14 01:00,1\n\nTimes are AEST",
    ],
)
def test_spellings_of_one_time(content):
    assert str(read(content).series[0].times[0]) == "2020-07-13T15:00:00"


def test_twelve_in_a_column_of_am_and_pm():
    times = read("Date,Time,Half,Hs\n7/13/2020,12:30,AM,1\n7/13/2020,12:30,PM,2").series[0].times
    assert [time.item().hour for time in times] == [0, 12]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (f"UTC,ft,s\nTime,Hs,Tp\n{STAMP},10,8", {"hs_m": 3.048, "tp_s": 8}),
        (f"Time,Hs\n{STAMP},10\n\nNote: wave heights in feet", {"hs_m": 3.048}),
        (
            f"Time,Wave,,Wind\n,Height (ft),Peak period (s),Speed (mph)\n{STAMP},10,8,10",
            {"hs_m": 3.048, "tp_s": 8, "wind_speed_ms": 4.4704},
        ),
        (
            f",Total,Swell,,Wind,\nTime,Hs,Hs,Tp,Speed,Direction\n{STAMP},2,1,12,9,200",
            {"hs_m": 2, "swell_hs_m": 1, "swell_tp_s": 12, "wind_speed_ms": 9, "wind_dir_deg": 200},
        ),
        (
            f"Date;Hm0;Direction de pic;Vitesse du vent (nœuds)\n{STAMP};1,5;270;36",
            {"hs_m": 1.5, "wave_peak_dir_deg": 270, "wind_speed_ms": 18.52},
        ),
        (f"TIME,WHTH,WSSH,WPPE\n{STAMP},1.4,1.5,8", {"hs_m": 1.5, "tp_s": 8}),
        (f"Time,Point 1: Sign. Wave Height,Dp\n{STAMP},2,1E-35", {"hs_m": 2}),
        ("% SWAN version:41\n% Time Hsig Dir\n20200713.150000 2 45", {"hs_m": 2}),
    ],
)
def test_values(content, expected):
    values = read(content).series[0].values
    assert {name: column[0] for name, column in values.items()} == pytest.approx(expected)


@pytest.mark.parametrize("word", ["#NV", "n.d.", "-1.#IND"])
def test_a_word_for_missing_keeps_its_row(word):
    reading = read(f"Time,Hs,Tp\n{STAMP},1,{word}")
    assert list(reading.series[0].values) == ["hs_m"]
    assert not reading.rejected


@pytest.mark.parametrize("footer", ["Max,,6", "Mean,,5", ",,15", ",,15\nMittelwert,,5"])
def test_a_summary_is_no_storm(footer):
    reading = read(f"Name,Year,Hs\nA,1990,6\nMax,1991,5\nC,1992,4\n{footer}", list_years=9)
    assert list(reading.storm_lists[0].values["hs_m"]) == [6, 5, 4]
    assert len(reading.rejected) == len(footer.splitlines())


def test_a_station_that_the_file_lacks_loads_the_others():
    reading = read(f"Station,Time,Hs\nP,{STAMP},1\nQ,{STAMP},2")
    assert [series.station_id for series in reading.series] == ["P", "Q"]
    assert "--station A is not used" in reading.warnings[0]


def test_positions_far_apart_are_warned_of():
    table = f"Time,Hs,Lat,Lon\n{STAMP},1,50,3\n2020-07-13 16:00,1,"
    assert "111 km" in read(table + "51,3").warnings[0]
    assert not read(table + "50.1,3").warnings


def test_a_column_is_left_out_once():
    notes = read(f"Time,Hs,WavePeriod\n{STAMP},1,7").notes
    assert sum("WavePeriod" in note for note in notes) == 1


def test_a_provider_of_local_time_is_warned_of_and_not_shifted():
    table = f"Date/Time,Hsig,T P1\n{STAMP},1,7"
    assert "local time" in read(table).warnings[0]
    assert read(table).series[0].times[0].item().hour == 15
    assert not read(table, timezone="+10:00").warnings


def test_encoding_and_missing_options(tmp_path):
    db = tmp_path / "a.duckdb"
    table = f"Time,Высота\n{STAMP},1.5\n2020-07-13 16:00,8.88\n".encode("cp1251")
    options = ["--encoding", "cp1251", "--column", "hs=Высота", "--missing", "8.88"]
    ingest(db, table, "--station", "A", *options)
    assert rows(db, "sql", "select max(hs_m) as top from observations") == [{"top": 1.5}]


@pytest.mark.parametrize("name", ["out.csv", "out.parquet"])
def test_observations_load_back_equal(tmp_path, name):
    first, second = tmp_path / "a.duckdb", tmp_path / "b.duckdb"
    lines = [f"007,2020-07-13 0{hour}:00,1.{hour},{hour + 5}\n" for hour in range(6)]
    ingest(first, "".join(["station,time,hs,wspd\n", *lines]).encode())
    run(first, "stations", "set", "007", "--anemometer-height", "5")
    run(
        first, "stations", "set", "007", "--anemometer-height", "9.9", "--start", "2020-07-13T03:00"
    )
    query = "select * from observations order by time_utc"
    run(first, "sql", query, "--output", tmp_path / name)
    run(second, "ingest", tmp_path / name)
    loaded = rows(second, "sql", query)
    assert [row["anemometer_height_m"] for row in loaded] == [5, 5, 5, 9.9, 9.9, 9.9]
    assert loaded == rows(first, "sql", query)


def test_numeric_unit_codes_are_said_to_be_unchecked():
    content = f"Time\tPoint 1: Sign. Wave Height\nUnit\t100078\t1000\t0\n{STAMP}\t2"
    assert any("unchecked" in text for text in read(content).warnings)
    assert not any("unchecked" in text for text in read(content, units={"hs_m": "m"}).warnings)


@pytest.mark.parametrize("option", [("--sheet", "Waves"), ("--shore-normal", "70")])
def test_an_option_that_the_file_has_no_use_for_is_warned_of(db, tmp_path, option):
    path = tmp_path / "waves.csv"
    path.write_text(f"Time,Hs,Dir\n{STAMP},2,45\n")
    assert f"{option[0]} is not used" in run(db, "ingest", path, "-s", "A", *option).stderr
