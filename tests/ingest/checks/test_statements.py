"""What a file says of itself in a sentence, a legend or a column beside the values."""

import numpy as np
import pytest
from support import hourly, load_text, stored, told, write_netcdf

HEIGHTS = [1.0, 1.1, 1.2, 1.3, 1.4, 1.5]
DIRECTIONS = [200, 210, 220, 230, 240, 250]
HS = ("time", HEIGHTS, {"standard_name": "sea_surface_wave_significant_height", "units": "m"})
TIME = ("time", range(6), {"units": "hours since 2001-01-01"})


def load_netcdf(warehouse, about=None, options=None, **variables):
    path = warehouse.path.with_name("a.nc")
    write_netcdf(path, {"station": "X"} | (about or {}), **{"time": TIME, "hs": HS} | variables)
    return warehouse.ingest(path, **options or {})


@pytest.mark.parametrize(
    ("line", "metres"),
    [
        ("Wave heights originally in feet, converted to metres", 1),
        ("Wave heights were recorded in feet and have been converted to SI", 1),
        ("Heights converted from metres to feet", 0.3048),
        ("Wave heights in feet, not converted", 0.3048),
    ],
)
def test_a_unit_before_a_conversion_is_not_the_unit(warehouse, line, metres):
    load_text(warehouse, f"# {line}\n" + hourly("hs", HEIGHTS))
    assert stored(warehouse, "hs_m") == pytest.approx(np.array(HEIGHTS) * metres)


def test_a_bare_unit_after_the_depth_is_questioned(warehouse):
    text = hourly("hs,depth,units", HEIGHTS, [60] * 6, ["ft"] * 6)
    assert "--unit hs=m" in told(load_text(warehouse, text))
    assert not load_text(warehouse, text, unit="hs=m").warnings
    assert stored(warehouse, "hs_m") == HEIGHTS


@pytest.mark.parametrize(
    ("title", "headings", "is_magnetic"),
    [
        ("Directions are relative to magnetic north, not true north", "Dp,datum", True),
        ("Compass: magnetic, declination not applied", "Dp,datum", True),
        ("Wave directions: magnetic north. Wind directions: true north.", "Dp,datum", True),
        ("Pier", "Dp (degM),datum", True),
        ("Pier", "Dp (°M),datum", True),
        ("Pier", "Dp,north_reference", True),
        ("Wind directions: magnetic north. Wave directions: true north.", "Dp,datum", False),
        ("Directions are true, not magnetic", "Dp,datum", False),
    ],
)
def test_magnetic_north_in_other_words(warehouse, title, headings, is_magnetic):
    text = f"# {title}\n" + hourly(f"hs,{headings}", HEIGHTS, DIRECTIONS, ["magnetic"] * 6)
    load_text(warehouse, text, declination=10)
    assert stored(warehouse, "wave_dir_deg")[0] == 200 + 10 * is_magnetic


def test_global_attributes_give_the_zone_the_datum_and_the_anemometer(warehouse):
    about = {
        "time_zone": "UTC+10",
        "comment": "All directions are relative to magnetic north.",
        "anemometer_height": "4.1 m",
    }
    wind = ("time", [5, 6, 7, 8, 9, 8], {"standard_name": "wind_speed", "units": "m/s"})
    way = ("time", DIRECTIONS, {"standard_name": "sea_surface_wave_from_direction"})
    assert "--declination" in told(load_netcdf(warehouse, about, wind=wind, way=way))
    assert stored(warehouse, "time_utc::varchar")[0] == "2000-12-31 14:00:00"
    assert stored(warehouse, "anemometer_height_m") == [4.1] * 6
    assert "give `timezone`" in load_netcdf(warehouse, {"time_zone": "local time"}).failures[0]
    load_netcdf(warehouse, {"time_zone": "local time"}, {"timezone": "+02:00"})
    assert stored(warehouse, "time_utc::varchar")[0] == "2000-12-31 22:00:00"


@pytest.mark.parametrize(
    ("codes", "attributes"),
    [
        (
            [3, 3, 1, 3, 3, 3],
            {"flag_masks": [1, 2], "flag_meanings": "range_test_passed spike_test_passed"},
        ),
        ([1, 1, 0, 1, 1, 1], {"flag_masks": [1], "flag_meanings": "data_valid"}),
        ([2, 2, 1, 2, 2, 2], {"comment": "2 = good, 1 = bad"}),
    ],
)
def test_bits_that_mean_passed_and_a_legend_in_a_comment(warehouse, codes, attributes):
    assert not load_netcdf(warehouse, hs_qc=("time", codes, attributes)).warnings
    assert stored(warehouse, "hs_m") == [1.0, 1.1, None, 1.3, 1.4, 1.5]


def test_each_flag_has_its_own_legend(warehouse):
    title = "# Hs_QC: 0 = good, 1 = bad\n# WSPD_QC: 1 = good, 0 = bad\n"
    codes = [0, 1, 0, 1, 0, 1]
    load_text(
        warehouse, title + hourly("Hs,Hs_QC,WSPD,WSPD_QC", HEIGHTS, codes, range(3, 9), codes)
    )
    assert stored(warehouse, "[hs_m, wind_speed_ms]")[:2] == [[1.0, None], [None, 4]]


def test_a_flag_that_is_mostly_blank_is_not_good(warehouse):
    text = hourly("hs,flag", HEIGHTS, ["", "", 1, "", "", ""])
    assert "not understood, 1" in told(load_text(warehouse, text))


def test_several_flags_can_be_named(warehouse):
    text = hourly("hs,spike,range", HEIGHTS, [0, 1, 0, 0, 0, 0], [0, 0, 0, 1, 0, 0])
    load_text(warehouse, text, column=["flag=spike", "flag=range"], flags="1=bad")
    assert stored(warehouse, "hs_m") == [1.0, None, 1.2, None, 1.4, 1.5]


def test_a_code_does_not_hide_radians(warehouse):
    text = hourly("hs,Dp", np.linspace(1, 2, 30), [99.99, *np.linspace(3.1, 5.2, 29)])
    assert "radians" in told(load_text(warehouse, text))


def test_an_offset_without_a_sign(warehouse):
    assert not load_text(warehouse, hourly("hs,utc_offset", HEIGHTS, [10] * 6)).warnings
    assert stored(warehouse, "hour(time_utc)")[0] == 14


def test_interleaved_series_are_warned_of_and_a_storm_is_not(warehouse):
    storm = 2 + np.sin(np.arange(100) / 15)
    assert "zigzag by 1.0" in told(load_text(warehouse, hourly("hs", storm + np.arange(100) % 2)))
    noisy = storm * np.random.default_rng(0).lognormal(0, 0.2, 100)
    assert "zigzag" not in told(load_text(warehouse, hourly("hs", noisy)))


def test_a_long_tables_statistics_and_sensor_heights(warehouse):
    rows = [("Hs", "mean", 1.5, 0), ("Hs", "maximum", 1.9, 0), ("wind_speed", "mean", 8, 80)]
    lines = [
        f"2001-01-01 0{h}:00,{p},{s},{v + h / 10},{z}" for h in range(3) for p, s, v, z in rows
    ]
    load_text(warehouse, "\n".join(["time,parameter,statistic,value,sensor_height_m", *lines]))
    assert stored(warehouse, "[hs_m, anemometer_height_m]") == [[1.5, 80], [1.6, 80], [1.7, 80]]


@pytest.mark.parametrize(
    "heading", ["Tid(norsk normaltid)", "Data (ora solare)", "Data (hora de Brasília)"]
)
def test_a_local_time_in_other_languages_asks_for_the_zone(warehouse, heading):
    text = hourly("hs", HEIGHTS).replace("time", heading)
    assert "give `timezone`" in load_text(warehouse, text).failures[0]


def test_a_direction_of_propagation_is_toward(warehouse):
    load_text(warehouse, hourly("hs,Direction de propagation des vagues (°)", HEIGHTS, DIRECTIONS))
    assert stored(warehouse, "wave_dir_deg")[0] == 20


def test_another_points_columns_do_not_join_the_chosen_one(warehouse):
    text = hourly("Point 1: Hs,Point 2: Hs,Point 2: Tp", HEIGHTS, HEIGHTS[::-1], [8] * 6)
    load_text(warehouse, text, column="hs=Point 1: Hs")
    assert stored(warehouse, "[hs_m, tp_s]")[0] == [1.0, None]


def test_a_unit_in_full_width_brackets(warehouse):
    load_text(warehouse, hourly("Hs\uff08cm\uff09", [100, 110]))
    assert stored(warehouse, "hs_m") == [1, 1.1]
