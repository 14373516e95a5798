import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import START, all_warnings, column, put, wavy

from wavedb import NotEnoughData, UsageError

STATION = "synthetic"


@pytest.fixture(scope="module")
def frame(demo):
    query = "select time_utc, hs_m, wave_dir_deg, u10_ms from observations order by time_utc"
    return demo.sql(query).df().set_index("time_utc")


def peaks(result):
    return sorted(result.tables["sample"].column("peak"))


def test_monthly_maxima_of_a_storm_season(demo, frame):
    heights = frame.hs_m.dropna()
    months = heights.groupby(heights.index.to_period("M")).agg(["max", "count"])
    kept = months[
        (months["count"] >= 12 * months.index.days_in_month)
        & ~months.index.month.isin(range(5, 10))
    ]
    found = demo.extremes(STATION, sample="monthly", months="10-4", return_periods=20)
    (row,) = found
    assert peaks(found) == sorted(kept["max"])
    assert row["events_per_year"] == 7
    assert row["level"] == pytest.approx(
        stats.gumbel_r.isf(1 / 140, *stats.gumbel_r.fit(kept["max"]))
    )


def test_the_three_largest_monthly_maxima_of_each_year(demo, frame):
    heights = frame.hs_m.dropna()
    years = heights.groupby(heights.index.year)
    expected = [
        height
        for _, year in years
        if len(year) >= 8760 / 2
        for height in year.groupby(year.index.month).max().nlargest(3)
    ]
    found = demo.extremes(STATION, sample="top3", year_start=1)
    assert peaks(found) == sorted(expected)
    assert set(found.table.column("events_per_year")) == {1}


def test_a_window_across_north_for_storms_and_for_blocks(demo, frame):
    storms = demo.storms(STATION, 5, max_gap=48).df()
    inside = storms[(storms.peak_dir_deg >= 300) | (storms.peak_dir_deg <= 45)]
    assert peaks(demo.extremes(STATION, threshold=5, directions="300-45", method="mle")) == sorted(
        inside.peak_hs_m
    )
    by_records = demo.extremes(STATION, threshold=5, directions="300-45", direction_of="records")
    within = frame.hs_m[(frame.wave_dir_deg >= 300) | (frame.wave_dir_deg <= 45)]
    assert max(peaks(by_records)) == within.max()
    annual = demo.extremes(
        STATION, sample="annual", directions="300-45", year_start=1, min_coverage=0
    )
    assert peaks(annual) == sorted(within.groupby(within.index.year).max())


def test_wind_extremes_are_of_the_speed_at_10_m(demo, frame):
    found = demo.extremes(STATION, variable="wind", sample="annual", year_start=1, min_coverage=0)
    assert peaks(found) == sorted(frame.u10_ms.groupby(frame.index.year).max())
    assert set(found.table.column("unit")) == {"m/s"}


@pytest.mark.parametrize(("by", "count"), [("sector", 8), ("month", 12), ("season", 4)])
def test_every_group_is_listed_and_the_groups_share_out_the_storms(demo, by, count):
    found = demo.extremes(STATION, threshold=6.05, by=by, return_periods=50, interval="none").df()
    assert len(found) == count
    assert found.n.sum() == len(demo.storms(STATION, 6.05, max_gap=48))
    assert found.level.isna().any()
    assert (found.level.isna() == found.reason.notna()).all()


def storm_days(rng, years):
    """A daily record with ten storms a year, nine of them from December to February."""
    days = pd.date_range(START, periods=365 * years, freq="D")
    heights = wavy(len(days))
    possible = np.arange(len(days)) % 4 == 0
    chance = np.where(days.month.isin([12, 1, 2]), 9 / 90.25, 1 / 275) * 4
    stormy = possible & (rng.random(len(days)) < chance)
    heights[stormy] = 4 + rng.exponential(1, stormy.sum()).round(2)
    return days, heights


def test_seasonal_exposure_removes_the_bias_of_lost_winters(warehouse):
    rng = np.random.default_rng(0)
    for station in range(8):
        days, heights = storm_days(rng, 40)
        kept = ~(days.month.isin([12, 1, 2]) & (days.year % 2 == 0))
        put(warehouse, 24 * np.flatnonzero(kept), station=str(station), hs_m=heights[kept])
    options = {"all": True, "threshold": 4, "distribution": "exponential", "return_periods": 100}
    found = {e: warehouse.extremes(exposure=e, **options) for e in ("seasonal", "observed", "span")}
    rates = {exposure: result.df().events_per_year.mean() for exposure, result in found.items()}
    # 5.5 storms are seen in each 0.876 observed years. Eight records give 2.5 percent error.
    assert rates == pytest.approx({"seasonal": 10, "observed": 6.28, "span": 5.5}, rel=0.06)
    assert found["seasonal"].df().level.mean() == pytest.approx(4 + np.log(1000), abs=0.3)
    assert "--exposure seasonal" in found["observed"].table.column("warnings")[0]
    assert not any("uneven" in warning for warning in found["seasonal"].warnings)


def test_the_poisson_check_expects_little_of_a_year_without_its_winter(warehouse):
    days, heights = storm_days(np.random.default_rng(1), 30)
    kept = ~(days.month.isin([12, 1, 2]) & (days.year % 2 == 0))
    put(warehouse, 24 * np.flatnonzero(kept), hs_m=heights[kept])
    found = warehouse.extremes(threshold=4, year_start=1)
    counts = found.df("counts").set_index("year")
    assert counts.expected[2002] < counts.expected[2003] / 5
    assert stats.chi2.sf(counts.n.var() / counts.n.mean() * 29, 29) < 0.001
    assert found.tables["checks"].where(check="Poisson (dispersion)").column("p_value")[0] > 0.05


def test_a_trend_is_reported(warehouse):
    days, heights = storm_days(np.random.default_rng(2), 30)
    put(warehouse, 24 * np.arange(len(days)), hs_m=heights * np.linspace(1, 2, len(days)))
    assert "trend of +" in all_warnings(warehouse.extremes(sample="annual"))


def test_only_time_with_a_direction_counts_for_a_sector(warehouse):
    days, heights = storm_days(np.random.default_rng(3), 20)
    directions = np.where(days.year > 2010, 100, np.nan)
    put(warehouse, 24 * np.arange(len(days)), hs_m=heights, wave_dir_deg=directions)
    row = next(iter(warehouse.extremes(threshold=4, directions="95-140")))
    assert row["observed_years"] == pytest.approx(10, abs=0.05)
    put(warehouse, station="B", hs_m=wavy(9))
    with pytest.raises(NotEnoughData, match="with a direction"):
        warehouse.extremes("B", by="sector", method="mle")


def test_level_inverts_return_period_and_says_why_not(demo):
    (fifty,) = demo.extremes(STATION, threshold=6, return_periods=50)
    low, same = demo.extremes(STATION, threshold=6, level=[3, fifty["level"]])
    assert same["return_period_yr"] == pytest.approx(50)
    assert (low["return_period_yr"], low["reason"]) == (None, "below the threshold")


def test_compare_ranks_by_aic_only_for_likelihood_fits(demo):
    found = demo.extremes(STATION, sample="annual", show="compare")
    rows = found.df().set_index("distribution")
    maxima = peaks(found)
    best = stats.gumbel_r.logpdf(maxima, *stats.gumbel_r.fit(maxima)).sum()
    assert rows.aic["gumbel"] == pytest.approx(4 - 2 * best)
    assert rows.aic.dropna().is_monotonic_increasing
    kept = rows.level[~rows.is_rejected]
    assert rows.level_spread["gumbel"] == pytest.approx(kept.max() - kept.min())
    assert demo.extremes(STATION, method="lmoments", show="compare").df().aic.isna().all()


def test_a_bound_close_to_the_record_and_few_events_are_warned_of_in_the_rows(warehouse, tmp_path):
    heights = 4 + stats.genpareto.ppf((np.arange(18) + 0.5) / 18, -0.5)
    (tmp_path / "peaks.txt").write_text("\n".join(map(str, heights)))
    warehouse.ingest(tmp_path / "peaks.txt", station="L", peaks=True, years=9)
    near, far = warehouse.extremes(threshold=4, method="mle", return_periods=[10, 100])
    for expected in ("upper bound", "few events"):
        assert expected in near["warnings"]
    assert ("twice the record" in near["warnings"], "twice the record" in far["warnings"]) == (
        False,
        True,
    )


def test_thresholds_agree_with_storms_and_with_the_automatic_choice(demo):
    table = demo.thresholds(STATION).df()
    (automatic,) = demo.extremes(STATION, method="mle", return_periods=100)
    chosen = table[table.is_automatic].iloc[0]
    assert (chosen.threshold, chosen.level) == (automatic["threshold"], automatic["level"])
    for row in table.iloc[[0, -1]].itertuples():
        excesses = demo.storms(STATION, row.threshold, max_gap=48).df().peak_hs_m - row.threshold
        assert (row.n, row.mean_excess) == (len(excesses), pytest.approx(excesses.mean()))
    assert "no record reaches" in demo.thresholds(STATION, thresholds=30).table.column("reason")[0]


def test_limits_of_the_modified_scale_match_the_curvature_of_scipys_likelihood(demo):
    (row,) = demo.thresholds(STATION, thresholds=6.005)
    peaks = demo.storms(STATION, 6.005, max_gap=48).df().peak_hs_m

    def cost(step):
        modified, shape = np.array([row["modified_scale"], row["shape"]]) + step
        return -stats.genpareto.logpdf(peaks, shape, 6.005, modified + shape * 6.005).sum()

    steps = 1e-5 * np.eye(2)
    curvature = [
        [cost(a + b) - cost(a - b) - cost(b - a) + cost(-a - b) for a in steps] for b in steps
    ]
    margin = stats.norm.ppf(0.975) * np.linalg.inv(np.array(curvature) / 4e-10)[0, 0] ** 0.5
    assert row["modified_scale_upper"] - row["modified_scale"] == pytest.approx(margin, rel=1e-3)
    assert row["modified_scale"] - row["modified_scale_lower"] == pytest.approx(margin, rel=1e-3)


def test_a_saved_fit_has_its_settings_and_goes_stale_with_the_data(warehouse):
    days, heights = storm_days(np.random.default_rng(4), 10)
    for station in "AB":
        put(warehouse, 24 * np.arange(len(days)), station=station, hs_m=heights)
    for _ in range(2):
        found = warehouse.extremes(all=True, threshold=4, interval="bootstrap", seed=7, save=True)
    saved = "select level, lower, upper from return_levels order by station_id, return_period_yr"
    assert warehouse.sql(saved).fetchall() == found.table.select("level", "lower", "upper").rows
    fit, _ = warehouse.sql("select * from fits")
    assert (fit["seed"], json.loads(fit["settings"])["interval"]) == (7, "bootstrap")
    assert json.loads(fit["diagnostics"])["checks"]
    warehouse.qc_reject("B", time="2001-01")
    for table in ("fits", "return_levels"):
        assert column(warehouse, f"select distinct station_id from {table} where is_stale") == ["B"]


@pytest.mark.parametrize(
    "options",
    [
        {"months": "13"},
        {"directions": "north"},
        {"sample": "annual", "threshold": 5},
        {"sample": "top3", "method": "goda"},
        {"distribution": "gpd", "method": "goda"},
        {"method": "lmoments", "interval": "profile"},
        {"by": "month", "months": "DJF"},
    ],
)
def test_what_makes_no_sense_is_refused(demo, options):
    with pytest.raises(UsageError):
        demo.extremes(STATION, **options)
