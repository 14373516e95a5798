import numpy as np
import pytest
from scipy import stats
from support import broken_record, put, run

import wavedb


def heights_of(warehouse):
    frame = warehouse.sql("select * from observations where hs_m is not null").df()
    return frame.assign(year=frame.time_utc.dt.year, month=frame.time_utc.dt.month)


def gumbel_level(values, probability):
    return stats.gumbel_r.ppf(probability, *stats.gumbel_r.fit(values))


@pytest.mark.parametrize(
    ("days", "pooling", "blocks", "per_year"),
    [(480, "pooled", ["month"], 12), (1200, "monthly", ["month", "year"], 1)],
)
def test_a_shared_fit_matches_pandas_and_scipy(warehouse, days, pooling, blocks, per_year):
    hours, heights = broken_record(5, days)
    put(warehouse, hours, hs_m=heights)
    frame = heights_of(warehouse)
    weights = frame.groupby("month").wave_weight_s.sum()
    means = (frame.hs_m * frame.wave_weight_s).groupby(frame.month).sum() / weights
    ratios = frame.groupby(blocks).hs_m.max() / means
    result = warehouse.monthly_extremes(min_coverage=0)
    assert len(result) == 24
    for row in result:
        years = row["return_period_yr"]
        factor = gumbel_level(ratios, 1 - 1 / (per_year * years))
        assert row["hs_m"] == pytest.approx(factor * means[row["month"]], rel=1e-5)
        assert (row["pooling"], row["month_return_period_yr"]) == (pooling, per_year * years)
    assert any("past twice the record" in text for text in result.warnings)


def test_a_long_record_fits_each_month_to_its_own_maxima(warehouse):
    hours = np.arange(0, 11 * 8760, 6)
    put(warehouse, hours, hs_m=np.random.default_rng(0).uniform(1, 1.5, len(hours)) ** 2)
    maxima = heights_of(warehouse).groupby(["month", "year"]).hs_m.max()
    for row in warehouse.monthly_extremes(return_periods=10):
        assert row["fit"] == "own"
        assert row["hs_m"] == pytest.approx(gumbel_level(maxima[row["month"]], 0.9), rel=1e-5)
    forced = warehouse.monthly_extremes(pooling="pooled")
    assert any("too high" in text for text in forced.warnings)


def test_a_month_without_data_has_a_reason_and_too_few_months_are_refused(warehouse):
    hours, heights = broken_record(6, days=150)
    put(warehouse, hours, hs_m=heights)
    (october,) = warehouse.monthly_extremes(return_periods=5).table.where(period="Oct")
    assert october["hs_m"] is None
    assert "no month" in october["reason"]
    with pytest.raises(wavedb.WavedbError, match="too few values"):
        warehouse.monthly_extremes(end="2001-02", min_coverage=0)


def test_a_return_period_of_one_year_is_refused(db):
    outcome = run(db, "monthly-extremes", "--return-periods", "1,5")
    assert outcome.exit_code == 2
    assert "above 1 year" in outcome.stderr


def test_the_reports_sixteen_months_at_44008(buoys):
    result = buoys.monthly_extremes(
        "44008", start="1987-05", end="1988-08", min_coverage=0, keep_flagged=True
    )
    five, ten = result.table.where(period="Apr")
    found = [five["location"], five["scale"], five["factor"], ten["factor"]]
    assert [round(value, 3) for value in found] == [2.532, 0.443, 4.344, 4.653]
    assert (five["pooling"], five["n_fitted"]) == ("pooled", 9)
    assert five["hs_m"] == pytest.approx(4.344 * 1.958, abs=0.005)


def test_hurricane_months_at_44008_get_a_warning(buoys):
    warnings = buoys.monthly_extremes("44008").warnings
    assert any("Aug (11.40 m)" in text and "Jan" not in text for text in warnings)
    short = buoys.monthly_extremes("44008", start="1987-05", end="1988-08").warnings
    assert not any("far above" in text for text in short)
