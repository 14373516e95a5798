import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import broken_record, put, rows, run

import wavedb
from wavedb.analytics.stats.sea_states import Observed, fit_ratios


@pytest.mark.parametrize(
    ("options", "printed"),
    [
        ("--mean 3.0 --hours 6", 9.4),
        ("--mean 3.0 --hours 1", 10.7),
        ("--mean 3.4 --hours 6 --month February", 8.4),
        ("--mean 3.4 --hours 6 --month 2 --h-min 0.198 --scale 0.885 --shape 1.65", 8.4),
    ],
)
def test_thompsons_examples_need_no_warehouse(tmp_path, options, printed):
    absent = tmp_path / "none.duckdb"
    (row,) = rows(absent, "distribution", "--unit", "ft", *options.split())
    assert (round(row["model_height"], 1), row["unit"]) == (printed, "ft")
    assert row["observed_height"] is None
    assert not absent.exists()


def test_borrowed_parameters_are_named(db):
    outcome = run(db, "distribution", "--mean", 1, "--shape", 1.2)
    assert "given, with h_min and scale of Nags Head" in outcome.stdout
    assert "Nags Head" in outcome.stderr


def test_hours_above_a_height_follow_the_three_formulas(warehouse):
    low, high = warehouse.distribution(mean=1, std=0.5, height=[0.1, 2])
    assert [low[f"{name}_h"] for name in ("model", "exponential1", "exponential2")] == [8766] * 3
    assert high["model_h"] == pytest.approx(8766 * stats.weibull_min.sf(2, 1.65, 0.198, 0.885))
    assert high["exponential2_h"] == pytest.approx(8766 * np.exp(-3))
    assert high["exponential1_h"] / 8766 == pytest.approx(0.0735, abs=0.0003)


def test_the_depth_check(warehouse):
    deep = warehouse.distribution(mean=3, unit="ft", hours=1, depth=16)
    (row,) = deep
    assert (round(row["depth_over_height"], 1), row["depth_limited"]) == (1.5, False)
    assert not any("break" in text for text in deep.warnings)
    shallow = warehouse.distribution(mean=3, unit="ft", hours=1, depth=13)
    assert shallow.table.column("depth_limited") == [True]
    assert any("10.14 ft and more break" in text for text in shallow.warnings)


def test_the_regression_recovers_a_known_weibull():
    exceedance = np.arange(200_000, 0, -1) / 200_000
    ratios = Observed(stats.weibull_min.isf(exceedance, 1.65, 0.198, 0.885), exceedance, 200_000)
    model, correlation = fit_ratios(ratios)
    assert (model.h_min, model.scale, model.shape) == pytest.approx((0.198, 0.885, 1.65), abs=0.01)
    assert correlation > 0.9999


@pytest.mark.parametrize(
    ("seed", "by", "coverage"), [(1, "all", 50), (2, "season", 80), (3, "month", 0)]
)
def test_observed_values_match_pandas_on_a_broken_record(warehouse, seed, by, coverage):
    hours, heights = broken_record(seed, days=400)
    put(warehouse, hours, hs_m=heights)
    frame = warehouse.sql(
        "select time_utc, hs_m, wave_weight_s as w from observations where hs_m is not null"
    ).df()
    time = frame.time_utc.dt
    months = frame.assign(hw=frame.hs_m * frame.w).groupby(time.to_period("M"))
    observed = months.w.transform("sum")
    frame["ratio"] = frame.hs_m / (months.hw.transform("sum") / observed)
    seasons = dict(enumerate(["DJF", "MAM", "JJA", "SON"]))
    names = {
        "all": "all",
        "season": (time.month % 12 // 3).map(seasons),
        "month": time.strftime("%b"),
    }
    frame["period"] = names[by]
    frame = frame[100 * observed >= coverage * time.days_in_month * 86400]

    result = warehouse.distribution(by=by, hours=[24, 100], height=2.5, min_coverage=coverage)
    assert set(pd.unique(frame.period)) == {row["period"] for row in result if row["n"]}
    for period, part in frame.groupby("period"):
        share = part.w / part.w.sum()
        (fitted,) = result.tables["parameters"].where(period=period)
        assert fitted["n"] == len(part)
        assert fitted["mean"] == pytest.approx(np.average(part.hs_m, weights=share))
        (above,) = result.tables["hours"].where(period=period)
        assert above["observed_h"] == pytest.approx(
            share[part.hs_m >= 2.5].sum() * fitted["period_h"]
        )
        for row in result.table.where(period=period):
            for values, name in ((part.hs_m, "observed_height"), (part.ratio, "observed_ratio")):
                falling = values.sort_values(ascending=False)
                reached = share[falling.index].cumsum() >= row["hours"] / fitted["period_h"]
                assert row[name] == pytest.approx(falling[reached].iloc[0])


def test_feet_scale_the_lengths_and_the_stations_depth(warehouse):
    hours, heights = broken_record(4)
    put(warehouse, hours, hs_m=heights)
    warehouse.stations_set("A", depth=4)
    (metres,), (feet,) = (warehouse.distribution(hours=100, unit=unit) for unit in ("m", "ft"))
    for name in ("observed_height", "model_height", "exponential1_height", "exponential2_height"):
        assert feet[name] * 0.3048 == pytest.approx(metres[name])
    assert feet["depth_over_height"] == pytest.approx(4 / metres["model_height"])


def test_a_short_record_admits_what_it_cannot_show(warehouse):
    hours, heights = broken_record(4, days=60)
    put(warehouse, hours, hs_m=heights)
    result = warehouse.distribution(hours=1)
    assert result.table.column("observed_height") == [None]
    assert any("extrapolation" in text for text in result.warnings)
    assert any("uneven" in text for text in result.warnings)
    (july,) = warehouse.distribution(by="month", hours=6).table.where(period="Jul")
    assert july["model_height"] is None
    assert "no month" in july["reason"]
    with pytest.raises(wavedb.WavedbError, match="lower `min_coverage`"):
        warehouse.distribution(end="2001-01-03")


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--mean 0", "--mean must be above 0"),
        ("--mean nan", "--mean must be above 0"),
        ("--mean 1 --hours 0", "--hours must be above 0"),
        ("--mean 1 --hours 700 --month 2", "under the period's 678"),
        ("--mean 1 --month 13", "--month cannot be"),
        ("--mean 1 --by season", "one period"),
        ("--mean 1 --station A", "stands in for a record"),
        ("--mean 1 --show hours", "needs --height"),
        ("--mean 1 --shape 0", "--shape must be"),
        ("--std 1", "goes with --mean"),
    ],
)
def test_bad_options_are_refused(db, options, said):
    outcome = run(db, "distribution", *options.split())
    assert outcome.exit_code == 2
    assert said in outcome.stderr


def test_at_44008_the_model_is_below_the_data_and_says_so(buoys):
    result = buoys.distribution("44008", hours=1, keep_flagged=True, model="thompson")
    (row,) = result
    assert row["model_ratio"] == pytest.approx(3.8, abs=0.1)
    mean = result.tables["parameters"].column("mean")[0]
    assert row["model_height"] == pytest.approx(row["model_ratio"] * mean)
    assert row["observed_ratio"] == pytest.approx(5.2, abs=0.1)
    assert any("below the data in the top 1 percent" in text for text in result.warnings)


@pytest.mark.parametrize("station", ["44008", "46026"])
def test_the_mixture_follows_the_observed_heights(buoys, station):
    table = buoys.distribution(station).table
    assert table.column("model_height") == pytest.approx(table.column("observed_height"), rel=0.05)


@pytest.mark.parametrize(("month", "unit", "metres"), [(None, "m", 1), (1, "ft", 0.3048)])
def test_the_mixture_equals_a_sum_over_the_months(warehouse, month, unit, metres):
    hours, heights = broken_record(5, days=500)
    put(warehouse, hours, hs_m=heights * (1 + hours / 10_000))
    months = warehouse.sql(
        "select sum(hs_m * wave_weight_s) / sum(wave_weight_s), sum(wave_weight_s) "
        "from observations where hs_m is not null "
        f"and month(time_utc) = {month or 'month(time_utc)'} "
        "group by date_trunc('month', time_utc)"
    ).fetchall()
    means, weights = np.array(months, float).T
    result = warehouse.distribution(
        month=month, unit=unit, hours=[1, 100], height=4, min_coverage=0
    )
    (fit,) = result.tables["parameters"]

    def hours_above(height):
        ratios = height * metres / means
        shares = stats.weibull_min.sf(ratios, fit["shape"], fit["h_min"], fit["scale"])
        return fit["period_h"] * np.average(shares, weights=weights)

    assert fit["months_mixed"] == len(means) > 1
    assert [hours_above(row["model_height"]) for row in result] == pytest.approx([1, 100])
    assert result.tables["hours"].column("model_h") == pytest.approx([hours_above(4)])
