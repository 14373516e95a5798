import numpy as np
import pytest
from scipy import stats

from wavedb.analytics.stats import checks


@pytest.mark.parametrize("degrees", [1, 2, 5, 36, 999])
def test_the_chi_square_tail_equals_scipy(degrees):
    for statistic in (0.3, degrees, 3 * degrees):
        expected = stats.chi2.sf(statistic, degrees)
        assert checks.chi_square_tail(statistic, degrees) == pytest.approx(expected)


def test_the_trend_test_equals_scipy_with_ties():
    years = np.arange(1980, 2015)
    values = (np.random.default_rng(0).gumbel(8, 1, 35) + 0.03 * (years - 1980)).round(0)
    slope, test = checks.trend(years, values)
    assert slope == pytest.approx(stats.theilslopes(values, years).slope)
    assert test.p_value == pytest.approx(stats.kendalltau(years, values).pvalue)


def test_poisson_counts_with_uneven_exposure_are_seldom_rejected_and_clustered_ones_mostly():
    rng = np.random.default_rng(0)
    shares = rng.uniform(0.3, 1, 35)

    def rejected(draw):
        p_values = []
        for _ in range(200):
            counts = rng.poisson(draw() * shares)
            means = counts.sum() / shares.sum() * shares
            tests = checks.poisson_cells(counts, means)[1], checks.dispersion(counts, means)
            p_values.append([test.p_value for test in tests])
        return (np.array(p_values) < 0.05).mean(axis=0)

    assert (rejected(lambda: 6) < 0.09).all()
    assert (rejected(lambda: rng.gamma(2, 3, 35)) > 0.5).all()


def test_periods_follow_a_known_law_and_its_scatter():
    rng = np.random.default_rng(0)
    heights = rng.uniform(4, 9, 5000)
    periods = 6 * heights**0.3 * np.exp(rng.normal(0, 0.1, 5000))
    found = checks.associated_values(heights, periods, np.array([12.0]))[:, 0]
    assert found == pytest.approx(6 * 12**0.3 * np.exp([0, -0.1645, 0.1645]), rel=0.015)
