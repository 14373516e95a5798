"""Values that contradict how they were read."""

import math

import numpy as np
import pytest
from support import column, hourly, load_text, put, stored, told, wavy, write_netcdf

TESTS = "select test, severity, count(*) from qc_flags where variable = '{}' group by all".format


def test_radians_are_left_out_until_the_advice_is_followed(warehouse, case):
    assert "no direction passes 6.3" in (said := told(case("radians.csv")))
    assert "--unit wave_dir=rad" in said
    assert set(stored(warehouse, "wave_dir_deg")) == {None}
    assert not case("radians.csv", unit="wave_dir=rad").warnings
    assert stored(warehouse, "wave_dir_deg")[0] == pytest.approx(math.degrees(4.992))


def test_signed_radians_are_not_taken_for_north(warehouse):
    text = hourly("hs,mwd", wavy(4), [-1.5, -1.25, -0.5, 2.5])
    assert "radians" in told(load_text(warehouse, text))
    load_text(warehouse, text, unit="wave_dir=rad")
    assert stored(warehouse, "wave_dir_deg") == pytest.approx(
        np.degrees([-1.5, -1.25, -0.5, 2.5]) % 360
    )


def test_a_live_column_beats_one_of_zeros(warehouse, case):
    case("zero_peak_direction.txt")
    assert set(stored(warehouse, "wave_dir_deg")) == set(range(240, 249))


@pytest.mark.parametrize("dead", ["", 0, -999])
def test_a_live_column_beats_a_dead_one_of_a_better_name(warehouse, dead):
    columns = [dead] * 12, wavy(12), [dead] * 12, range(100, 112)
    assert "left out 'Hm0'" in told(load_text(warehouse, hourly("Hm0,H13,Dp,mwd", *columns)))
    assert stored(warehouse, "hs_m") == list(wavy(12))
    assert stored(warehouse, "wave_dir_deg") == list(range(100, 112))


def test_a_live_variable_beats_a_constant_one_in_netcdf(warehouse, tmp_path):
    time = ("time", range(9), {"units": "hours since 2001-01-01"})
    heights = {"VHM0": np.zeros(9), "swh": wavy(9)}
    named = {name: ("time", values, {"units": "m"}) for name, values in heights.items()}
    warehouse.ingest(write_netcdf(tmp_path / "a.nc", time=time, **named))
    assert stored(warehouse, "hs_m") == list(wavy(9))


def test_zeros_that_fill_a_row_are_missing(warehouse, case):
    case("qld_zero_filler.csv")
    for name in ("wave_dir_deg", "water_temp_c"):
        assert [row for row, v in enumerate(stored(warehouse, name)) if v is None] == [3, 8]


def test_a_freezing_sea_and_waves_from_the_north_keep_their_zeros(warehouse):
    temperatures, directions = [0.4, 0, 0.2, 0, 1] * 20, [350, 0, 10, 0, 20] * 20
    assert not load_text(
        warehouse, hourly("hs,sst,mwd", wavy(100), temperatures, directions)
    ).warnings
    assert (stored(warehouse, "water_temp_c"), stored(warehouse, "wave_dir_deg")) == (
        temperatures,
        directions,
    )


def test_north_as_a_filler_for_directions(warehouse):
    directions = [0 if row % 4 == 0 else 200 + row % 50 for row in range(200)]
    assert "filler" in told(load_text(warehouse, hourly("hs,mwd", wavy(200), directions)))
    assert stored(warehouse, "wave_dir_deg") == [direction or None for direction in directions]


def test_a_code_of_one_column_is_not_kept_in_another(warehouse):
    heights, gusts, levels = [1, 99, 1.2, 1.1], [9, 99, 8, 10], [0.1, -9.99, -0.2, 0.3]
    load_text(warehouse, hourly("hs,gust,tp,tide", heights, gusts, [7, -9.99, 7, 8], levels))
    assert stored(warehouse, "gust_ms") == [9, None, 8, 10]
    assert stored(warehouse, "water_level_m") == [0.1, None, -0.2, 0.3]


def test_a_possible_code_is_missing_on_the_rows_where_the_others_are(warehouse):
    heights, directions = [1, 99, 1.2, 99, 1.1], [95, 99, 104, 99, 101]
    load_text(warehouse, hourly("hs,mwd", heights, directions))
    assert stored(warehouse, "wave_dir_deg") == [95, None, 104, None, 101]


def test_a_code_among_ordinary_values_is_kept(warehouse):
    load_text(
        warehouse,
        hourly("hs,mwd,pressure,gust (kt)", [1, 99, 1], [99] * 3, [998, 999, 1001], [99, 90, 97]),
    )
    assert stored(warehouse, "pressure_hpa") == [998, 999, 1001]
    assert None not in stored(warehouse, "wave_dir_deg") + stored(warehouse, "gust_ms")


@pytest.mark.parametrize(
    ("header", "other", "words"),
    [
        ("hs,hmax", 0.6, "hs is mostly above hmax"),
        ("hs,tz", 2, "--unit hs=ft"),
        ("hs,tp", 8300, "most values of tp are impossible"),
    ],
)
def test_columns_that_contradict_each_other(warehouse, header, other, words):
    assert words in told(load_text(warehouse, hourly(header, wavy(24), [other] * 24)))


def test_wrapped_integers_rule_out_a_design(warehouse, case, tmp_path):
    assert "wrap at 6.09 m, the packing limit" in told(case("packed_overflow.nc"))
    result = warehouse.extremes("X", sample="annual", distribution="gumbel")
    assert "packing limit" in " ".join(result.warnings)
    assert set(result.table.column("reliability")) == {"none"}
    warehouse.export(
        query="select time_utc, hs_m from samples('X', keep_flagged := true)",
        output=tmp_path / "a.csv",
    )
    assert "wrap at 6.09 m" in told(warehouse.ingest(tmp_path / "a.csv", station="Y"))


def test_a_file_without_values_is_refused(warehouse, case):
    assert "point on land" in case("land_point_all_empty.csv").failures[0]
    assert not column(warehouse, "from sources")


def test_a_buoy_on_deck_is_no_calm(warehouse, case):
    case("buoy_on_deck.csv")
    assert warehouse.sql(TESTS("hs_m")).fetchall() == [("dead_sensor", "fail", 120)]
    assert column(warehouse, "select min(hs_m) from observations")[0] > 0.9


def test_a_sheltered_site_keeps_its_calms(warehouse):
    hours = np.arange(24 * 30)
    heights = np.round(0.02 + 0.7 * np.sin(hours / 40).clip(min=0) ** 2 + 0.01 * (hours % 3), 2)
    put(warehouse, hs_m=heights, tp_s=2 + 3 * heights)
    assert not column(warehouse, "from qc_flags")


def test_the_limit_on_a_level_height_follows_the_resolution(warehouse, case):
    case("stuck_25_hours.csv")
    assert warehouse.sql(TESTS("hs_m")).fetchall() == [("flat_line", "suspect", 26)]
    put(warehouse, hs_m=np.round(stored(warehouse, "hs_m"), 1))
    assert not column(warehouse, "from qc_flags where station_id = 'A'")


@pytest.mark.parametrize(("gust", "expected"), [(0, [("dead_sensor", "fail", 4)]), (4, [])])
def test_an_anemometer_that_stops_in_a_gale_and_the_eye_of_a_storm(warehouse, gust, expected):
    put(warehouse, wind_speed_ms=[15, 16, 0, 0, 0, 0, 3], gust_ms=[19, 20, *[gust] * 4, 5])
    assert warehouse.sql(TESTS("wind_speed_ms")).fetchall() == expected


def test_real_dead_sensors_fail_and_real_peaks_and_calms_pass(buoys):
    def during(station, name, first, last):
        span = f"time_utc between '{first}' and '{last}' and {name} is not null"
        return column(
            buoys, f"select {name} from observations where station_id = '{station}' and {span}"
        )

    assert during("44007", "wind_speed_ms", "2012-12-27 17:00", "2012-12-27 21:00") == []
    assert during("44008", "hs_m", "1996-07-09 00:00", "1996-07-09 23:00") == [0.2]
    assert during("44007", "hs_m", "2013-11-09", "2013-11-13") == []
    assert 8.12 in during("44007", "hs_m", "2012-12-27", "2012-12-28")
    assert during("44007", "hs_m", "1990-11-02 00:00", "1990-11-02 09:00") == [0] * 10
    assert not column(buoys, "from qc_flags where test = 'dead_sensor' and value > 0.1")


def test_daily_means_give_no_design_wave(warehouse, case):
    case("daily_means.nc")
    result = warehouse.extremes("X", return_periods=10)
    assert result.table.column("reliability") == ["none"]
    assert "too coarse" in " ".join(result.warnings)
