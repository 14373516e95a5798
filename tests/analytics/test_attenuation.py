"""Attenuation between two stations, on synthetic series and on real buoys."""

import numpy as np
import pytest
from scipy import signal, stats
from support import NAN, at, put, rows, run, wavy

import wavedb
from wavedb.analytics.stats.paired_line import fit_paired_line, r_squared_limits, time_blocks
from wavedb.errors import NotEnoughData, UsageError

BOTH = {"outer": "A", "inner": "B", "keep_flagged": True}


def persistent(rng, count, correlation=0.95):
    """A unit-variance AR(1) series."""
    shocks = rng.normal(0, np.sqrt(1 - correlation**2), count + 300)
    return signal.lfilter([1], [1, -correlation], shocks)[300:]


def sheltered(rng, count):
    outer = np.exp(0.6 + 0.4 * persistent(rng, count, 0.97))
    return outer, 0.5 + 0.4 * outer + 0.06 * outer * persistent(rng, count)


@pytest.fixture
def harbour(warehouse):
    rng = np.random.default_rng(1)
    outer, inner = sheltered(rng, 1500)
    period, direction = rng.integers(5, 16, 1500), rng.integers(0, 36, 1500) * 10
    put(warehouse, station="A", hs_m=outer, tp_s=period, wave_dir_deg=direction)
    put(warehouse, station="B", hs_m=inner)
    return outer, inner, period, direction


def test_the_kodiak_slope_has_its_printed_interval(db):
    outer = np.linspace(1.6, 4, 38)
    noise = np.cos(np.arange(38) * 2.0)
    noise -= np.polyval(np.polyfit(outer, noise, 1), outer)
    noise *= 0.03554 * np.sqrt(36 * 38 * outer.var() / (noise @ noise))
    with wavedb.connect(db) as warehouse:
        put(warehouse, station="A", hs_m=outer)
        put(warehouse, station="B", hs_m=0.2 + 0.37425 * outer + noise)
    (fit,) = rows(db, "attenuation", "--outer", "A", "--inner", "B", "--confidence", 0.9)
    assert (fit["n"], fit["slope"], fit["slope_error"]) == pytest.approx((38, 0.37425, 0.03554))
    assert (round(fit["slope_lower"], 2), round(fit["slope_upper"], 2)) == (0.31, 0.43)
    page = run(db, "attenuation", "--outer", "A", "--inner", "B")
    assert "0.374" in page.stdout
    assert "span only 1.5 days" in page.stderr


def test_the_fit_and_the_analysis_of_variance_agree_with_scipy(warehouse, harbour):
    x, y, *_ = harbour
    result = warehouse.attenuation(**BOTH)
    line, t = stats.linregress(x, y), stats.t.ppf(0.975, 1498)
    r = stats.pearsonr(x, y).confidence_interval()
    expected = {
        "n": 1500,
        "slope": line.slope,
        "slope_lower": line.slope - t * line.stderr,
        "intercept": line.intercept,
        "intercept_upper": line.intercept + t * line.intercept_stderr,
        "r2": line.rvalue**2,
        "r2_lower": r.low**2,
        "r2_upper": r.high**2,
        "ratio": np.linalg.lstsq(x[:, None], y)[0][0],
        "outer_hs_max_m": x.max(),
        "bias_m": y.mean() - x.mean(),
        "rmse_m": np.linalg.norm(y - x) / np.sqrt(1500),
        "scatter_index": np.linalg.norm(y - x) / np.sqrt(1500) / x.mean(),
    }
    (fit,) = result
    assert {name: fit[name] for name in expected} == pytest.approx(expected)
    assert fit["slope_lower_serial"] < fit["slope_lower"]
    assert fit["n_effective"] < 300
    regression, residual, total = result.tables["anova"]
    assert regression["f"] == pytest.approx((line.slope / line.stderr) ** 2)
    assert (residual["df"], total["sum_squares"]) == pytest.approx((1498, 1500 * y.var()))


def test_limits_include_their_ends_and_apply_to_the_outer_station(warehouse, harbour):
    x, _, period, direction = harbour
    limits = {"min_tp": 7, "max_tp": 12, "min_hs": 1.5, "max_hs": 3}
    pairs = warehouse.attenuation(**BOTH, **limits, directions="300-40", show="pairs").table
    kept = (period >= 7) & (period <= 12) & (x >= 1.5) & (x <= 3)
    kept &= (direction >= 300) | (direction <= 40)
    assert pairs.column("time_utc") == [at(hour) for hour in np.flatnonzero(kept)]


def test_stepwise_finds_the_terms_that_made_the_series(warehouse):
    rng = np.random.default_rng(2)
    x, period = sheltered(rng, 400)[0], rng.uniform(5, 15, 400)
    y = 0.1 * x**2 + 0.02 * period + rng.normal(0, 0.002, 400)
    put(warehouse, station="A", hs_m=x, tp_s=period)
    put(warehouse, station="B", hs_m=y)
    first, second = warehouse.attenuation(**BOTH, show="stepwise", f_to_enter=15)
    assert (first["predictor"], second["predictor"]) == ("H2", "T")
    expected = np.linalg.lstsq(np.column_stack([np.ones(400), x**2, period]), y)[0]
    assert [second[n] for n in ("intercept", "h2_slope", "t_slope")] == pytest.approx(expected)


@pytest.mark.parametrize("tolerance", [0, 10, 30, 600])
def test_pairs_are_those_of_a_brute_force_search(warehouse, tolerance):
    rng = np.random.default_rng(tolerance)
    outer, inner = (np.sort(rng.choice(600, n, replace=False)) * 10 for n in (150, 220))
    heights = np.where(rng.random(220) < 0.1, NAN, 1 + inner / 1e4)
    put(warehouse, outer / 60, station="A", hs_m=2 + outer / 1e4)
    put(warehouse, inner / 60, station="B", hs_m=heights, wind_speed_ms=wavy(220))
    inner, expected = inner[np.isfinite(heights)], []
    for one in outer:
        other = min(inner, key=lambda time: (abs(time - one), time))
        if abs(other - one) <= tolerance and one == min(outer, key=lambda t: (abs(t - other), -t)):
            expected.append((at(one / 60), at(other / 60), 2 + one / 1e4, 1 + other / 1e4))
    pairs = warehouse.attenuation(**BOTH, tolerance=tolerance, show="pairs").table
    assert pairs.select("time_utc", "inner_time_utc", "outer_hs_m", "inner_hs_m").rows == expected


def test_identical_series_half_a_step_apart_pair_throughout(warehouse):
    put(warehouse, np.arange(50) + 0.5, station="A", hs_m=wavy(50))
    put(warehouse, station="B", hs_m=wavy(50))
    (fit,) = warehouse.attenuation(**BOTH)
    found = [fit[name] for name in ("n", "slope", "r2_lower_serial", "rmse_m")]
    assert found == pytest.approx([50, 1, 1, 0])


def test_failed_values_pair_only_on_request(warehouse):
    put(warehouse, station="A", hs_m=wavy(20), failed={"hs_m": np.arange(20) == 5})
    put(warehouse, station="B", hs_m=wavy(20))
    counts = [
        warehouse.attenuation(**BOTH | options).table.column("n")
        for options in ({"keep_flagged": False}, {}, {"end": "2001-01-01 09:00"})
    ]
    assert counts == [[19], [20], [10]]


@pytest.mark.parametrize("has_gaps", [False, True])
def test_serial_limits_cover_where_classical_ones_do_not(has_gaps):
    rng, hours = np.random.default_rng(3), np.arange(180 * 24.0)
    classical, serial = [], []
    for _ in range(200):
        x, y = sheltered(rng, len(hours))
        kept = (x >= 2) & (hours // 500 % 3 != 1) if has_gaps else x > 0
        line = fit_paired_line(hours[kept], x[kept], y[kept])
        for covered, estimates in ((classical, line.classical), (serial, line.serial)):
            lower, upper = estimates["slope"].interval(0.95)
            covered.append(lower <= 0.4 <= upper)
    assert np.mean(classical) < 0.5
    assert 0.9 <= np.mean(serial) <= 0.99


def test_separate_storms_are_separate_blocks():
    hours = np.concatenate([start + np.arange(12.0) for start in (0, 200, 5000, 90000)])
    assert time_blocks(hours) == [slice(start, start + 12) for start in (0, 12, 24, 36)]


def test_two_storms_give_no_serial_limits(warehouse):
    hours = np.r_[0:12, 900:912]
    put(warehouse, hours, station="A", hs_m=wavy(24))
    put(warehouse, hours, station="B", hs_m=wavy(24) / 2)
    result = warehouse.attenuation(**BOTH)
    assert result.df()[["slope_lower_serial", "n_effective"]].isna().all(axis=None)
    assert "too few separate spells" in repr(result)


def test_r2_of_unrelated_series_may_be_zero():
    line = fit_paired_line(np.arange(40.0), np.arange(40.0), np.cos(np.arange(40) * 2.0))
    assert r_squared_limits(line.classical["z"], 0.95, is_serial=False)[0] == 0


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"inner": "a"}, UsageError, "two different stations"),
        ({"inner": "late"}, NotEnoughData, "A runs from 2001-01-01 .* late runs from 2001-01-05"),
        ({"inner": "flat"}, NotEnoughData, "every paired height at flat is 1 m"),
        ({"tolerance": 5}, NotEnoughData, "0 pairs .* raise `tolerance`"),
        ({"min_hs": 9}, NotEnoughData, "leave 0 of 20 pairs"),
        ({"min_tp": 9}, NotEnoughData, "no peak period"),
        ({"directions": "0-90"}, NotEnoughData, "no wave direction"),
        ({"start": 2005}, NotEnoughData, "no wave heights in the chosen time"),
        ({"min_hs": 3, "max_hs": 2}, UsageError, "above max_hs=2"),
        ({"tolerance": NAN}, UsageError, "`tolerance`"),
        ({"confidence": 95}, UsageError, "`confidence`"),
        ({"show": "all"}, UsageError, "choose from fit"),
    ],
)
def test_errors_name_the_cause(warehouse, options, error, message):
    put(warehouse, station="A", hs_m=wavy(20))
    hours = np.arange(20) + (100 if options.get("inner") == "late" else 0.25)
    heights = np.ones(20) if options.get("inner") == "flat" else wavy(20)
    put(warehouse, hours, station=options.get("inner", "B"), hs_m=heights)
    with pytest.raises(error, match=message):
        warehouse.attenuation(**BOTH | options)


def test_real_buoys_agree_with_a_join_on_equal_times(buoys):
    x, y = np.transpose(
        buoys.sql(
            "select a.hs_m, b.hs_m from samples('44008') a join samples('44007') b using (time_utc)"
            " where a.hs_m >= 1.5 and a.tp_s >= 12 and b.hs_m is not null"
        ).fetchall()
    )
    (fit,) = buoys.attenuation(outer=44008, inner=44007, tolerance=0, min_hs=1.5, min_tp=12)
    assert (fit["n"], fit["slope"]) == pytest.approx((len(x), stats.linregress(x, y).slope))
