import pytest
from support import rows, run

# Andrew, Smith and McKee (1985): mph of table 18 and m of table 20, for 5 to 100 years.
KODIAK = {
    12: ((49.3, 56.2, 62.3, 68.3, 70.2, 71.8, 76.1), (5.5, 6.4, 7.3, 8.2, 8.5, 8.8, 9.1)),
    15: ((46.2, 52.3, 58.2, 64.0, 65.9, 67.4, 71.6), (5.8, 6.7, 7.9, 8.8, 9.1, 9.5, 10.4)),
    18: ((44.8, 50.5, 56.1, 61.5, 63.2, 64.6, 68.6), (6.7, 7.6, 8.5, 9.5, 10.1, 10.4, 11.0)),
    21: ((42.9, 48.4, 53.6, 58.7, 60.4, 61.7, 65.4), (7.0, 8.2, 9.1, 10.4, 10.7, 11.0, 11.9)),
    24: ((41.5, 47.2, 52.6, 57.9, 59.6, 61.0, 64.8), (7.0, 8.5, 10.1, 11.3, 11.6, 11.9, 12.8)),
}


@pytest.fixture
def sea(tmp_path):
    """The one row of `wind-waves`, where there is no warehouse."""

    def of(options):
        (row,) = rows(tmp_path / "none.duckdb", "wind-waves", *options.split())
        assert list(tmp_path.iterdir()) == []
        return row

    return of


def value(warehouse, expression):
    return warehouse.sql(f"select {expression}").fetchall()[0][0]


@pytest.mark.parametrize(
    ("options", "hs", "tp", "hours", "limit"),
    [
        ("--wind 22 --adjusted --fetch 24.4 --depth 11", 1.493, 4.411, 1.62, "fetch"),
        ("--wind 45.7 --unit knots --fetch 10", 1.763, 4.373, 1.27, "fetch"),
        ("--wind 45.7 --unit knots --fetch 100 --duration 6", 5.574, 9.421, 5.91, "fetch"),
        ("--wind 45.7 --unit knots --fetch 100 --duration 3", 3.353, 6.713, 3, "duration"),
    ],
)
def test_the_manuals_worked_examples(sea, options, hs, tp, hours, limit):
    row = sea(options)
    assert (row["hs_m"], row["tp_s"]) == pytest.approx((hs, tp), abs=0.001)
    assert (round(row["duration_needed_h"], 2), row["limited_by"]) == (hours, limit)


def test_the_stress_factor_and_the_fetch_of_the_three_hour_example(sea):
    row = sea("--wind 45.7 --unit knots --duration 3")
    assert (round(row["ua_ms"], 2), round(row["fetch_needed_km"], 1)) == (34.51, 36.2)


def test_the_shallow_example_of_aces(sea):
    row = sea("--wind 67.92 --unit mph --adjusted --fetch 41.843 --depth 3.9624")
    assert (row["hs_m"] / 0.3048, row["tp_s"]) == pytest.approx((4.23, 4.77), abs=0.01)


def test_kodiaks_winds_give_its_waves(demo, sea):
    for hours, (speeds, heights) in KODIAK.items():
        query = f"select wind_waves(0.44704 * mph, duration_h := {hours})"
        found = demo.sql(f"{query} from (select unnest({list(speeds)}::double[]) as mph)")
        assert [one["hs_m"] for (one,) in found.fetchall()] == pytest.approx(heights, abs=0.35)
    row = sea("--wind 64.8 --unit mph --adjusted --duration 24")
    assert (round(row["hs_m"], 2), round(row["tp_s"], 1)) == (12.82, 17.4)


def test_growth_ends_when_fully_developed_or_at_the_depth(demo):
    full = value(demo, "wind_waves(10, duration_h := 500)")
    assert (full["hs_m"], full["tp_s"]) == pytest.approx((24.33 / 9.81, 81.34 / 9.81))
    assert full["limited_by"] == "fully developed"
    assert value(demo, "wind_waves(10)") == full
    assert value(demo, "wind_waves(30, depth_m := 3)")["limited_by"] == "depth"
    assert value(demo, "wind_waves(0, fetch_km := 3)")["hs_m"] == 0


def test_a_short_wind_in_shallow_water_equals_the_fetch_that_it_needs(demo):
    short = value(demo, "wind_waves(22, duration_h := 1, fetch_km := 24.4, depth_m := 11)")
    same = value(demo, f"wind_waves(22, fetch_km := {short['fetch_needed_km']}, depth_m := 11)")
    assert (short["limited_by"], same["limited_by"]) == ("duration", "fetch")
    assert (same["hs_m"], same["duration_needed_h"]) == pytest.approx((short["hs_m"], 1))


def test_the_adjustments(demo):
    ratios = {3: 1.5094, 60: 1.2439, 120: 1.1688, 480: 1.0614, 600: 1.05, 3600: 1}
    for seconds, ratio in (ratios | {10800: 0.9284, 36000: 0.85}).items():
        assert round(value(demo, f"averaging_ratio({seconds})"), 4) == ratio
    for speed, ratio in {0: 2, 5: 1.53, 10: 1.2, 18.5: 0.9, 40: 0.9}.items():
        assert round(value(demo, f"land_to_water_ratio({speed})"), 2) == ratio
    readings = {-20: 1.2, -10: 1.17, -5: 1.12, 0: 1, 5: 0.88, 7.5: 0.85, 10: 0.82, 20: 0.78}
    for difference, ratio in readings.items():
        assert value(demo, f"stability_ratio({difference})") == pytest.approx(ratio)
    assert value(demo, "u10_power_law(20, 5)") == pytest.approx(22.0818, abs=1e-4)


def test_a_given_wind_takes_the_adjustments_in_order(sea):
    row = sea(
        "--wind 10 --calibration 2 --anemometer-height 5 --level-law power --averaging-time 600 "
        "--land-to-water curve --air-minus-sea -5 --fetch 5"
    )
    assert row["ua_ms"] == pytest.approx(0.71 * (22.0818 / 1.05 * 0.9 * 1.12) ** 1.23, rel=1e-4)
    assert row["adjustments"].count("approximate") == 2


def test_input_out_of_range_is_null(demo):
    for call in (
        *("wind_waves(-1)", "wind_waves(null)", "wind_waves('nan'::double)", "stress_factor(-1)"),
        *("wind_waves(9, duration_h := 0)", "wind_waves(9, fetch_km := -1, depth_m := 3)"),
        *("wind_waves(9, depth_m := 0)", "wind_waves(9, depth_m := 'nan'::double)"),
        *("averaging_ratio(0.5)", "averaging_ratio(36001)", "stability_ratio(21)"),
        *("land_to_water_ratio(-1)", "u10_power_law(9, 43)", "u10_power_law(-1, 5)"),
    ):
        assert value(demo, call) is None, call


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--wind -3", "--wind must be"),
        ("--wind 240", "check --wind and --unit"),
        ("--wind 20 --duration 0", "--durations must be"),
        ("--wind 20 --depth 0", "--depth must be"),
        ("--wind 20 --station A", "for a station's winds"),
        ("--wind 20 --stability record", "for a station's winds"),
        ("--wind 20 --adjusted --calibration 1.1", "give no adjustments"),
        ("--wind 20 --anemometer-height 43 --level-law power", "does not hold at 43 m"),
        ("--terrain north", "FROM-TO=FACTOR"),
        ("--adjusted", "add --wind"),
    ],
)
def test_bad_options_are_named(tmp_path, options, words):
    outcome = run(tmp_path / "none.duckdb", "wind-waves", *options.split())
    assert (outcome.exit_code, words in outcome.stderr) == (2, True), outcome.stderr
