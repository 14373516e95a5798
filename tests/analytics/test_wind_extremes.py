import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import NAN, all_warnings, broken_record, column, put, run

import wavedb
from wavedb.errors import NotEnoughData

QUICK = {"station": "synthetic", "return_periods": 50, "interval": "none"}


@pytest.mark.parametrize("moving", [False, True])
@pytest.mark.parametrize("seed", [1, 2])
def test_averages_and_maxima_match_a_loop_on_a_broken_record(warehouse, seed, moving):
    hours, heights = broken_record(seed, days=40)
    rng = np.random.default_rng(seed)
    speeds = np.where(rng.random(len(hours)) < 0.05, 0, 3 * heights)
    put(warehouse, hours, wind_speed_ms=speeds, wind_dir_deg=rng.uniform(0, 360, len(hours)))
    seen = warehouse.sql("from samples('A') where wind_weight_s > 0 order by time_utc").df()
    time = (seen.time_utc - pd.Timestamp("1970")).dt.total_seconds().to_numpy()
    speed, weight = seen.wind_speed_ms.to_numpy(), seen.wind_weight_s.to_numpy(float)
    vector = speed * weight * np.exp(1j * np.radians(seen.wind_dir_deg.to_numpy()))
    options = f"'A', durations_h := [1, 10], moving := {moving}"
    found = warehouse.sql(f"from wind_averages({options}) order by time_utc").df()
    peaks = column(
        warehouse, f"select peak_ms from wind_maxima({options}, from_deg:=300, to_deg:=20)"
    )
    for duration, peak in zip((1, 10), peaks, strict=True):
        span = 3600 * duration
        groups = [time // span == block for block in np.unique(time // span)]
        if moving:
            groups = [(time > end - span) & (time <= end) for end in time]
        groups = [group for group in groups if weight[group].sum() >= 0.75 * span]
        means = np.array([np.average(speed[group], weights=weight[group]) for group in groups])
        angles = np.array([np.angle(vector[group].sum(), deg=True) % 360 for group in groups])
        own = found[found.duration_h == duration]
        assert own.speed_ms.to_numpy() == pytest.approx(means)
        assert own.dir_deg.to_numpy() == pytest.approx(np.where(means, angles, NAN), nan_ok=True)
        assert peak == pytest.approx(means[(angles >= 300) | (angles <= 20)].max())


def test_each_record_takes_its_own_height_terrain_and_stability(warehouse):
    temperatures = {"air_temp_c": [5, 10, NAN], "water_temp_c": [10, 10, 10]}
    put(warehouse, [0, 1, 24], wind_speed_ms=[10] * 3, wind_dir_deg=[350, 45, 90], **temperatures)
    warehouse.stations_set("A", anemometer_height=5, start="2001-01-02")
    found = column(
        warehouse,
        "select speed_ms from adjusted_winds('A', terrain := [[315, 45, 0.5], [45, 60, 2]], "
        "by_temperature := true) order by time_utc",
    )
    assert found == pytest.approx([5 * 1.12, 5, 10.7186 * 1.1], abs=1e-4)


def test_levels_are_scipys_gumbel_in_the_unit_asked_for(demo):
    result = demo.wind_extremes(durations=6, unit="knots", **QUICK)
    plain = demo.wind_extremes(durations=6, **QUICK).df("sample").query("is_fitted").peak
    expected = stats.gumbel_r.ppf(1 - 1 / 50, *stats.gumbel_r.fit(plain)) * 3600 / 1852
    (row,) = result
    assert (row["level"], row["unit"], row["n"]) == (pytest.approx(expected), "knots", len(plain))


def test_dropped_maxima_keep_their_ranks(demo):
    result = demo.wind_extremes(durations=12, drop_smallest=8, **QUICK)
    peaks = np.sort(result.df("sample").query("coverage_pct >= 50").peak)
    variates = -np.log(-np.log((np.arange(len(peaks)) + 0.56) / (len(peaks) + 0.12)))
    line = np.polyfit(variates[8:], peaks[8:], 1)
    (row,) = result
    assert row["level"] == pytest.approx(np.polyval(line, -np.log(-np.log(0.98))))
    assert (row["n"], row["events_per_year"]) == (len(peaks) - 8, pytest.approx(1))
    (other,) = demo.wind_extremes(durations=12, drop_smallest=8, method="mle", **QUICK)
    assert other["events_per_year"] == pytest.approx(1 - 8 / len(peaks))
    with pytest.raises(NotEnoughData, match="leaves none"):
        demo.wind_extremes(durations=12, drop_smallest=99, **QUICK)


def test_a_stations_waves_come_from_its_stress_factors_and_stand_beside_its_own(demo):
    winds = demo.wind_extremes(durations="1,6,24", drag=True, **QUICK).df()
    waves = demo.wind_waves(duration="1,6,24", fetch=80, **QUICK).df()
    fetch_limited = 1.6e-3 * winds.level * np.sqrt(80e3 / 9.81)
    assert list(waves.limited_by) == ["duration", "fetch", "fetch"]
    assert list(waves.hs_m[1:]) == pytest.approx(list(fetch_limited[1:]))
    assert list(waves.governs) == [False, True, False]
    (own,) = demo.extremes("synthetic", return_periods=50)
    assert set(waves.station_hs_m) == {own["level"]}


def test_a_station_of_winds_alone_with_an_unknown_height(db):
    hours = np.arange(0, 6 * 8766, 6)
    with wavedb.connect(db) as warehouse:
        put(warehouse, hours, wind_speed_ms=np.random.default_rng(0).gamma(9, 1, len(hours)))
    outcome = run(db, "wind-waves", "--duration", "3,12", "--calibration", "1.1")
    assert "Adjustments: calibration × 1.1; drag (stress factor)" in outcome.stdout
    assert "No wave extremes to compare with" in outcome.stdout
    assert "anemometer height is unknown" in outcome.stderr
    assert "6 h apart" in outcome.stderr
    with wavedb.connect(db) as warehouse:
        warehouse.stations_set("A", anemometer_height=43)
    assert "does not hold at 43 m" in run(db, "wind-extremes", "--level-law", "power").stderr


def test_one_hour_winds_at_an_hourly_buoy_are_the_engines_annual_maxima(buoys):
    options = {"return_periods": 100, "distribution": "gumbel", "end": "2015"}
    (own,) = buoys.wind_extremes("44008", durations=1, **options)
    (engines,) = buoys.extremes("44008", variable="wind", sample="annual", **options)
    for name in ("level", "lower", "upper", "n"):
        assert own[name] == pytest.approx(engines[name])


def test_a_warning_that_differs_only_in_its_figures_is_given_once(demo):
    result = demo.wind_extremes(**QUICK, end="1997", distribution="gev")
    odd = {row["duration_h"] for row in result if "fitted upper bound" in (row["warnings"] or "")}
    told = all_warnings(result).splitlines()
    (warning,) = [text for text in told if "fitted upper bound" in text]
    assert len(odd) > 1
    assert all(re.search(rf"\b{hours:g}(,| h)", warning) for hours in odd)
    assert sum(text.startswith("few events") for text in told) == 1
