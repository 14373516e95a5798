from datetime import datetime

import numpy as np
import pytest
from scipy import stats
from support import START, all_warnings, column, put, wavy

from wavedb import NotEnoughData, UsageError

STATION = "synthetic"


def test_storm_levels_equal_scipy_with_the_rate_over_observed_time(demo):
    peaks = column(demo, f"select peak_hs_m from storms('{STATION}', 6, max_gap_h := 48)")
    (count,) = column(demo, "select count(hs_m) from observations")
    rate = len(peaks) / (count / 8766)
    shape, _, scale = stats.genpareto.fit(peaks, floc=6)
    found = demo.extremes(STATION, threshold=6, method="mle", return_periods=[10, 100]).df()
    expected = stats.genpareto.isf(1 / (rate * np.array([10, 100])), shape, 6, scale)
    assert found.level.tolist() == pytest.approx(expected, abs=2e-3)
    assert found.events_per_year[0] == pytest.approx(rate)
    assert (found.lower < found.level).all()
    assert (found.level < found.upper).all()


def test_annual_levels_equal_pandas_and_scipy(demo):
    frame = demo.sql("select time_utc, hs_m from observations where hs_m is not null").df()
    years = frame.groupby(frame.time_utc.dt.year + (frame.time_utc.dt.month >= 10)).hs_m
    maxima = years.max()[years.count() >= 8760 / 2]
    (found,) = demo.extremes(STATION, sample="annual", distribution="gumbel", return_periods=50)
    assert found["n"] == len(maxima)
    assert found["level"] == pytest.approx(stats.gumbel_r.isf(1 / 50, *stats.gumbel_r.fit(maxima)))


def test_sql_gives_the_commands_number(demo):
    (printed,) = demo.extremes(STATION, threshold=6, distribution="gpd", return_periods=100)
    query = f"""
        with peaks as (select list(peak_hs_m) as hs from storms('{STATION}', 6.0, max_gap_h := 48))
        select return_level(fit(hs, 'gpd', method := 'mle', threshold := 6.0), 100, ?) from peaks"""
    assert demo.sql(query, [printed["events_per_year"]]).fetchall() == [(printed["level"],)]


def test_the_bootstrap_follows_its_seed(demo):
    first, again, other = (
        demo.extremes(STATION, interval="bootstrap", resamples=200, seed=seed).table.column("upper")
        for seed in (1, 1, 2)
    )
    assert first == again != other


def test_with_no_options_it_picks_a_threshold_and_says_which(demo):
    found = demo.extremes(STATION)
    row = next(iter(found))
    assert 3.5 < row["events_per_year"] < 5
    assert f"threshold of {row['threshold']:g} m was chosen" in repr(found)


def test_blocks_follow_the_calendar(warehouse):
    days = np.arange(3 * 365)
    heights = wavy(len(days))
    for day, height in ((datetime(2001, 12, 20), 5), (datetime(2002, 1, 1), 6)):
        heights[(day - START).days] = height
    put(warehouse, 24 * days, hs_m=heights)
    maxima = "select peak from annual_maxima('A', year_start := {})"
    assert column(warehouse, maxima.format(1)) == [5, 6, 1.2]
    assert column(warehouse, maxima.format(10)) == [1.2, 6, 1.2, 1.2]


def test_four_years_and_three_summers(warehouse):
    days = np.arange(7 * 365)
    days = days[(days < 4 * 365) | ((days % 365 > 151) & (days % 365 < 243))]
    put(warehouse, 24 * days, hs_m=np.random.default_rng(0).gamma(4, 0.4, len(days)).round(2))
    found = warehouse.extremes(sample="annual", distribution="gumbel", year_start=1)
    assert set(found.table.column("n")) == {4}
    warnings = all_warnings(found)
    for expected in ("3 years left out", "2005 (25%)", "uneven", "twice the record"):
        assert expected in warnings


def test_a_high_value_that_failed_is_pointed_out(demo):
    assert any("failed quality control" in w for w in demo.extremes(STATION, threshold=3).warnings)


def test_refusals_name_the_cause(demo):
    with pytest.raises(NotEnoughData, match="the highest is"):
        demo.extremes(STATION, threshold=30)
    with pytest.raises(UsageError, match="threshold"):
        demo.extremes(STATION, sample="annual", distribution="gpd")
    with pytest.raises(UsageError, match="`return_periods`"):
        demo.extremes(STATION, return_periods="ten")


@pytest.mark.parametrize(
    ("exposure", "levels"),
    [("observed", [8.11, 10.44, 11.87, 12.45]), ("span", [7.89, 10.25, 11.70, 12.28])],
)
def test_44008_equals_an_independent_calculation(buoys, exposure, levels):
    found = buoys.extremes(
        "44008",
        threshold=6,
        method="mle",
        exposure=exposure,
        return_periods="1,10,50,100",
        keep_flagged=True,
    )
    assert found.table.column("level") == pytest.approx(levels, abs=0.005)
    (fit,) = found.tables["fit"]
    assert (fit["n"], round(fit["scale"], 3), round(fit["shape"], 3)) == (192, 1.218, -0.063)
