import numpy as np
import pandas as pd
import pytest
from support import NAN, broken_record, column, put, wavy

from wavedb import NotEnoughData


def period(result, name):
    (row,) = result.table.where(period=name)
    return row


def test_an_even_record_gives_the_plain_statistics(warehouse):
    heights = np.random.default_rng(1).uniform(1, 2, 200).round(2)
    put(warehouse, hs_m=heights)
    (row,) = warehouse.summarize(by="month")
    assert (row["period"], row["year"], row["month"], row["n"]) == ("2001-01", 2001, 1, 200)
    expected = {
        "coverage_pct": 100 * 200 / 744,
        "hs_min_m": heights.min(),
        "hs_mean_m": heights.mean(),
        "hs_median_m": np.median(heights),
        "hs_std_m": heights.std(ddof=1),
        "hs_p90_m": np.percentile(heights, 90, method="averaged_inverted_cdf"),
        "hs_max_m": heights.max(),
    }
    assert {name: row[name] for name in expected} == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(3))
def test_a_broken_record_equals_one_with_each_value_repeated_by_its_weight(warehouse, seed):
    hours, heights = broken_record(seed)
    put(warehouse, hours, hs_m=heights, tp_s=5 + heights)
    frame = warehouse.sql("select * from observations where hs_m is not null").df()
    for name, month in frame.groupby(frame.time_utc.dt.strftime("%Y-%m")):
        spread = np.repeat(month.hs_m, month.wave_weight_s // 1800)
        row = period(warehouse.summarize(by="month"), name)
        assert row["hs_mean_m"] == pytest.approx(spread.mean())
        assert row["tp_mean_s"] == pytest.approx(spread.mean() + 5)
        assert row["hs_median_m"] == pytest.approx(spread.median())
        assert row["hs_mode_m"] == pytest.approx(spread.mode().min())
        assert row["above_mode_pct"] == pytest.approx(100 * (spread > spread.mode().min()).mean())
        assert row["observed_h"] == len(spread) / 2


def test_a_densely_sampled_spell_does_not_outweigh_a_sparse_one(warehouse):
    hours = [*range(0, 90, 3), *(90 + np.arange(180) / 2)]
    put(warehouse, hours, hs_m=[*wavy(30, 1), *wavy(180, 3)])
    assert period(warehouse.summarize(), "all")["hs_mean_m"] == pytest.approx(2.1)


def test_december_counts_with_the_next_winter_and_empty_periods_are_listed(warehouse):
    put(warehouse, [-2, -1, 0, 1, 24 * 160], hs_m=wavy(5))
    seasons = warehouse.summarize(by="season").table.select("period", "n").rows
    assert seasons == [("2001-DJF", 4), ("2001-MAM", 0), ("2001-JJA", 1)]
    climate = warehouse.summarize().table.column("period")
    assert (climate[:2], climate[11:]) == (
        ["Jan", "Feb"],
        ["Dec", "DJF", "MAM", "JJA", "SON", "all"],
    )


def test_start_and_end_are_inclusive_and_limit_the_calendar_time(warehouse):
    put(warehouse, hs_m=wavy(24 * 70))
    found = warehouse.summarize(by="month", start="2001-01-30", end="2001-02")
    assert found.table.select("n", "coverage_pct").rows == [(48, 100), (28 * 24, 100)]
    with pytest.raises(NotEnoughData, match="records run from 2001-01-01"):
        warehouse.summarize(start=2005)


@pytest.mark.parametrize(
    ("directions", "mean"), [([359, 1], 0), ([90, 270], None), ([NAN, 40], 40)]
)
def test_directions_average_as_vectors(warehouse, directions, mean):
    put(
        warehouse,
        hs_m=[1, 1],
        wave_dir_deg=directions,
        wind_speed_ms=[5, 5],
        wind_dir_deg=directions,
    )
    found = warehouse.sql(
        "select wave_dir_deg, wind_dir_deg, wind_dir_weighted_deg from annual_summary"
    )
    assert found.fetchall() == [(mean,) * 3]


def test_wind_directions_weighted_and_toward_with_a_calm(warehouse):
    put(warehouse, wind_speed_ms=[3, 4, 0], wind_dir_deg=[0, 90, 200])
    row = period(warehouse.summarize(variable="wind", direction="toward"), "all")
    assert row["wind_dir_deg"] == pytest.approx(225)
    assert row["wind_dir_weighted_deg"] == pytest.approx(180 + np.degrees(np.arctan2(4, 3)))
    assert (row["wind_vector_mean_ms"], row["wind_mean_ms"]) == pytest.approx((5 / 3, 7 / 3))


def test_wind_is_as_measured_until_the_height_is_known(warehouse):
    put(warehouse, wind_speed_ms=[10, 10])
    before = warehouse.summarize(variable="wind", by="year")
    assert before.table.select("wind_mean_ms", "wind_level").rows == [(10, "measured")]
    assert "wavedb stations set A --anemometer-height" in before.warnings[0]
    warehouse.stations_set("A", anemometer_height=5)
    after = warehouse.summarize(variable="wind", by="year")
    assert after.table.column("wind_mean_ms") == pytest.approx([10.7186], abs=5e-5)
    assert not after.warnings


@pytest.mark.parametrize(
    ("speed", "height", "u10"), [(10, 5, 10.7186), (20, 5, 21.7761), (25, 43.3, 21.3428)]
)
def test_the_drag_law_of_sharpe_and_graber(demo, speed, height, u10):
    assert column(demo, f"select u10({speed}, {height})") == pytest.approx([u10], abs=5e-5)


def test_the_views_hold_what_the_command_prints(demo):
    for by, view in {"month": "monthly", "season": "seasonal", "year": "annual"}.items():
        printed = demo.summarize("synthetic", by=by).df()
        stored = demo.sql(f"select * from {view}_summary where station_id = 'synthetic'").df()
        stored = stored.set_index("period").loc[printed.period].reset_index()
        pd.testing.assert_frame_equal(printed, stored[printed.columns])


@pytest.mark.parametrize(
    ("month", "n", "heights", "tp", "speeds", "directions"),
    [
        ("1987-05", 654, (0.6, 1.223, 3.6), 7.93, (6.06, 16.21), (215.9, 224.9)),
        ("1987-09", 678, (0.4, 1.187, 3.1), 8.14, (5.05, 15.10), (166.6, 135.2)),
        ("1987-12", 0, (None,) * 3, None, (9.88, 25.72), (301.4, 306.2)),
        ("1988-04", 719, (0.6, 1.958, 4.8), 8.60, (8.59, 18.76), (330.4, 332.4)),
    ],
)
def test_44008_equals_an_independent_calculation(buoys, month, n, heights, tp, speeds, directions):
    options = {"by": "month", "start": "1987-05", "end": "1988-08", "keep_flagged": True}
    waves = period(buoys.summarize("44008", **options), month)
    wind = period(buoys.summarize("44008", variable="wind", **options), month)
    assert waves["n"] == n
    assert (waves["hs_min_m"], waves["hs_mean_m"], waves["hs_max_m"]) == pytest.approx(
        heights, abs=5e-4
    )
    assert waves["tp_mean_s"] == pytest.approx(tp, abs=5e-3)
    assert (wind["wind_mean_ms"], wind["wind_max_ms"]) == pytest.approx(speeds, abs=5e-3)
    assert (wind["wind_dir_deg"], wind["wind_dir_weighted_deg"]) == pytest.approx(
        directions, abs=0.05
    )


def test_44008_has_the_known_count_and_observed_time(buoys):
    whole = period(buoys.summarize("44008", keep_flagged=True), "all")
    assert (whole["n"], round(whole["observed_h"] / 8766, 2)) == (267_532, 30.52)
