from collections import defaultdict

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import at, broken_record, column, put

from wavedb import NotEnoughData
from wavedb.analytics.idf.options import DURATIONS
from wavedb.analytics.stats.idf import Surface

STATION = "synthetic"
# Sobey and Orloff, table 3: a, b and c of the Gumbel scale and location.
PRINTED = {
    "44007": ((0.191, -0.0234, 9.29e-5), (1.68, -0.0233, 8.15e-5)),
    "46026": ((-0.0193, -0.0103, 3.89e-5), (1.52, -0.0111, 3.85e-5)),
}


def sustained_by_loop(records):
    """By month and duration, from (time, height, step in hours)."""
    by_hour = defaultdict(list)
    for time, height, step in records:
        by_hour[int(((time - at(0)).total_seconds() + 1800) // 3600)].append((height, step))
    hours, series = sorted(by_hour), {}
    means = {hour: np.mean([height for height, _ in by_hour[hour]]) for hour in hours}
    for hour, following in zip(hours, [*hours[1:], 10**9], strict=True):
        step = max(1, round(max(step for _, step in by_hour[hour])))
        last = min(hour + step, following) - 1
        series |= dict.fromkeys(range(hour, last + 1), means[hour])
        if following - last <= 3:
            for gap in range(last + 1, following):
                series[gap] = np.interp(gap, [last, following], [means[hour], means[following]])
    best = {}
    for hour in series:
        lowest = np.inf
        for duration in range(1, 145):
            if hour - duration + 1 not in series:
                break
            lowest = min(lowest, series[hour - duration + 1])
            key = (at(hour).month, duration)
            best[key] = max(best.get(key, 0), lowest)
    return best


@pytest.mark.parametrize(("seed", "threads"), [(0, 1), (1, 4), (2, 4)])
def test_sustained_maxima_equal_a_loop(warehouse, seed, threads):
    for station in "AB":
        hours, heights = broken_record(seed + ord(station))
        put(warehouse, hours, station=station, hs_m=heights)
    warehouse.connection.execute(f"set threads = {threads}; set preserve_insertion_order = false")
    found = warehouse.sql("select * from sustained_maxima(null)").table
    for station in "AB":
        expected = sustained_by_loop(
            warehouse.sql(
                "select time_utc, hs_m, wave_step_s / 3600 from observations "
                "where station_id = ? and hs_m >= 0",
                [station],
            ).fetchall()
        )
        rows = [
            row for row in found.where(station_id=station) if row["duration_h"] % row["step_h"] == 0
        ]
        assert len(rows) > 80
        for row in rows:
            assert row["hs_m"] == pytest.approx(expected.get((row["month"], row["duration_h"])))


def test_a_long_record_equals_pandas(demo):
    frame = demo.sql("select time_utc, hs_m from observations").df().set_index("time_utc")
    hourly = frame.hs_m.sort_index().asfreq("h")
    gap_h = hourly.isna().groupby(hourly.notna().cumsum()).transform("sum")
    filled = hourly.interpolate(limit_area="inside").where(hourly.notna() | (gap_h <= 2))
    found = demo.sql(f"select * from sustained_maxima('{STATION}') order by month_no").df()
    for duration in (1, 7, 42, 144):
        expected = filled.rolling(duration).min().resample("MS").max().dropna()
        own = found.hs_m[found.duration_h == duration].dropna()
        assert own.tolist() == pytest.approx(expected.tolist())


@pytest.mark.parametrize("distribution", ["gumbel", "frechet", "weibull", "lognormal"])
def test_curves_never_rise_or_cross_and_lie_in_their_bands(demo, distribution):
    frame = demo.idf(STATION, distribution=distribution, resamples=50, end=2005).df()
    for name in ("hs_m", "lower_m", "upper_m"):
        grid = frame.pivot(index="duration_h", columns="return_period_yr", values=name).to_numpy()
        assert grid.shape == (37, 6)
        assert (np.diff(grid, axis=0) <= 1e-12).all()
        assert (np.diff(grid, axis=1) > 0).all()
    assert ((frame.lower_m < frame.hs_m) & (frame.hs_m < frame.upper_m)).all()


def test_a_quadratic_that_turns_upward_is_held_level():
    durations = np.array(DURATIONS, dtype=float)
    shape = np.exp(-0.03 * durations + 2e-4 * durations**2)
    maxima = shape[:, None, None] * np.random.default_rng(0).gumbel(6, 1, (1, 20, 1))
    surface = Surface.fitted("gumbel", durations, maxima)
    assert surface.coefficients()[1:, 0] == pytest.approx([-0.03, 2e-4])
    assert surface.is_monotonic() == [False, False]
    at_75, at_144 = surface.heights(np.array([75.0, 144]), np.array([10.0]))
    assert at_144 == pytest.approx(at_75)


def test_annual_parameters_equal_scipy_and_are_smoothed_as_numpy_would(demo):
    found = demo.idf(STATION, sample="annual", interval="none", show="parameters")
    parameters, sample = found.df(), found.df("sample").query("duration_h == 24 and place == 1")
    at_24 = parameters.set_index("duration_h").loc[24]
    assert (at_24.location, at_24.scale) == pytest.approx(stats.gumbel_r.fit(sample.hs_m))
    smooth = np.polyval(np.polyfit(parameters.duration_h, np.log(parameters.scale), 2), 24)
    assert at_24.scale_smoothed == pytest.approx(np.exp(smooth))


def test_the_band_equals_a_loop_over_resampled_years():
    durations = np.array([1.0, 6, 24, 72, 144])
    maxima = np.exp(-durations / 100)[:, None, None] * np.random.default_rng(1).gumbel(
        6, 1, (5, 15, 1)
    )
    grid = np.array([1.0, 24]), np.array([50.0])
    picks = np.random.default_rng(3).integers(15, size=(30, 15))
    curves = [Surface.fitted("gumbel", durations, maxima[:, pick]).heights(*grid) for pick in picks]
    lower, upper, failed = Surface.fitted("gumbel", durations, maxima).band(*grid, 0.9, 30, seed=3)
    assert np.array([lower, upper]) == pytest.approx(
        np.quantile(curves, [0.05, 0.95], axis=0), rel=1e-3
    )
    assert failed == 0


def test_finer_records_agree_and_coarser_ones_leave_durations_out(demo, warehouse):
    frame = demo.sql(
        "select time_utc, hs_m from observations where year(time_utc) < 1997 and hs_m > 0"
    ).df()
    hours = ((frame.time_utc - at(0)) / pd.Timedelta("1h")).to_numpy()
    put(warehouse, hours, station="hourly", hs_m=frame.hs_m)
    put(
        warehouse,
        (hours[:, None] - [0.5, 0]).ravel(),
        station="half",
        hs_m=np.repeat(frame.hs_m, 2),
    )
    put(warehouse, hours[hours % 3 == 0], station="coarse", hs_m=frame.hs_m[hours % 3 == 0])
    hourly, half, coarse = (warehouse.idf(s, interval="none") for s in ("hourly", "half", "coarse"))
    assert half.table.column("hs_m") == pytest.approx(hourly.table.column("hs_m"), rel=1e-3)
    assert set(coarse.table.column("duration_h")) == {d for d in DURATIONS if d % 3 == 0}
    assert any("3-hourly record cannot resolve" in warning for warning in coarse.warnings)
    with pytest.raises(NotEnoughData, match="need 3 years"):
        warehouse.idf("hourly", end=1991)
    warehouse.idf("hourly", durations=[6], return_periods=[10], interval="none", save=True)
    assert column(warehouse, "select hs_m from idf_curves where not is_stale") == pytest.approx(
        hourly.table.where(duration_h=6, return_period_yr=10).column("hs_m")
    )


def against_the_report(buoys, station):
    frame = buoys.idf(station, end="1994-12", interval="none", keep_flagged=True).df()
    scale, location = (np.exp(np.polyval(abc[::-1], frame.duration_h)) for abc in PRINTED[station])
    return frame.assign(
        ratio=frame.hs_m / stats.gumbel_r.isf(1 / frame.return_period_yr, location, scale)
    )


def test_44007_lies_within_5_percent_of_the_report(buoys):
    found = against_the_report(buoys, "44007")
    assert (found.n == 13).all()
    assert found.ratio.between(0.95, 1.05).all()


def test_46026_differs_as_the_docs_say(buoys):
    found = against_the_report(buoys, "46026")
    assert (found.n == 12).all()
    assert found.query("return_period_yr == 2").ratio.round(2).between(0.93, 1.07).all()
    assert found.query("return_period_yr == 100").ratio.round(2).between(0.75, 0.89).all()


@pytest.mark.parametrize(("station", "printed"), [("44007", (7.3, 0.9)), ("46026", (7.6, 1.7))])
def test_table_1(buoys, station, printed):
    (whole,) = buoys.summarize(station, end="1994-12").table.where(period="all")
    assert (whole["hs_max_m"], round(whole["hs_mean_m"], 1)) == printed


def test_a_curve_well_below_its_own_fit_is_warned_of(buoys):
    found = buoys.idf("44008", interval="none")
    (own,) = buoys.extremes("44008", sample="top3", return_periods=100)
    (smooth,) = found.table.where(duration_h=1, return_period_yr=100)
    assert (
        f"{100 * (1 - smooth['hs_m'] / own['level']):.0f}% below the fit at 1 h"
        in smooth["warnings"]
    )
