import numpy as np
import pytest
from scipy import optimize
from scipy import stats as oracle

from wavedb.analytics.stats import fit, parameter_errors, return_interval, return_level
from wavedb.errors import UsageError

MAXIMA = np.random.default_rng(2).gumbel(8, 1, 35)
PEAKS = 6 + np.random.default_rng(2).exponential(1.2, 150)
CUT = oracle.chi2.ppf(0.95, 1) / 2


@pytest.mark.parametrize("n", [15, 150])
def test_gpd_profile_limits_lie_on_the_cut_of_a_grid_search(n):
    values = PEAKS[:n]
    result = fit(values, "gpd", threshold=6)
    found = return_interval(values, result, 50, 4)
    shapes = np.linspace(-0.99, 2, 3000)[:, None]
    for level in (*found.lower, *found.upper):
        scales = (level - 6) / oracle.genpareto.isf(1 / 200, shapes)
        best = oracle.genpareto.logpdf(values, shapes, 6, scales).sum(axis=1).max()
        assert result.log_likelihood - best == pytest.approx(CUT, abs=1e-3)


@pytest.mark.parametrize("years", [1.582, 100])  # the first level is the location itself
def test_gev_profile_limits_lie_on_the_cut_of_a_simplex_search(years):
    result = fit(MAXIMA, "gev")
    found = return_interval(MAXIMA, result, years, 1)

    def deficit(point, level):
        scale, c = point
        location = level - scale * oracle.genextreme.isf(1 / years, c)
        return result.log_likelihood - oracle.genextreme.logpdf(MAXIMA, c, location, scale).sum()

    for level in (*found.lower, *found.upper):
        best = optimize.minimize(deficit, [1.2, -0.05], (level,), method="Nelder-Mead")
        assert best.fun == pytest.approx(CUT, abs=1e-4)


def test_an_unbounded_profile_limit_is_nan_with_a_note():
    values = [6.1, 6.2, 6.5, 7.4, 12]
    found = return_interval(values, fit(values, "gpd", threshold=6), 1000, 5)
    assert found.lower[0] > 6
    assert np.isnan(found.upper[0])
    assert "no upper limit at 1000 years" in found.warnings[0]


@pytest.mark.parametrize("interval", ["profile", "bootstrap", "delta"])
def test_limits_scale_with_the_unit_and_skip_periods_without_a_level(interval):
    metres, centimetres = (
        return_interval(values, fit(values, "gev"), [1, 10, 100], 1, interval=interval)
        for values in (MAXIMA, MAXIMA[::-1] * 100)
    )
    assert np.isnan(metres.lower).tolist() == [True, False, False]
    for name in ("lower", "upper", "standard_error"):
        assert getattr(centimetres, name) == pytest.approx(100 * getattr(metres, name), nan_ok=True)


@pytest.mark.parametrize("interval", ["profile", "bootstrap", "delta"])
def test_one_event_per_period_is_the_threshold_when_the_rate_is_known(interval):
    found = return_interval(PEAKS, fit(PEAKS, "gpd", threshold=6), 0.25, 4, interval=interval)
    assert [*found.lower, *found.upper] == [6, 6]


def test_bootstrap_matches_a_loop_over_scipy():
    result = fit(MAXIMA, "gumbel")
    found = return_interval(MAXIMA, result, 100, 1, interval="bootstrap", resamples=100, seed=7)
    uniform = np.random.default_rng(7).random((100, 35))
    levels = [
        oracle.gumbel_r.isf(0.01, *oracle.gumbel_r.fit(resample))
        for resample in oracle.gumbel_r.isf(uniform, result.location, result.scale)
    ]
    assert [*found.lower, *found.upper] == pytest.approx(
        np.quantile(levels, [0.025, 0.975]), abs=1e-4
    )
    assert found.standard_error[0] == pytest.approx(np.std(levels, ddof=1), abs=1e-4)


@pytest.mark.parametrize("interval", ["bootstrap", "delta"])
def test_a_counted_rate_adds_its_poisson_variance(interval):
    result = fit(PEAKS, "gpd", threshold=6)
    known, counted = (
        return_interval(
            PEAKS, result, 0.5, 5, interval=interval, resamples=2000, observed_years=observed_years
        ).standard_error[0]
        for observed_years in (None, 30)
    )
    level_per_log_rate = result.scale * 2.5**result.shape
    assert counted**2 - known**2 == pytest.approx(level_per_log_rate**2 / 150, rel=0.15)


def test_a_rate_that_may_be_too_low_leaves_no_lower_limit():
    result = fit(PEAKS, "gpd", threshold=6)
    found = return_interval(PEAKS, result, [0.21, 10], 5, interval="bootstrap", observed_years=30)
    assert np.isnan(found.lower).tolist() == [True, False]
    assert "no lower limit at 0.21 years" in found.warnings[0]


def test_failed_resamples_of_short_tied_maxima_are_counted():
    values = [5, 6, 6, 7, 7, 7, 7, 8, 8, 8, 8, 9]
    result = fit(values, "gev")
    found = return_interval(values, result, 100, 1, interval="bootstrap")
    assert found.lower[0] < return_level(result, 100, 1) < found.upper[0]
    assert f"{found.failed_resamples} of 1000 resamples" in found.warnings[0]


def test_gumbel_errors_approach_the_large_sample_formula():
    values = oracle.gumbel_r.ppf((np.arange(4000) + 0.5) / 4000, 8, 2)
    errors = parameter_errors(values, fit(values, "gumbel"))
    expected = 2 * np.sqrt(np.array([1.10866, 0.60793, np.nan]) / 4000)
    assert list(errors.values()) == pytest.approx(expected, rel=2e-3, nan_ok=True)


@pytest.mark.parametrize(
    "option",
    [
        {"interval": "exact"},
        {"confidence": 95},
        {"resamples": 0},
        {"seed": -1},
        {"observed_years": 0},
    ],
)
def test_bad_options_are_refused_by_name(option):
    with pytest.raises(UsageError, match=next(iter(option))):
        return_interval(MAXIMA, fit(MAXIMA, "gev"), 100, 1, **{"interval": "bootstrap"} | option)


def test_other_values_than_those_fitted_are_refused():
    with pytest.raises(UsageError, match="used 35 values"):
        return_interval(PEAKS, fit(MAXIMA, "gev"), 100, 1)


def test_the_edge_of_the_search_in_the_shape_is_not_taken_for_a_limit():
    values = np.repeat([5, 6, 7, 8, 10], [7, 6, 3, 3, 1])
    result = fit(values, "gpd", threshold=5)
    scale_for_a_huge_level = 1e4 / oracle.genpareto.isf(1 / 8, 9)
    assert (
        oracle.genpareto.logpdf(values, 9, 5, scale_for_a_huge_level).sum()
        > result.log_likelihood - CUT
    )
    assert np.isnan(return_interval(values, result, 2, 4).upper[0])
