"""What a file declares beats what its names suggest."""

import pandas as pd
import pytest
from support import column, hourly, load_text, stored, told, write_netcdf

TIME = ("time", range(3), {"units": "hours since 2001-01-01"})
HS = ("time", [1.0, 1.1, 1.2], {"units": "m"})


def test_units_in_a_block_above(warehouse, case):
    assert not case("badc_knots.csv").table.column("rows_rejected")[0]
    first = warehouse.sql("select wind_speed_ms, gust_ms from observations order by time_utc")
    assert first.fetchall()[0] == pytest.approx((15.43, 21.61), abs=0.005)


def test_units_in_a_column_beside_the_value(warehouse):
    load_text(
        warehouse,
        hourly(
            "hs,hs_unit,wind_speed,unit", [150, 1.5, 5], ["cm", "m", "ft"], [36] * 3, ["km/h"] * 3
        ),
    )
    assert stored(warehouse, "hs_m") == [1.5, 1.5, 1.524]
    assert stored(warehouse, "wind_speed_ms") == [10] * 3


@pytest.mark.parametrize("options", [{}, {"column": "water_level=NUMERIEKEWAARDE"}])
def test_measured_levels_in_centimetres_and_local_time(warehouse, case, options):
    assert "local time" in told(case("rws_level_cm.csv", **options))
    assert stored(warehouse, "water_level_m") == [0.02, 0.03, 0.04, 0.05, 0.06, 0.07]
    assert str(stored(warehouse, "time_utc")[0]) == "2021-02-12 23:00:00"


def test_a_sensor_is_followed_by_its_height_through_shifting_levels(warehouse, case):
    case("insitu_two_wind_levels.nc")
    assert stored(warehouse, "wind_speed_ms") == pytest.approx([15 + n / 10 for n in range(12)])
    assert column(warehouse, "select height_m from anemometer_heights") == [10]


def test_an_anemometer_height_in_the_title(warehouse):
    load_text(warehouse, "Anemometer height: 4.1 m\n" + hourly("hs,wspd", [1, 2], [5, 6]))
    assert stored(warehouse, "anemometer_height_m") == [4.1, 4.1]


def test_a_mean_height_is_not_the_significant_one(warehouse, case):
    (failure,) = case("mean_height.nc").failures
    assert "sea_surface_wave_mean_height" in failure
    assert "hs=" not in failure
    case("mean_height.nc", column="hs=wave_height")
    assert "sea_surface_wave_mean_height" in told(warehouse.summarize("X"))


def test_a_maximum_wind_is_not_the_mean(warehouse, case):
    assert "cell_methods make it a maximum" in told(case("maximum_wind.nc"))
    assert set(stored(warehouse, "wind_speed_ms")) == {None}


@pytest.mark.parametrize(
    ("name", "about", "loads"),
    [
        ("tp", {"standard_name": "sea_surface_wave_mean_period"}, False),
        ("tp", {"standard_name": "sea_surface_wave_maximum_period"}, False),
        ("tp", {"cell_methods": "area: mean time: standard_deviation (interval: 1 h)"}, False),
        (
            "tp",
            {"standard_name": "sea_surface_wave_peak_period", "cell_methods": "time: mean"},
            True,
        ),
    ],
)
def test_a_name_does_not_beat_a_declaration(warehouse, tmp_path, name, about, loads):
    period = {name: ("time", [7.0, 8, 9], {"units": "s", **about})}
    warehouse.ingest(write_netcdf(tmp_path / "a.nc", time=TIME, hs=HS, **period))
    assert stored(warehouse, "tp_s") == ([7, 8, 9] if loads else [None] * 3)


def test_magnetic_directions_load_only_with_the_declination(warehouse, case):
    assert "--declination" in told(case("magnetic_direction.nc"))
    assert set(stored(warehouse, "wave_dir_deg")) == {None}
    case("magnetic_direction.nc", declination=-12.5)
    assert stored(warehouse, "wave_dir_deg")[0] == 87.5


@pytest.mark.parametrize(
    ("title", "heading", "expected"),
    [
        ("", "Dp (deg magnetic)", None),
        ("", "Dp_mag", None),
        ("Directions are relative to magnetic north\n", "Dp", None),
        ("Directions are not corrected for declination\n", "Dp", None),
        ("Directions are corrected for magnetic declination\n", "Dp", 90),
        ("Wind direction is magnetic\n", "Dp", 90),
    ],
)
def test_magnetic_directions_in_tables(warehouse, title, heading, expected):
    load_text(warehouse, title + hourly(f"hs,{heading}", [1], [90]))
    assert stored(warehouse, "wave_dir_deg") == [expected]


@pytest.mark.parametrize("ending", ["csv", "parquet", "nc"])
def test_a_period_typed_as_a_duration(warehouse, case, ending):
    case(f"period_as_duration.{ending}")
    assert stored(warehouse, "tp_s")[0] == pytest.approx(8.3, abs=0.05)


def test_a_dataframe_with_durations(warehouse):
    frame = pd.DataFrame(
        {"hs": [1.0], "tp": pd.to_timedelta([8.25], "s")}, pd.to_datetime(["2020"])
    )
    warehouse.ingest(frame, station="X")
    assert stored(warehouse, "tp_s") == [8.25]


@pytest.mark.parametrize(
    ("name", "encoding"), [("Сочи", "cp1251"), ("青岛", "gbk"), ("小名浜", "cp932")]
)
def test_a_code_page_is_asked_for_and_no_name_is_garbled(warehouse, name, encoding):
    content = hourly("station,hs", [name], [1]).encode(encoding)
    assert "`encoding`" in load_text(warehouse, content, station=None).failures[0]
    assert "--encoding" in load_text(warehouse, content).warnings[0]
    load_text(warehouse, content, station=None, encoding=encoding)
    assert column(warehouse, "select station_id from stations order by 1") == ["X", name]


def test_western_names_need_no_option(warehouse):
    content = hourly("station,hs (m),T (°C)", ["São João"], [1], [9]).encode("cp1252")
    assert not load_text(warehouse, content, station=None).warnings
    assert column(warehouse, "select station_id from stations") == ["São João"]
