"""Rows that share a time and disagree are split, refused or told of."""

import pytest
from support import column, hourly, load_text, ndbc_file, stored, told, wavy, write_netcdf

HIGHEST = "select max(hs_m) from observations group by station_id order by 1 desc"


def stacked(key, labels, step=1):
    lines = [
        f"2020-01-01 {hour:02}:00,{label},{1 + step * place + hour / 10}"
        for hour in range(6)
        for place, label in enumerate(labels)
    ]
    return "\n".join([f"time,{key},hs", *lines, ""])


def test_places_in_a_block_above_become_stations(warehouse, case):
    case("open_meteo_two_places.csv")
    found = warehouse.sql(
        "select latitude, longitude, max(hs_m) from stations join observations using (station_id) "
        "group by all order by 1"
    )
    assert found.fetchall() == [(54.5, 10.25, 0.7), (57, -10, 6.3)]


def test_each_place_of_a_block_has_its_own_offset_from_utc(warehouse):
    block = "location_id,latitude,longitude,utc_offset_seconds\n0,57,-10,0\n1,54,10,7200\n\n"
    rows = [
        f"{place},2020-01-01T0{hour}:00,{place + 1}"
        for place in (0, 1)
        for hour in (3, 4, 5, 6, 7, 8)
    ]
    load_text(warehouse, block + "\n".join(["location_id,time,wave_height (m)", *rows]))
    assert column(warehouse, "select hour(first_utc) from stations order by latitude") == [1, 3]


def test_a_models_points_become_stations(warehouse, case):
    case("swan_three_points.tab")
    assert column(warehouse, HIGHEST) == [4.15, 2.15, 0.65]
    assert "X@1000_9000" in column(warehouse, "select station_id from stations")


def test_a_file_that_once_loaded_as_one_station_is_replaced_by_its_parts(warehouse):
    load_text(warehouse, stacked("point", "ab"), repeats="last")
    assert column(warehouse, HIGHEST) == [2.5]
    load_text(warehouse, stacked("point", "ab"))
    assert column(warehouse, "select station_id from stations order by 1") == ["X@a", "X@b"]


@pytest.mark.parametrize(
    ("key", "labels"), [("member", (0, 1, 2)), ("product", ("ww3", "swan")), ("sensor_id", (7, 9))]
)
def test_other_series_are_refused_and_the_advice_parts_them(warehouse, key, labels):
    (failure,) = load_text(warehouse, stacked(key, labels)).failures
    assert f"station={key}" in failure
    assert not stored(warehouse, "hs_m")
    load_text(warehouse, stacked(key, labels), column=f"station={key}")
    for place, label in enumerate(labels):
        assert stored(warehouse, "hs_m", f"X@{label}") == [1 + place + h / 10 for h in range(6)]


def test_the_wrong_time_column_is_refused_and_the_advice_names_the_right_one(warehouse):
    rows = [f"2020-01-01 00:00,2020-01-01 {hour:02}:00,{1 + hour / 10}" for hour in range(6)]
    text = "\n".join(["time,forecast_for,hs", *rows])
    (failure,) = load_text(warehouse, text).failures
    assert "time=forecast_for" in failure
    load_text(warehouse, text, column="time=forecast_for")
    assert stored(warehouse, "hour(time_utc)") == list(range(6))


@pytest.mark.parametrize(
    ("key", "labels"), [("lead_h", (30, 36)), ("run", ("2019-12-30 00:00", "2019-12-31 00:00"))]
)
def test_forecast_runs_are_named_but_not_offered_as_stations(warehouse, key, labels):
    (failure,) = load_text(warehouse, stacked(key, labels)).failures
    assert f"differ in '{key}'" in failure
    assert "=" not in failure


def test_repeats_that_nothing_tells_apart_are_refused_in_every_reader(warehouse, case, tmp_path):
    assert "disagree at 3 of 3 times, by up to 2 m" in case("conflicting_repeats.csv").failures[0]
    one, other = (ndbc_file(tmp_path / "a", wavy(9, level)).read_text() for level in (1, 3))
    assert "disagree at 9 of 9" in load_text(warehouse, one + other).failures[0]
    flat = write_netcdf(
        tmp_path / "flat.nc",
        time=("row", [0, 1, 2] * 2, {"units": "hours since 2001-01-01"}),
        member=("row", [0, 0, 0, 1, 1, 1], {}),
        hs=("row", [1.0, 1, 1, 2, 2, 2], {"units": "m"}),
    )
    assert "they differ in member" in warehouse.ingest(flat).failures[0]
    assert not stored(warehouse, "hs_m")


def test_a_few_disagreements_are_counted_and_equal_repeats_pass(warehouse):
    text = hourly("hs", wavy(24))
    assert not load_text(warehouse, text + "2001-01-01 00:00,1.0\n").warnings
    (warning,) = load_text(
        warehouse, text + "2001-01-01 00:00,1.2\n2001-01-01 03:00,1.75\n"
    ).warnings
    assert "2 of 24 times, by up to 0.75 m" in warning


def test_a_file_that_overrules_another_says_so(warehouse):
    load_text(warehouse, hourly("hs", wavy(12, 3)), "first.csv")
    assert not load_text(warehouse, hourly("hs", wavy(12, 3.04)), "rounded.csv").warnings
    assert "overrules 12 values of first.csv, by up to 2 m" in told(
        load_text(warehouse, hourly("hs", wavy(12, 1)), "other.csv")
    )


def test_a_second_table_is_not_read_under_the_first_header(warehouse, case):
    assert "second table" in told(case("open_meteo_hourly_then_daily.csv"))
    assert stored(warehouse, "hs_m") == [2, 2.1, 2.2, 2.3]
