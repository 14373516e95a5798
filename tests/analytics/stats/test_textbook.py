"""The worked examples of Coles (2001), against values recomputed from his data."""

import numpy as np
import pytest

from wavedb.analytics.stats import fit, parameter_errors, return_interval, return_level

RAIN_DAYS_A_YEAR = 152 / 17531 * 365


@pytest.fixture
def sea_levels(shared):
    return np.loadtxt(shared / "reference" / "portpirie.csv", delimiter=",", skiprows=1)[:, 1]


@pytest.fixture
def rain(shared):
    days = np.loadtxt(shared / "reference" / "rain.csv", skiprows=1)
    return days[days > 30]  # Coles leaves out the four days at exactly 30 mm


@pytest.mark.parametrize(
    ("distribution", "parameters", "errors", "log_likelihood"),
    [
        ("gev", [3.874750, 0.198044, -0.050110], [0.027932, 0.020249, 0.098256], 4.339058),
        ("gumbel", [3.869444, 0.194889, np.nan], [0.025494, 0.018855, np.nan], 4.217682),
    ],
)
def test_port_pirie_fit(sea_levels, distribution, parameters, errors, log_likelihood):
    result = fit(sea_levels, distribution)
    found = [result.location, result.scale, result.shape, result.log_likelihood]
    found += parameter_errors(sea_levels, result).values()
    assert found == pytest.approx([*parameters, log_likelihood, *errors], abs=1e-6, nan_ok=True)


@pytest.mark.parametrize(
    ("interval", "limits"),
    [("profile", [4.2046, 4.4904, 4.4451, 5.2607]), ("delta", [4.1884, 4.3771, 4.4040, 4.9997])],
)
def test_port_pirie_levels(sea_levels, interval, limits):
    result = fit(sea_levels, "gev")
    assert return_level(result, [10, 100], 1) == pytest.approx([4.2962, 4.6884], abs=5e-5)
    found = return_interval(sea_levels, result, [10, 100], 1, interval=interval)
    assert [*found.lower, *found.upper] == pytest.approx(limits, abs=5e-5)


def test_rainfall_fit(rain):
    result = fit(rain, "gpd", threshold=30)
    errors = parameter_errors(rain, result)
    assert [result.scale, result.shape, result.log_likelihood] == pytest.approx(
        [7.440269, 0.184499, -485.093721], abs=1e-6
    )
    assert [errors["scale"], errors["shape"]] == pytest.approx([0.95853, 0.10120], abs=5e-6)


def test_rainfall_levels(rain):
    result = fit(rain, "gpd", threshold=30)
    levels = return_level(result, [10, 100], RAIN_DAYS_A_YEAR)
    assert levels == pytest.approx([65.952, 106.328], abs=5e-4)
    profile = return_interval(rain, result, [10, 100], RAIN_DAYS_A_YEAR)
    assert [*profile.lower, *profile.upper] == pytest.approx([58.5, 80.86, 81.3, 184.99], abs=5e-3)
    for observed_years, variance in [(None, 431.3), (17531 / 365, 434.3)]:
        delta = return_interval(
            rain, result, 100, RAIN_DAYS_A_YEAR, interval="delta", observed_years=observed_years
        )
        assert delta.standard_error[0] ** 2 == pytest.approx(variance, abs=0.1)
