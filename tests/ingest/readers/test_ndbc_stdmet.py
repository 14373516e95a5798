import contextlib
import random

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from wavedb.errors import UnreadableFile
from wavedb.ingest.layout import InputFile, ReadOptions, Standing
from wavedb.ingest.readers import formats
from wavedb.ingest.readers.ndbc.headers import station_in_name

NAN = np.nan
OLD = "YY MM DD hh WD WSPD GST WVHT DPD APD MWD BAR ATMP WTMP DEWP VIS"
MODERN = "#YY  MM DD hh mm WDIR WSPD GST WVHT DPD APD MWD PRES ATMP WTMP DEWP VIS TIDE"
UNITS = "#yr mo dy hr mn degT m/s m/s m sec sec degT hPa degC degC degC nmi ft"
REALTIME = MODERN.replace("VIS", "VIS PTDY")
EMPTY = "999 99.0 99.0 99.00 99.00 99.00 999 9999.0 999.0 999.0 999.0 99.0"


def row(time, wind="210 05.5 07.0", waves="04.10 10.00 06.25 120", end=" 99.00"):
    return f"{time} {wind} {waves} 1013.2 -01.5  08.0  -3.5 99.0{end}"


def read(*lines, name="44008h2010.txt", station=None):
    return formats.read(InputFile(name, "\n".join(lines).encode()), ReadOptions(station))


def times_of(reading):
    return [str(time)[:16] for time in reading.series[0].times]


def values_of(reading):
    return {column: values.tolist() for column, values in reading.series[0].values.items()}


@pytest.mark.parametrize(
    ("header", "line", "time"),
    [
        (OLD, row("96 02 29 23", end=""), "1996-02-29T23:00"),
        ("YY" + OLD, row("1999 01 02 03", end=""), "1999-01-02T03:00"),
        (f"YY{OLD} TIDE", row("2000 01 02 03"), "2000-01-02T03:00"),
        (f"YY{OLD} TIDE", row("2000 01 02 03", end=""), "2000-01-02T03:00"),
        (f"YY{OLD} TIDE".replace("hh", "hh mm"), row("2005 01 02 03 50"), "2005-01-02T03:50"),
        (f"{MODERN}\n{UNITS}", row("2004 01 02 03 50"), "2004-01-02T03:50"),
        (REALTIME, row("2022 01 02 03 50", end=" +1.6 MM"), "2022-01-02T03:50"),
        (
            "yy mm dd hh mm dir spd gst wvht dpd apd mwd pres tmp wtmp dewp vis tide",
            row("2017 01 02 03 50"),
            "2017-01-02T03:50",
        ),
    ],
)
def test_every_header_era_gives_the_same_values(header, line, time):
    reading = read(header, line)
    assert (times_of(reading), reading.rejected, reading.notes) == ([time], [], [])
    assert reading.series[0].times.dtype == "datetime64[s]"
    assert reading.standing == (Standing.REALTIME if "PTDY" in header else Standing.ARCHIVE)
    assert values_of(reading) == {
        "wind_dir_deg": [210],
        "wind_speed_ms": [5.5],
        "gust_ms": [7],
        "hs_m": [4.1],
        "tp_s": [10],
        "tm02_s": [6.25],
        "wave_peak_dir_deg": [120],
        "pressure_hpa": [1013.2],
        "air_temp_c": [-1.5],
        "water_temp_c": [8],
        "dewpoint_c": [-3.5],
    }


def test_missing_codes_are_per_column():
    line = "2010 01 01 00 00 99 MM 99.0 99.00 99.00 99.00 99 999.0 999.0 999.0 999.0 1.5 3.33"
    assert values_of(read(MODERN, line)) == {
        "wind_dir_deg": [99],
        "wave_peak_dir_deg": [99],
        "pressure_hpa": [999],
        "water_level_m": [1.015],
    }


def test_north_is_zero_a_calm_has_no_direction_and_implausible_values_stay():
    values = values_of(
        read(
            MODERN,
            row("2010 01 01 00 00", "360 1.0 2.0", "1.00 0.00 0.00 360"),
            row("2010 01 01 01 00", "180 0.0 0.0", "1.00 5.00 4.00 480"),
        )
    )
    assert_array_equal(values["wind_dir_deg"], [0, NAN])
    assert (values["wave_peak_dir_deg"], values["tp_s"]) == ([0, 480], [0, 5])


GOOD = row("2010 01 01 01 00", end="  1.25")


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        (GOOD + GOOD, "joined"),
        (GOOD + MODERN, "joined"),
        (GOOD[:33], "incomplete"),
        (GOOD[:-1], "cut short"),
        (GOOD[:-3], "cut short"),
        (GOOD[:-8], "cut short"),
        (GOOD.replace(" 04.10", ""), "field is missing"),
        (GOOD[:17] + GOOD[17:].replace("0", "O"), "'21O' is not a number"),
        *(
            (row(time), "does not exist")
            for time in (
                "2010 02 29 00 00",
                "2010 13 01 00 00",
                "2010 01 00 00 00",
                "2010 01 01 24 00",
                "2010 01 01 00 60",
                "2010 01 01 -1 00",
                "2010 01 01 1.5 00",
                "2010 MM 01 00 00",
                "10 01 01 00 00",
            )
        ),
    ],
)
@pytest.mark.parametrize("rows_after", [0, 30])
def test_bad_line_is_rejected_and_the_rest_loads(line, reason, rows_after):
    reading = read(MODERN, UNITS, GOOD, line, *[GOOD] * rows_after)
    (rejected,) = reading.rejected
    assert (rejected.line_number, rejected.text) == (4, line)
    assert reason in rejected.reason
    assert values_of(reading)["hs_m"] == [4.1] * (1 + rows_after)


def test_files_of_different_eras_joined_with_cat():
    reading = read(
        OLD,
        row("98 12 31 23", end=""),
        "# serviced",
        "",
        MODERN,
        UNITS,
        row("2010 01 01 00 50", end=" 10.00"),
        "#YY MM DD hh mm .0200 .0325",
        "2010 01 01 00 50 0.00 0.10",
    )
    assert times_of(reading) == ["1998-12-31T23:00", "2010-01-01T00:50"]
    assert_array_equal(values_of(reading)["water_level_m"], [NAN, 3.048])
    assert [rejected.line_number for rejected in reading.rejected] == [9]


@pytest.mark.parametrize(("separator", "point"), [(",", "."), (";", ","), ("\t", ".")])
def test_file_saved_by_a_spreadsheet(separator, point):
    lines = [separator.join(line.split()).replace(".", point) for line in (MODERN, UNITS, GOOD)]
    lines.append(lines[-1].replace(f"04{point}10", ""))
    values = values_of(read(*lines))
    assert_array_equal(values["hs_m"], [4.1, NAN])
    assert values["tp_s"] == [10, 10]


def test_added_index_empty_and_text_columns_are_left_out():
    reading = read(",YY,MM,DD,hh,,mm,WVHT,remark,DPD,", "0,2010,1,2,3,,50,4.1,checked,10,")
    assert times_of(reading) == ["2010-01-02T03:50"]
    assert values_of(reading) == {"hs_m": [4.1], "tp_s": [10]}
    assert "'REMARK'" in reading.notes[0]


def test_second_row_of_each_hour_goes_half_an_hour_later():
    rows = [
        row(f"93 01 01 0{hour}", wind=f"{direction} 5.0 6.0", end="")
        for hour in range(3)
        for direction in (100, 110)
    ]
    reading = read(OLD, *rows)
    assert [time[12:] for time in times_of(reading)] == [
        f"{hour}:{minute}" for hour in range(3) for minute in ("00", "30")
    ]
    assert "half an hour later" in reading.notes[0]


def test_repeated_days_and_empty_twins_keep_their_times():
    good = [row(f"96 01 01 0{hour}", end="") for hour in range(4)]
    twins = [line for hour in range(4) for line in (good[hour], f"96 01 01 0{hour} {EMPTY}")]
    reading = read(OLD, *good, *twins)
    assert [time[12:] for time in times_of(reading)] == [f"{hour}:00" for hour in "012300112233"]
    assert reading.notes == []


def read_realtime(waves_by_minute):
    rows = [
        row(f"2022 06 01 00 {minute}", waves=waves, end=" MM MM")
        for minute, waves in sorted(waves_by_minute.items(), reverse=True)
    ]
    return values_of(read(REALTIME, *rows))


def test_realtime_sample_on_two_rows_is_gathered_on_the_row_with_the_period():
    values = read_realtime(
        {10: "1.5 9 MM MM", 20: "1.6 MM MM 261", 40: "1.6 MM 3.5 261", 50: "1.6 7 3.5 261"}
    )
    assert_array_equal(values["hs_m"], [1.6, NAN, NAN, 1.5])
    assert_array_equal(values["wave_peak_dir_deg"], [261, NAN, NAN, 261])
    assert values["wind_speed_ms"] == [5.5] * 4


@pytest.mark.parametrize(
    "waves_by_minute",
    [
        {10: "1.5 MM 3.5 100", 40: "1.5 7 3.5 100"},
        {10: "1.5 7 3.5 100", 20: "1.5 7 3.5 100"},
        {10: "1.5 MM 3.5 100", 20: "1.9 7 3.5 100"},
        {10: "1.5 MM MM MM", 20: "1.5 MM MM MM", 30: "1.5 MM MM MM"},
    ],
)
def test_separate_realtime_samples_survive(waves_by_minute):
    assert not np.isnan(read_realtime(waves_by_minute)["hs_m"]).any()


@pytest.mark.parametrize(
    ("name", "station"),
    [
        ("44008h1982.txt", "44008"),
        ("tplm2h2020.txt", "TPLM2"),
        ("TPLM2.txt", "TPLM2"),
        ("4401312020.txt", "44013"),
        ("41108a2020.txt", "41108"),
        ("46097h201908qc.txt", "46097"),
        ("44013.txt", "44013"),
        ("46022hb2004.txt", "46022"),
        ("42a01h2003 (1).txt", "42A01"),
        ("0y2w3h2015.txt", "0Y2W3"),
        ("2020.txt", None),
        ("20200101.txt", None),
        ("weather2017.txt", None),
        ("march2017.txt", None),
        ("data1.txt", None),
    ],
)
def test_station_in_name(name, station):
    assert station_in_name(name) == station


@pytest.mark.parametrize(
    ("name", "warnings"), [("2020.txt", 0), ("tplm2.txt", 0), ("44008h2010.txt", 1)]
)
def test_given_station_wins(name, warnings):
    reading = read(MODERN, GOOD, name=name, station="Tplm2")
    assert (reading.series[0].station_id, len(reading.warnings)) == ("Tplm2", warnings)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"{MODERN}\n{GOOD}", "--station"),
        ("<!DOCTYPE HTML>\n<title>404</title>", "HTML"),
        ("Unable to access data file", "error message"),
        (MODERN, "header but no rows"),
        (f"{MODERN}\n{UNITS}\n", "header but no rows"),
        (f"{MODERN}\n1 2 3", r"no row is usable \(line 2"),
        (f"{MODERN}\n{UNITS.replace(' m ', ' ft ')}\n{GOOD}", "WVHT is in 'ft'"),
        (f"{MODERN} WVHT\n{GOOD} 1.0", "two columns"),
        ("YY MM DD hh WVHT DPD mm\n2010 1 1 0 1 5 50", "minute column"),
        (MODERN + " X" * 2001, "limit"),
        ("".join(map(chr, range(128))), "binary"),
        (" \n\n", "blank"),
        (GOOD[:-12], "unknown layout"),
    ],
    ids=lambda text: text[:20],
)
def test_unusable_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(UnreadableFile, match=cause):
        read(content, name="2020.txt")


def test_damaged_file_gives_a_reading_or_a_refusal():
    rng = random.Random(1)
    whole = "\n".join([MODERN, UNITS, *[GOOD] * 30, REALTIME, GOOD + " MM", OLD]).encode()
    readings = 0
    for _ in range(300):
        content = bytearray(whole)
        for _ in range(rng.randint(1, 6)):
            place = rng.randrange(len(content))
            content[place : place + rng.choice([0, 1, 90])] = rng.randbytes(rng.randint(0, 2))
        with contextlib.suppress(UnreadableFile):
            (series,) = formats.read(InputFile("44008", bytes(content)), ReadOptions()).series
            assert {len(values) for values in series.values.values()} == {len(series.times)}
            readings += 1
    assert readings > 200
