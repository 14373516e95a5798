import math

import numpy as np
import pytest
from scipy import integrate, optimize
from scipy import stats as oracle

from wavedb.analytics import stats
from wavedb.analytics.stats import fit
from wavedb.errors import UsageError

PEAKS = 5 + 1.5 * np.random.default_rng(4).weibull(1.6, 60)
SCIPY = {
    "gumbel": oracle.gumbel_r,
    "gev": oracle.genextreme,
    "gpd": oracle.genpareto,
    "exponential": oracle.expon,
    "weibull": oracle.weibull_min,
    "weibull3": oracle.weibull_min,
    "lognormal": oracle.lognorm,
    "frechet": oracle.invweibull,
}
ANNUAL = ["gumbel", "gev", "weibull", "weibull3", "lognormal", "frechet"]
MONTHS = np.random.default_rng(5).gumbel(5, 1, (25, 12))
TOP3 = -np.sort(-MONTHS)[:, :3]
TOP3[0, 1:] = TOP3[1, 2] = np.nan


def parameters(result):
    return [result.location, result.scale, result.shape]


def frozen(distribution, location, scale, shape):
    shapes = [] if math.isnan(shape) else [-shape if distribution == "gev" else shape]
    return SCIPY[distribution](*shapes, location, scale)


def as_scipy(result):
    return frozen(result.distribution, *parameters(result))


@pytest.mark.parametrize(("distribution", "method"), stats.combinations())
def test_every_combination_scales_with_the_unit_and_is_scipys_distribution(distribution, method):
    base = fit(PEAKS, distribution, method, threshold=5)
    scaled = fit(PEAKS[::-1] * 100, distribution, method, threshold=500)
    assert parameters(scaled) == pytest.approx(
        np.multiply(parameters(base), [100, 100, 1]), rel=1e-9, nan_ok=True
    )
    expected = as_scipy(base)
    if not base.posterior:  # its levels are medians of their own; see test_bayes.py
        assert stats.return_level(base, 50, 3) == pytest.approx(expected.isf(1 / 150))
        assert base.exceedance([-1, 5.5, 9]) == pytest.approx(expected.sf([-1, 5.5, 9]))
    likelihood = expected.logpdf(PEAKS).sum()
    assert base.log_likelihood == pytest.approx(
        likelihood if np.isfinite(likelihood) else np.nan, nan_ok=True
    )
    metres, centimetres = (
        stats.return_interval(values, result, 10, 3, resamples=50, observed_years=20)
        for values, result in ((PEAKS, base), (PEAKS * 100, scaled))
    )
    assert metres.lower[0] < stats.return_level(base, 10, 3) < metres.upper[0]
    assert centimetres.upper == pytest.approx(100 * metres.upper)
    errors = stats.parameter_errors(PEAKS, base, resamples=50)
    assert np.isfinite(list(errors.values())).sum() == base.n_parameters


@pytest.mark.parametrize("n", [10, 40, 200])
@pytest.mark.parametrize(
    ("distribution", "shape", "held"),
    [
        ("exponential", math.nan, {"floc": 0}),
        *[("weibull", k, {"floc": 0}) for k in (0.6, 1.3, 9, 60)],
        *[("frechet", k, {"floc": 0}) for k in (1.5, 8)],
        *[("lognormal", sigma, {"floc": 0}) for sigma in (0.02, 1.5)],
        *[("weibull3", k, {}) for k in (1.8, 3)],
        *[(name, 2, {"floc": 0, "f0": 2}) for name in ("weibull", "frechet", "lognormal")],
        ("weibull3", 2, {"f0": 2}),
        ("gpd", -0.2, {"floc": 0, "f0": -0.2}),
        ("gev", 0.1, {"f0": -0.1}),
    ],
)
def test_likelihood_is_never_below_scipys(distribution, shape, held, n):
    values = frozen(distribution, 0, 3, shape).rvs(n, random_state=n)
    threshold = 0 if "floc" in held else None
    result = fit(values, distribution, threshold=threshold, shape=shape if "f0" in held else None)
    with np.errstate(all="ignore"):
        theirs = SCIPY[distribution].fit(values, **held)
    if distribution == "weibull3" and not 1 < theirs[0] < 200:  # scipy found no true maximum
        assert result.status.startswith("no convergence") or result.shape > 1
        return
    ours = as_scipy(result).logpdf(values).sum()
    assert ours >= SCIPY[distribution].logpdf(values, *theirs).sum() - 1e-9


@pytest.mark.parametrize("distribution", SCIPY)
def test_moment_fits_have_the_samples_moments(distribution):
    result = fit(PEAKS, distribution, "moments", threshold=5)
    quantile, mean, deviation = as_scipy(result).isf, PEAKS.mean(), PEAKS.std(ddof=1)
    expected = [0, 1, oracle.skew(PEAKS, bias=False)]
    for order in range(result.n_parameters):
        integral = integrate.tanhsinh(
            lambda p, power: ((quantile(p) - mean) / deviation) ** power,
            0,
            1,
            args=(order + 1,),
            atol=1e-10,
        )
        assert integral.integral == pytest.approx(expected[order], abs=1e-7)


@pytest.mark.parametrize("distribution", SCIPY)
def test_l_moment_fits_have_the_samples_l_moments(distribution):
    result = fit(PEAKS, distribution, "lmoments", threshold=5)
    quantile = as_scipy(result).ppf
    for order in range(result.n_parameters):
        weight = np.polynomial.Legendre.basis(order, domain=[0, 1])
        integral = integrate.tanhsinh(lambda p, weight=weight: quantile(p) * weight(p), 0, 1)
        expected = oracle.lmoment(PEAKS, order + 1, standardize=False)
        assert integral.integral == pytest.approx(expected, rel=1e-6)


def test_weibull3_by_least_squares_has_the_straightest_plot():
    reduced = -np.log1p(-np.arange(1, 61) / 61)
    best = optimize.minimize_scalar(
        lambda k: -np.corrcoef(np.sort(PEAKS), reduced ** (1 / k))[0, 1], bounds=(0.5, 5)
    )
    assert fit(PEAKS, "weibull3", "least-squares").shape == pytest.approx(best.x, abs=1e-4)


def test_godas_frechet_is_his_ft2_line():
    k, rank = 5, np.arange(1, 61)
    probability = 1 - (rank - 0.44 - 0.52 / k) / (90 + 0.12 - 0.11 / k)
    line = oracle.linregress(k * ((-np.log(probability)) ** (-1 / k) - 1), np.sort(PEAKS)[::-1])
    result = fit(PEAKS, "frechet", "goda", shape=k, total_events=90)
    found = [result.statistics[name] for name in ("slope_a", "intercept_b", "correlation")]
    assert found == pytest.approx([line.slope, line.intercept, line.rvalue])
    assert stats.default_interval(result) == "bootstrap"
    with pytest.raises(UsageError, match="frechet by goda has no delta interval"):
        stats.return_interval(PEAKS, result, 50, 3, interval="delta")


@pytest.mark.parametrize("total", [40, 80])
@pytest.mark.parametrize(("name", "k"), [("gumbel", None), ("weibull", 1.4), ("frechet", 5)])
def test_godas_criteria_behave_as_designed_on_the_true_distribution(name, k, total):
    drawn = frozen(name, 0, 1, k or math.nan).rvs((300, total), random_state=0)
    found = [
        fit(row[-40:], name, "goda", shape=k, total_events=total).statistics
        for row in np.sort(drawn)
    ]
    means = [np.mean([row[n] for row in found]) for n in ("rejected_rec", "rejected_dol")]
    assert means == pytest.approx([0.05, 0.10], abs=0.05)
    assert np.mean([row["mir_ratio"] for row in found]) == pytest.approx(1, abs=0.15)


def test_the_censored_bootstrap_agrees_with_godas_error():
    result = fit(PEAKS, "gumbel", "goda", total_events=120)
    his, drawn = (
        stats.return_interval(PEAKS, result, 100, 6, interval=interval).standard_error
        for interval in ("delta", "bootstrap")
    )
    assert drawn == pytest.approx(his, rel=0.15)


@pytest.mark.parametrize("method", ["mle", "least-squares"])
def test_weibull_takes_a_value_on_the_threshold_as_half_the_next_excess(method):
    rest = [6.1, 6.3, 6.4, 6.9, 7.5, 7.7, 9.8]
    tied, moved = (fit([low, *rest], "weibull", method, threshold=6) for low in (6, 6.05))
    assert parameters(tied) == pytest.approx(parameters(moved))
    assert math.isnan(stats.return_period(tied, 5.9, 2))


def test_a_bound_below_the_record_is_reported():
    values = [*np.linspace(1, 2, 30), 3.2]
    assert "yet 3.2 was recorded" in fit(values, "gpd", "moments", threshold=0.7).warnings[-1]


@pytest.mark.parametrize(
    ("values", "options", "reason"),
    [
        ([0, 1, 2, 4], {"distribution": "lognormal"}, "above zero"),
        ([-1, 1, 2, 4], {"distribution": "weibull", "method": "moments"}, "above zero"),
        (PEAKS, {"distribution": "gumbel", "method": "goda", "total_events": 9}, "total of 9"),
        ([1, 1.01, 1.1, 1.3, 2, 9], {"distribution": "weibull3"}, "nears the smallest"),
        ([1, 9, 9, 9, 9], {"distribution": "weibull3", "method": "lmoments"}, "no solution"),
        (TOP3[:2], {"distribution": "gumbel"}, "too few years"),
        ([[], []], {"distribution": "gumbel"}, "too few values"),
    ],
)
def test_an_unfittable_sample_gives_its_reason(values, options, reason):
    assert reason in fit(values, **options).status


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        (PEAKS, {"distribution": "gev", "method": "goda"}, "one of bayes, mle, lmoments, moments$"),
        (PEAKS, {"distribution": "exponential"}, "give the threshold"),
        (PEAKS, {"distribution": "weibull", "shape": -1}, "between 0.05 and"),
        (PEAKS, {"distribution": "weibull3", "shape": 1}, "between 1.001 and"),
        (PEAKS, {"distribution": "weibull", "method": "goda", "shape": 3}, "0.75, 1, 1.4, 2"),
        (PEAKS, {"distribution": "gumbel", "total_events": 90}, "use goda"),
        (TOP3, {"distribution": "gumbel", "method": "moments"}, "use mle"),
        (TOP3, {"distribution": "gumbel", "threshold": 5}, "no threshold"),
        (TOP3, {"distribution": "gpd"}, "does not describe annual maxima"),
        ([1, [2, 3]], {"distribution": "gumbel"}, "one list for each year"),
    ],
)
def test_what_makes_no_sense_is_refused(values, options, message):
    with pytest.raises(UsageError, match=message):
        fit(values, **options)


@pytest.mark.parametrize("distribution", ANNUAL)
def test_the_r_largest_maximise_their_joint_likelihood(distribution):
    result = fit([row[~np.isnan(row)][::-1].tolist() for row in TOP3], distribution)
    values, last = TOP3[~np.isnan(TOP3)], np.nanmin(TOP3, axis=1)

    def joint(point):
        annual = frozen(distribution, *point)
        return (annual.logpdf(values) - annual.logcdf(values)).sum() + annual.logcdf(last).sum()

    best, steps = np.array(parameters(result)), 1e-4 * np.eye(3)[result.free]
    assert (result.n, result.blocks) == (72, 25)
    assert result.log_likelihood == pytest.approx(joint(best))
    assert [joint(best + a) - joint(best - a) for a in steps] == pytest.approx(
        [0] * len(steps), abs=1e-7
    )
    curvature = [
        [
            joint(best + a + b) - joint(best + a - b) - joint(best - a + b) + joint(best - a - b)
            for a in steps
        ]
        for b in steps
    ]
    errors = np.array(list(stats.parameter_errors(TOP3, result).values()))[result.free]
    expected = np.sqrt(np.linalg.inv(np.divide(curvature, -4e-8)).diagonal())
    assert errors == pytest.approx(expected, rel=1e-3)


def test_the_bootstrap_of_the_r_largest_agrees_with_the_information():
    result = fit(TOP3, "gumbel")
    delta, drawn = (
        stats.return_interval(TOP3, result, 100, 1, interval=interval).standard_error
        for interval in ("delta", "bootstrap")
    )
    assert drawn == pytest.approx(delta, rel=0.07)


@pytest.mark.parametrize(
    ("distribution", "method", "r"),
    [*[(name, "mle", 3) for name in ANNUAL], ("gumbel", "mle", 1), ("gev", "lmoments", 1)],
)
def test_a_batch_of_tables_is_fitted_as_each_is_alone(distribution, method, r):
    def alone(table):
        return fit(table if r > 1 else table[:, 0], distribution, method)

    tables = TOP3[np.random.default_rng(0).integers(25, size=(6, 25)), :r]
    tables[-1] = np.nan
    found = stats.fit_block_rows(tables, alone(TOP3[:, :r]))
    expected = [stats.return_level(alone(table), [10, 100], 1) for table in tables]
    assert stats.quantiles(distribution, found, [0.1, 0.01]) == pytest.approx(
        np.array(expected), rel=1e-4, nan_ok=True
    )
    assert np.isnan(found).sum(axis=1).tolist() == [0, 0, 0, 0, 0, 3]


@pytest.mark.parametrize("years", [1, 50])
@pytest.mark.parametrize("distribution", ["gpd", "weibull", "gumbel"])
def test_the_profile_with_a_counted_rate_lies_on_the_cut_of_a_simplex_search(distribution, years):
    result = fit(PEAKS, distribution, threshold=5)
    found = stats.return_interval(PEAKS, result, years, 3, observed_years=20)
    summit = result.log_likelihood + oracle.poisson.logpmf(60, 60)
    law = SCIPY[distribution]

    def deficit(point, level):
        other, rate = point
        shapes, location = ([], other) if distribution == "gumbel" else ([other], 5)
        scale = (level - location) / law.isf(1 / (rate * years), *shapes)
        heights = law.logpdf(PEAKS, *shapes, location, scale).sum()
        return summit - heights - oracle.poisson.logpmf(60, 20 * rate)

    for level in (*found.lower, *found.upper):
        start = [{"gpd": 0.01, "weibull": result.shape, "gumbel": result.location}[distribution], 3]
        best = optimize.minimize(deficit, start, (level,), method="Nelder-Mead")
        assert best.fun == pytest.approx(oracle.chi2.ppf(0.95, 1) / 2, abs=2e-3)


def test_the_bootstrap_of_an_exponential_mean_gives_the_exact_chi_square_limits():
    result = fit(PEAKS[:12], "exponential", "moments", threshold=5)
    found = stats.return_interval(PEAKS[:12], result, 100, 1, resamples=20_000)
    scales = 24 * result.scale / oracle.chi2.ppf([0.975, 0.025], 24)
    assert [*found.lower, *found.upper] == pytest.approx(5 + scales * math.log(100), rel=0.015)


@pytest.mark.parametrize(
    ("distribution", "shape"), [("gumbel", math.nan), ("weibull", 2), ("frechet", 8)]
)
def test_the_bootstrap_allows_for_the_bias_of_least_squares(distribution, shape):
    parent = frozen(distribution, 0, 3, shape)
    level, missed = parent.isf(0.01), np.zeros(2)
    for seed, values in enumerate(parent.rvs((300, 15), random_state=0)):
        result = fit(values, distribution, "least-squares")
        found = stats.return_interval(
            values, result, 100, 1, confidence=0.8, resamples=100, seed=seed
        )
        missed += [level < found.lower[0], level > found.upper[0]]
    assert missed / 300 == pytest.approx([0.1, 0.1], abs=0.05)
