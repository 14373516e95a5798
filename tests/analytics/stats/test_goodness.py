import math

import numpy as np
import pytest
from scipy import stats as oracle

from wavedb.analytics.stats import fit, goodness_of_fit

MAXIMA = np.random.default_rng(6).gumbel(8, 1, 40)


@pytest.mark.parametrize(
    ("statistic", "name", "p_name"),
    [("ad", "anderson_darling", "p_value"), ("ks", "kolmogorov_smirnov", "ks_p_value")],
)
def test_statistics_and_p_values_agree_with_scipy(statistic, name, p_name):
    found = goodness_of_fit(MAXIMA, fit(MAXIMA, "gumbel"), resamples=2000)
    expected = oracle.goodness_of_fit(
        oracle.gumbel_r, MAXIMA, statistic=statistic, n_mc_samples=400, rng=0
    )
    assert getattr(found, name) == pytest.approx(expected.statistic)
    assert getattr(found, p_name) == pytest.approx(expected.pvalue, abs=0.07)


@pytest.mark.parametrize(
    ("distribution", "method", "threshold", "step"),
    [("gumbel", "mle", None, 1), ("gpd", "lmoments", 6, 0.1), ("exponential", "mle", 6, 0.25)],
)
def test_p_values_of_rounded_samples_from_the_model_are_uniform(
    distribution, method, threshold, step
):
    generator = np.random.default_rng(0)
    drawn = generator.gumbel(8, 1, (60, 40))
    if threshold:
        drawn = 5 + generator.exponential(1.2, (60, 150))
    p_values = [
        goodness_of_fit(
            row, fit(row, distribution, method, threshold=threshold), resamples=60, seed=seed
        ).p_value
        for seed, row in enumerate(step * np.round(drawn / step))
    ]
    assert oracle.kstest(p_values, "uniform").pvalue > 0.01


def test_a_wrong_model_is_rejected():
    values = np.random.default_rng(1).uniform(6, 9, 100).round(1)
    found = goodness_of_fit(values, fit(values, "exponential", threshold=6))
    assert max(found.p_value, found.ks_p_value) < 0.01


@pytest.mark.parametrize("distribution", ["gpd", "weibull"])
def test_an_unrounded_value_on_the_threshold_adds_little(distribution):
    values = 6 + np.random.default_rng(2).exponential(1, 50)
    with_tie, without = (
        goodness_of_fit(sample, fit(sample, distribution, threshold=6)).anderson_darling
        for sample in ([6, *values], values)
    )
    assert with_tie == pytest.approx(without, abs=0.2)


def test_a_failed_fit_has_no_statistics():
    assert math.isnan(goodness_of_fit([1], fit([1], "gev")).p_value)
