"""Synthetic tables in the styles of agencies and spreadsheets."""

import io
import random
from datetime import datetime

import duckdb
import numpy as np
import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from wavedb.errors import UnreadableFile
from wavedb.ingest.layout import InputFile, ReadOptions
from wavedb.ingest.readers import formats, table
from wavedb.ingest.readers.common import units

NOON = "2020-01-13T12:00:00"


def read(content, **options):
    content = content.encode() + b"\n" if isinstance(content, str) else content
    return formats.read(InputFile("waves.csv", content), ReadOptions(**{"station": "A", **options}))


def first_row(reading):
    series = reading.series[0]
    return str(series.times[0]), {name: values[0] for name, values in series.values.items()}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            "Title, 2020\n\nTIME;Hs [cm];Tp (s)\n13.01.2020 12:00;449;7,5",
            {"hs_m": 4.49, "tp_s": 7.5},
        ),
        (
            "time|hs|wind speed\nUTC|ft|mph\n2020-01-13T12:00Z|10|10",
            {"hs_m": 3.048, "wind_speed_ms": 4.4704},
        ),
        ("time  Hs (m)  Tz (s)\n2020-01-13 12:00  1.5  4", {"hs_m": 1.5, "tm02_s": 4}),
        (
            "Date\tTime\tHm0\tDir\n1/13/2020\t12:00 PM\t1.5\tESE",
            {"hs_m": 1.5, "wave_dir_deg": 112.5},
        ),
        (
            "Date/Time (GMT),Flag,Hs (Hm0)(m),Tz (Tm)(s),Dirp (degrees),Tp (s)\n"
            "13-Jan-2020 12:00:00,0,9.99,4,99,9999",
            {"hs_m": 9.99, "tm02_s": 4, "wave_peak_dir_deg": 99},
        ),
        (
            "Time (GMT),Significant wave height (m),"
            "Dominant (peak) wave period (s),Average (zero crossing) wave period (s)\n"
            "2020-01-13T12:00:00,1,8,5",
            {"hs_m": 1, "tp_s": 8, "tm02_s": 5},
        ),
        (
            "DateHeure;H13D;HM0;TP;THETAP\n2020-01-13 12:00:00;1.4;1.5;999.999;270",
            {"hs_m": 1.5, "wave_peak_dir_deg": 270},
        ),
        (
            "Valor nulo: -9999.9\n"
            "Fecha (GMT)\tAltura Signif. del Oleaje(m)\t"
            "Periodo de Pico(s)\tDirecc. Media de Proced.(0=N,90=E)\n"
            "2020 01 13 12\t1.5\t-9999.9\t10",
            {"hs_m": 1.5, "wave_mean_dir_deg": 10},
        ),
        (
            "WAARNEMINGDATUM;WAARNEMINGTIJD (MET/CET);"
            "GROOTHEID_CODE;EENHEID_CODE;NUMERIEKEWAARDE\n"
            "13-01-2020;13:00:00;Hm0;cm;150",
            {"hs_m": 1.5},
        ),
        (
            "NORA10\n"
            "\n"
            "YEAR M D H W10 D10 HS TP DIRP DIRM HS TP HS TP\n"
            "2020 1 13 12 9 80 5 9 70 75 3 6 4 11",
            {
                "wind_speed_ms": 9,
                "wind_dir_deg": 80,
                "hs_m": 5,
                "tp_s": 9,
                "wave_peak_dir_deg": 70,
                "wave_mean_dir_deg": 75,
                "sea_hs_m": 3,
                "sea_tp_s": 6,
                "swell_hs_m": 4,
                "swell_tp_s": 11,
            },
        ),
        (
            "latitude,longitude,utc_offset_seconds,timezone\n"
            "54.5,10.2,3600,Europe/Berlin\n"
            "\n"
            "time,wave_height (m),wave_period (s)\n"
            "2020-01-13T13:00,1.5,4",
            {"hs_m": 1.5},
        ),
        (
            "valid_time,swh,mwp,u10,v10,msl\n2020-01-13 12:00,1,6,0,-5,99900",
            {"hs_m": 1, "te_s": 6, "wind_speed_ms": 5, "wind_dir_deg": 0, "pressure_hpa": 999},
        ),
        (
            ",Year,Month,Day,Hour,WVHT,DPD,MWD,PRES\n0,2020,1,13,12,1.5,99.0,999,999.0",
            {"hs_m": 1.5, "pressure_hpa": 999},
        ),
        (
            "time,waveHsWindsea,waveHsSwell\n1578916800,3,4",
            {"sea_hs_m": 3, "swell_hs_m": 4, "hs_m": 5},
        ),
        ("time (hours since 2020-01-01),VHM0\n300,2", {"hs_m": 2}),
        ("time,Hs (ft),Hmax\n2020-01-13 12:00,1,2", {"hs_m": 0.3048, "hmax_m": 0.6096}),
        (
            "Date/Time\tHs\tPeak Direction\n2020-01-13 12:00\t1\t2",
            {"hs_m": 1, "wave_peak_dir_deg": 2},
        ),
        ("time,hs\n43843.5,2", {"hs_m": 2}),
        ("time,hs\n2020011312,2", {"hs_m": 2}),
        ("date,time,hs\n20200113,1200,2", {"hs_m": 2}),
        ("Date/Time (AEST),Hs\n2020-01-13 22:00,2", {"hs_m": 2}),
        ("Times are UTC-3\ntime,hs_ft\n2020-01-13 09:00,1", {"hs_m": 0.3048}),
        (",hs\n2020-01-13 17:30:00+05:30,2", {"hs_m": 2}),
        (
            "STN_ID,DATE,Q_FLAG,VCAR,VTPK,VWH$,VTP$,\nC1,01/13/2020 12:00,0,,,2.5,9",
            {"hs_m": 2.5, "tp_s": 9},
        ),
    ],
)
def test_layout_gives_its_values(content, expected):
    assert first_row(read(content)) == (NOON, pytest.approx(expected))


@pytest.mark.parametrize(
    ("content", "cause", "options", "height"),
    [
        ("time,hs\n01/02/2020 12:00,1", "--date-format", {"date_format": "%d/%m/%Y %H:%M"}, 1),
        (f"time,Hs,swh\n{NOON},1,2", "--column", {"columns": {"hs_m": "swh"}}, 2),
        (f"time,Hs_buoy,WSPD\n{NOON},1,2", "--column", {"columns": {"hs_m": "Hs_buoy"}}, 1),
        (f"time;hs\n{NOON};1,234", "--decimal", {"decimal": ","}, 1.234),
        (f"time,hs (cubits)\n{NOON},1", "--unit", {"units": {"hs_m": "ft"}}, 0.3048),
        (f"time,hs\n{NOON},150", "--unit", {"units": {"hs_m": "cm"}}, 1.5),
        (f"time (local),hs\n{NOON},1", "--timezone", {"timezone": "Europe/Oslo"}, 1),
        (
            "date,hod,hs\n" + "".join(f"2020-01-0{d},{h},1\n" for d in "12" for h in "06"),
            "--column time",
            {"columns": {"time": "date,hod"}},
            1,
        ),
        (f"time (EST),hs\n{NOON},1", "--timezone", {"timezone": "-05:00"}, 1),
    ],
)
def test_ambiguity_names_the_option_that_settles_it(content, cause, options, height):
    with pytest.raises(UnreadableFile, match=cause):
        read(content)
    assert first_row(read(content, **options))[1]["hs_m"] == height


def test_column_that_names_nothing_lists_the_columns():
    with pytest.raises(UnreadableFile, match="'time', 'hs'"):
        read(f"time,hs\n{NOON},1", columns={"tp_s": "T9"})


def test_period_of_unknown_kind_is_left_out_with_its_option():
    reading = read(f"time,hs,WavePeriod\n{NOON},1,7")
    assert list(reading.series[0].values) == ["hs_m"]
    assert any("--column 'KIND=WavePeriod'" in note for note in reading.notes)


def test_second_header_in_another_order_refuses_the_file():
    with pytest.raises(UnreadableFile, match="second header"):
        read(f"time,hs,tp\n{NOON},1,7\ntime,tp,hs\n{NOON},7,1")


def test_rows_above_a_fuller_header_are_not_taken_for_a_title():
    reading = read(f"time,hs\n{NOON},1\ntime,hs,tp\n{NOON},2,7")
    assert first_row(reading) == (NOON, {"hs_m": 1})
    assert [row.line_number for row in reading.rejected] == [3, 4]


def test_first_row_of_missing_marks_is_no_units_row():
    reading = read(f"time,hs,tp,tz,hmax\n{NOON},MM,MM,MM,MM\n2020-01-14,1,7,5,2")
    assert_array_equal(reading.series[0].values["hs_m"], [np.nan, 1])


def test_clock_changes():
    clocks = ("03-29 02:30", "10-25 02:00", "10-25 02:00", "10-25 02:30")
    reading = read("time,hs\n" + "\n".join(f"2020-{c},1" for c in clocks), timezone="Europe/Oslo")
    assert reading.series[0].times.tolist() == [datetime(2020, 10, 25, hour) for hour in (0, 1)]
    assert [row.line_number for row in reading.rejected] == [2, 5]


def test_flags_stations_and_toward():
    rows = "".join(f"\n{NOON},{name},1,{flag},9,5" for name, flag in ("A2", "A3", "A4", "B1"))
    reading = read("time,station,VHM0,VHM0_QC,Dp (toward),wind_speed_20m" + rows, station=None)
    one, other = reading.series
    assert (one.station_id, other.station_id, one.toward) == ("A", "B", {"wave_peak_dir_deg"})
    assert {name: mask.tolist() for name, mask in one.failed.items()} == {"hs_m": [0, 0, 1]}
    assert one.suspect["hs_m"].tolist() == [0, 1, 0]
    assert reading.facts[0].anemometer_heights[0].height_m == 20


def test_energy_per_band_becomes_density():
    (spectra,) = read(f"time,0.1,0.2,0.3\n{NOON},1,2,3", band_energy=True).spectra
    assert_allclose(spectra.densities, [[10, 20, 30]])


def test_options_reach_a_file_with_ndbc_headings():
    reading = read("YYYY MM DD hh mm WVHT DPD\n2020 01 13 12 00 10 8", units={"hs_m": "ft"})
    assert first_row(reading) == (NOON, {"hs_m": 3.048, "tp_s": 8})


@pytest.mark.parametrize(
    "content",
    ["5.5\n7", "5,5\n7", "Peaks\n5.5\n7", "Storms (cm)\n550\n700", "year,hs\n1956,5.5\n,7"],
)
def test_storm_list(content):
    (storms,) = read(content, list_years=20).storm_lists
    assert (storms.years, storms.values["hs_m"].tolist()) == (20, [5.5, 7])


@pytest.mark.parametrize("peak", [0, -1, 449])
def test_implausible_peak_is_refused(peak):
    with pytest.raises(UnreadableFile, match="--unit"):
        read(f"5\n{peak}", list_years=20)


def synthetic_frame(seed):
    rng = np.random.default_rng(seed)
    index = pd.date_range("2019-12-20", periods=60, freq="7h", name="time", unit="s")
    return pd.DataFrame(
        {"hs_m": rng.uniform(0.1, 9, 60), "tp_s": rng.uniform(3, 20, 60)}, index
    ).round(2)


def assert_holds(reading, frame):
    assert_array_equal(reading.series[0].times, frame.index)
    assert_array_equal(pd.DataFrame(reading.series[0].values), frame)


@pytest.mark.parametrize("seed", range(20))
def test_written_table_reads_back_equal(seed):
    rng, frame = random.Random(seed), synthetic_frame(seed)
    content = frame.to_csv(
        sep=rng.choice(",;\t| "),
        decimal=rng.choice(".,"),
        date_format=rng.choice(
            ["%Y-%m-%dT%H:%MZ", "%d/%m/%Y %H:%M", "%m/%d/%y %I:%M %p", "%d %b %Y %H:%M"]
        ),
        lineterminator=rng.choice(["\n", "\r\n", "\r"]),
    )
    assert_holds(read(content.encode(rng.choice(["utf-8-sig", "utf-16", "cp1252"]))), frame)


def test_frame_parquet_and_workbook(tmp_path):
    frame = synthetic_frame(1)
    in_tokyo = frame.tz_localize("UTC").tz_convert("Asia/Tokyo").rename_axis(None)
    assert_holds(table.read_frame(in_tokyo, ReadOptions(station="A")), frame)
    duckdb.connect().from_df(frame.reset_index()).write_parquet(str(tmp_path / "a"))
    assert_holds(read((tmp_path / "a").read_bytes()), frame)

    book, saved = openpyxl.Workbook(), io.BytesIO()
    for title in ("one", "two"):
        sheet = book.create_sheet(title)
        for row in [["time", *frame], *frame.itertuples()]:
            sheet.append(list(row))
    book.save(saved)
    with pytest.raises(UnreadableFile, match="--sheet"):
        read(saved.getvalue())
    assert_holds(read(saved.getvalue(), sheet="two"), frame)


def test_damaged_table_gives_a_reading_or_a_refusal():
    rng, whole, readings = random.Random(1), synthetic_frame(2)[:6].to_csv().encode(), 0
    for _ in range(300):
        content = bytearray(whole)
        for _ in range(rng.randint(1, 6)):
            at = rng.randrange(len(content))
            content[at : at + rng.randint(0, 9)] = rng.choices(b'019,;"\n -:.e#\0\xff', k=2)
        try:
            reading = read(bytes(content))
        except UnreadableFile:
            continue
        readings += 1
        (series,) = reading.series
        assert not np.isnat(series.times).any()
        assert all(len(values) == len(series.times) for values in series.values.values())
    assert readings > 100


@pytest.mark.parametrize(
    ("unit", "kind", "expected"),
    [("km h-1", "speed", 10), ("°F", "temperature", 20 / 9), ("min", "duration", 0.6)],
)
def test_thirty_six_in_other_units(unit, kind, expected):
    assert units.to_si(np.array([36.0]), unit, kind) == pytest.approx([expected])
