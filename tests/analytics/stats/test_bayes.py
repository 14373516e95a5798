"""The posterior against plain sums over scipy's densities."""

import numpy as np
import pytest
from scipy import optimize
from scipy import stats as truth

from wavedb.analytics import stats
from wavedb.analytics.stats.checks import discordancy

RANDOM = np.random.default_rng(4)
PEAKS = 5 + truth.genpareto.rvs(0.05, scale=1.1, size=45, random_state=RANDOM)
MAXIMA = truth.genextreme.rvs(0.1, 8, 1.2, size=25, random_state=RANDOM)


def prior(shape):
    normals = ((0.85, -0.05, 0.085), (0.10, -0.30, 0.12), (0.05, 0.25, 0.10))
    return sum(weight * truth.norm.pdf(shape, mean, spread) for weight, mean, spread in normals)


def quantiles(levels, log_likelihood, shapes):
    weights = (np.exp(log_likelihood - log_likelihood.max()) * prior(shapes)).ravel()
    order = levels.ravel().argsort()
    shares = weights[order].cumsum() / weights.sum()
    return np.interp([0.025, 0.5, 0.975], shares, levels.ravel()[order])


def found(values, fit, rate):
    limits = stats.return_interval(values, fit, 100, rate)
    return [limits.lower[0], stats.return_level(fit, 100, rate), limits.upper[0]]


@pytest.mark.parametrize("cut", [0, 4])
def test_the_level_of_peaks_and_its_limits_with_some_peaks_as_lower_bounds(cut):
    shapes, scales = np.meshgrid(np.linspace(-0.7, 0.7, 200), np.geomspace(0.4, 4, 200))
    is_cut = np.sort(PEAKS)[-cut - 1] < PEAKS
    each = truth.genpareto(shapes[..., None], 5, scales[..., None])
    likelihood = np.where(is_cut, each.logsf(PEAKS), each.logpdf(PEAKS)).sum(axis=-1)
    expected = quantiles(truth.genpareto.isf(1 / 300, shapes, 5, scales), likelihood, shapes)
    fit = stats.fit(PEAKS, "gpd", "bayes", threshold=5, evidence=stats.Evidence(censored=is_cut))
    assert found(PEAKS, fit, 3) == pytest.approx(expected, rel=0.015)


def test_the_level_of_maxima_and_its_limits():
    shapes, places, scales = np.meshgrid(
        np.linspace(-0.7, 0.6, 50), np.linspace(6.5, 9.5, 40), np.geomspace(0.5, 3, 40)
    )
    likelihood = sum(truth.genextreme.logpdf(x, -shapes, places, scales) for x in MAXIMA)
    expected = quantiles(truth.genextreme.isf(0.01, -shapes, places, scales), likelihood, shapes)
    assert found(MAXIMA, stats.fit(MAXIMA, "gev", "bayes"), 1) == pytest.approx(expected, rel=0.015)


def test_return_period_inverts_the_level_with_a_season_apart():
    hurricanes = [7, 9.5, 11, 13, 15, 17]
    months = [*np.resize([11, 12, 1, 2, 3], len(PEAKS)), *[9] * len(hurricanes)]
    plain, fit = (
        stats.fit([*PEAKS, *hurricanes], "gpd", "bayes", threshold=5, evidence=stats.Evidence(own))
        for own in (None, months)
    )
    assert fit.statistics["apart_probability"] > 0.9
    assert fit.statistics["apart_share"] == pytest.approx(6 / 51, abs=0.02)
    level = stats.return_level(fit, 100, 3)
    assert level > stats.return_level(plain, 100, 3)
    assert stats.return_period(fit, level, 3) == pytest.approx(100, rel=1e-3)


def test_part_blocks_maximise_the_likelihood_of_f_to_the_power_of_the_exposure():
    exposures = np.resize([1, 1, 0.3, 0.6], len(MAXIMA))

    def cost(parameters):
        whole = truth.gumbel_r(*parameters)
        return -(whole.logpdf(MAXIMA) + (exposures - 1) * whole.logcdf(MAXIMA)).sum()

    best = optimize.minimize(cost, [8, 1], method="Nelder-Mead", options={"xatol": 1e-7}).x
    fit = stats.fit(MAXIMA, "gumbel", evidence=stats.Evidence(exposures=exposures))
    assert [fit.location, fit.scale] == pytest.approx(best, rel=1e-4)


def test_the_chance_of_a_gap_at_the_top_is_uniform_for_an_exponential_tail():
    samples = np.random.default_rng(0).exponential(size=(500, 30))
    assert truth.kstest([discordancy(row, 3) for row in samples], "uniform").pvalue > 0.05
    assert discordancy([*samples[0], 15, 16, 17], 3) < 0.001
