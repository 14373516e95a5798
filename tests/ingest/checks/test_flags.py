"""Providers' flags are applied by their own schemes."""

import numpy as np
import pytest
from support import column, hourly, load_text, stored, told, write_netcdf

from wavedb.errors import UsageError
from wavedb.ingest.readers.common.flags import verdict_in

HEIGHTS = [1.0, 1.1, 1.2, 1.3, 1.4, 1.5]
TIME = ("time", range(6), {"units": "hours since 2001-01-01"})


def flagged(warehouse, variable="hs_m"):
    query = f"select value, severity from qc_flags where variable = '{variable}'"
    return dict(warehouse.sql(query).fetchall())


def test_channel_coast_codes(warehouse, case):
    assert not case("cco_flags.txt").warnings
    missing = {
        name: [row for row, value in enumerate(stored(warehouse, name)) if value is None]
        for name in ("hs_m", "tp_s", "wave_dir_deg", "wave_peak_dir_deg", "water_temp_c")
    }
    assert missing == {
        "hs_m": [5, 8],
        "tp_s": [2, 5, 8, 10],
        "wave_dir_deg": [3, 5, 8],
        "wave_peak_dir_deg": [3, 5, 8],
        "water_temp_c": [5, 8, 9],
    }


@pytest.mark.parametrize("name", ["flags_in_other_words.nc", "flag_bit_masks.nc"])
def test_netcdf_flags_in_any_wording(warehouse, case, name):
    case(name)
    assert column(warehouse, "select max(hs_m) from observations") == [2.1]
    assert column(warehouse, "select test from qc_flags where value > 8") == ["provider"] * 3


@pytest.mark.parametrize(
    ("verdict", "meanings"),
    [
        ("good", "quality_good no_qc_performed not_evaluated no_error PASS released value_changed"),
        ("suspect", "questionable suspect_or_of_high_interest interpolated_value offPosition"),
        ("bad", "not_good not_released out_of_range sensor_nonfunctional unusable Hiaat_waarde"),
        (None, "low_battery abnormal 7 X"),
    ],
)
def test_meanings_in_words(verdict, meanings):
    assert {verdict_in(meaning) for meaning in meanings.split()} == {verdict}


def test_unknown_codes_are_suspect_until_the_advice_is_followed(warehouse):
    text = hourly("hs,tp,flag", HEIGHTS, range(6, 12), [0, 0, 1, 2, 0, 0])
    assert "--flags 1=MEANING,2=MEANING" in told(load_text(warehouse, text))
    assert flagged(warehouse) == {1.2: "suspect", 1.3: "suspect"}
    assert not load_text(warehouse, text, flags="1=bad,2=bad:tp").warnings
    assert flagged(warehouse) == {1.2: "fail"}
    assert flagged(warehouse, "tp_s") == {8: "fail", 9: "fail"}
    with pytest.raises(UsageError, match="good, suspect, bad"):
        load_text(warehouse, text, flags="1=MEANING")


@pytest.mark.parametrize(
    ("title", "heading", "codes"),
    [
        ("# Flag: 0 = good, 4 = good, 1 = rejected\n", "flag", [0, 4, 1, 0, 0, 0]),
        ("Quality codes\nA: accepted\nR: bad data\n", "Hs quality", "AARAAA"),
        ("", "QC (1=bad; 2=ok)", [2, 2, 1, 2, 2, 2]),
        ("", "Flag_Hs", [1, 1, 4, 1, 1, 1]),
        ("", "wave_qc", ["good", "good", "Failed range", "", "good", "good"]),
        ("", "data_quality", [1, 1, 9, 1, 1, 1]),
    ],
)
def test_flags_by_legend_heading_and_words(warehouse, title, heading, codes):
    result = load_text(warehouse, title + hourly(f"hs,{heading}", HEIGHTS, codes))
    assert (flagged(warehouse), result.warnings) == ({1.2: "fail"}, [])


def test_a_flag_after_each_column_judges_that_one(warehouse):
    load_text(
        warehouse,
        hourly("hs,QF,tp,QF", HEIGHTS, [4, 1, 1, 1, 1, 1], range(6, 12), [1, 4, 1, 1, 1, 1]),
    )
    assert (flagged(warehouse), flagged(warehouse, "tp_s")) == ({1: "fail"}, {7: "fail"})


def test_flags_of_a_long_table(warehouse):
    rows = [
        f"2020-01-01 0{hour}:00,{name},{value},{4 if value in (1.1, 8) else 1}"
        for hour in range(3)
        for name, value in (("Hm0", HEIGHTS[hour]), ("Tp", 6 + hour))
    ]
    load_text(warehouse, "\n".join(["time,parameter,value,quality_flag", *rows]))
    assert (flagged(warehouse), flagged(warehouse, "tp_s")) == ({1.1: "fail"}, {8: "fail"})


@pytest.mark.parametrize(
    ("name", "codes", "about", "expected"),
    [
        (
            "hs_qc",
            [1, 2, 5, 6, 1, 9],
            {
                "flag_masks": [3, 3, 4],
                "flag_values": [1, 2, 4],
                "flag_meanings": "good bad doubtful",
            },
            {1.1: "fail", 1.2: "suspect", 1.3: "fail", 1.5: "suspect"},
        ),
        (
            "hs_qc",
            [0, 1, 2, 0, 0, 7],
            {"flag_values": [0, 1, 2], "flag_meanings": "fine_and_good, wiped, sensor error"},
            {1.1: "suspect", 1.2: "fail", 1.5: "suspect"},
        ),
        ("quality_flag", [1, 1, 4, 3, 1, 1], {}, {1.2: "fail", 1.3: "suspect"}),
        (
            "hs_release",
            [1, 0, 1, 1, 1, 1],
            {"flag_values": [0, 1], "flag_meanings": "not_released released"},
            {1.1: "fail"},
        ),
    ],
)
def test_netcdf_values_masks_and_both(warehouse, tmp_path, name, codes, about, expected):
    flag = {name: ("time", np.int8(codes), about)}
    path = write_netcdf(tmp_path / "a.nc", time=TIME, hs=("time", HEIGHTS, {"units": "m"}), **flag)
    result = warehouse.ingest(path)
    assert flagged(warehouse) == expected
    assert ("--flags" in told(result)) == (1.5 in expected)
