"""The printed results of Smith (1987), Andrew, Smith and McKee (1985) and the ACES User's Guide."""

from importlib.resources import files

import numpy as np
import pytest
from scipy import stats as oracle

from wavedb.analytics.stats import fit, goda_candidates, return_interval, return_level


def column(name, index):
    lines = (files("wavedb") / "data" / name).read_text().splitlines()
    return np.loadtxt(lines, delimiter=",", skiprows=1, usecols=index)


DURATIONS, PEAKS_CM = (column("nagshead_storms_350cm.csv", index) for index in (1, 2))
KODIAK = column("kodiak_storms.csv", 1)
ACES_M = [9.32, 8.11, 7.19, 7.06, 6.37, 6.15, 6.03, 5.72, 4.92, 4.9, 4.78, 4.67, 4.64, 4.19, 3.06]
ACES_FT = np.array(ACES_M) / 0.3048


@pytest.mark.parametrize(
    ("values", "distribution", "parameters", "statistics", "levels"),
    [
        (
            DURATIONS,
            "gumbel",
            [3.918, 15.246, np.nan, 12.718, 19.553],
            [0.8720603, 0.6796928, 0.1413894, 0.3527218],
            [36.53, 47.55, 61.78, 72.44, 83.05],
        ),
        (
            DURATIONS,
            "weibull",
            [0, 12.636, 1.156, 12.007, 10.413],
            [0.9607089, 0.2186227, 0.0801878, 0.3858081],
            [24.96, 31.64, 40.15, 46.40, 52.52],
        ),
        (
            PEAKS_CM,
            "gumbel",
            [374.975, 48.460, np.nan, 402.947, 62.153],
            [0.9629306, 0.2064946, 0.0779318, 0.0998112],
            [478.63, 513.66, 558.90, 592.77, 626.49],
        ),
        (
            PEAKS_CM,
            "weibull",
            [0, 426.388, 7.888, 401.273, 60.323],
            [0.9038882, 0.5192847, 0.1235843, 0.0047993],
            [471.13, 487.80, 505.13, 515.95, 525.41],
        ),
    ],
)
def test_nags_head(values, distribution, parameters, statistics, levels):
    result = fit(values, distribution, "least-squares")
    found = result.statistics
    assert [result.location, result.scale, result.shape, found["mean"]] == pytest.approx(
        parameters[:4], abs=5e-4, nan_ok=True
    )
    # The Weibull variance of the peaks is a small difference of two gamma functions. The printed
    # root is 60.323, where the fitted parameters give 60.324.
    assert found["standard_deviation"] == pytest.approx(parameters[4], abs=1.5e-3)
    law = oracle.weibull_min(result.shape) if distribution == "weibull" else oracle.gumbel_r
    assert found["standard_deviation"] == pytest.approx(result.scale * law.std(), rel=1e-10)
    names = ["correlation", "sum_squared_residuals", "standard_error", "mean_square_deviation"]
    assert [found[name] for name in names] == pytest.approx(statistics, abs=1e-7)
    assert return_level(result, [5, 10, 25, 50, 100], 1.8) == pytest.approx(levels, abs=5e-3)


@pytest.mark.parametrize("selected_by_fit", [False, True])
@pytest.mark.parametrize(
    ("lowest", "distributions", "shape", "line", "levels"),
    [
        (6.0, ["gumbel"], None, [-6.804, 0.981], None),
        (6.0, ["frechet"], None, [-14.952, 7.742], None),
        (6.0, ["lognormal"], None, [-12.174, 6.078], None),  # recomputed: the printed row is wrong
        (6.0, ["exponential"], None, [-4.615, 0.745], None),
        (6.0, ["weibull", "weibull3"], 1, [-4.615, 0.745], None),
        (6.0, ["weibull", "weibull3"], 2, [-1.839, 0.363], None),
        (6.4, ["gumbel"], None, [-7.567, 1.036], [9.92, 10.6, 11.28, 11.95, 12.17, 12.35, 12.84]),
        (
            6.4,
            ["weibull", "weibull3"],
            2,
            [-2.130, 0.384],
            [9.86, 10.37, 10.84, 11.26, 11.39, 11.50, 11.78],
        ),
    ],
)
def test_kodiak_tables_5_to_7(selected_by_fit, lowest, distributions, shape, line, levels):
    values, threshold = (KODIAK, lowest) if selected_by_fit else (KODIAK[lowest <= KODIAK], None)
    for distribution in distributions:
        result = fit(values, distribution, "least-squares", threshold=threshold, shape=shape)
        found = [result.statistics["intercept"], result.statistics["slope"]]
        assert found == pytest.approx(line, abs=1e-3)
        if levels:
            years = [5, 10, 20, 40, 50, 60, 100]
            assert return_level(result, years, 62 / 20) == pytest.approx(levels, abs=0.01)


def test_the_bootstrap_error_of_kodiaks_100_year_level():
    result = fit(KODIAK, "gumbel", "least-squares", threshold=6.4)
    found = return_interval(KODIAK, result, 100, 62 / 20, resamples=10_000)
    reduced = oracle.gumbel_r.ppf(np.arange(1, 63) / 63)
    drawn = np.sort(np.random.default_rng(1).gumbel(7.304, 0.965, (10_000, 62)))
    slope = (drawn - drawn.mean(axis=1, keepdims=True)) @ reduced / (62 * drawn.var(axis=1))
    levels = drawn.mean(axis=1) + (oracle.gumbel_r.isf(1 / 310) - reduced.mean()) / slope
    assert found.standard_error[0] == pytest.approx(levels.std(), rel=0.03)
    assert round(found.standard_error[0], 1) == 0.8  # where the report gives 0.1


@pytest.mark.parametrize(
    ("shape", "line", "levels", "error", "limits"),
    [
        (
            None,
            [0.9813, 4.910, 14.136],
            [15.94, 21.50, 25.18, 29.84, 33.29, 36.72],
            6.96,
            [25.2, 48.2],
        ),
        (
            0.75,
            [0.9414, 3.310, 13.933],
            [15.96, 20.18, 24.00, 29.66, 34.33, 39.29],
            13.05,
            [17.8, 60.8],
        ),
        (
            1,
            [0.9674, 5.592, 11.913],
            [15.79, 20.91, 24.79, 29.91, 33.79, 37.66],
            9.25,
            [22.4, 52.9],
        ),
        (
            1.4,
            [0.9818, 9.115, 8.756],
            [15.77, 21.56, 25.29, 29.76, 32.90, 35.89],
            6.80,
            [24.7, 47.1],
        ),
        (
            2,
            [0.9866, 14.115, 4.112],
            [15.86, 22.02, 25.53, 29.44, 32.03, 34.40],
            5.40,
            [25.5, 43.3],
        ),
    ],
)
def test_aces_example(shape, line, levels, error, limits):
    result = fit(ACES_FT, "weibull" if shape else "gumbel", "goda", shape=shape, total_events=20)
    found = result.statistics
    assert found["correlation"] == pytest.approx(line[0], abs=5e-5)
    assert [found["slope_a"], found["intercept_b"]] == pytest.approx(line[1:], abs=5e-4)
    assert return_level(result, [2, 5, 10, 25, 50, 100], 1) == pytest.approx(levels, abs=5e-3)
    # The guide's 90 percent limits lie 1.65 errors out.
    interval = return_interval(ACES_FT, result, 100, 1, confidence=0.901057, observed_years=20)
    assert interval.standard_error[0] == pytest.approx(error, abs=5e-3)
    assert [*interval.lower, *interval.upper] == pytest.approx(limits, abs=0.05)


@pytest.mark.parametrize(
    ("distribution", "shape", "expected"),
    [
        ("gumbel", None, [0.9567, 6.955, 0.99191, 0.732, 12.66]),
        ("weibull", 1.4, [1.8621, 5.805, 0.99629, 0.390, 12.47]),
        ("weibull3", 2, [2.6228, 5.178, 0.98906, 1.472, 11.58]),
    ],
)
def test_goda_on_kodiak(distribution, shape, expected):
    result = fit(KODIAK, distribution, "goda", shape=shape, threshold=6)
    found = [result.statistics[n] for n in ("slope_a", "intercept_b", "correlation", "mir_ratio")]
    found.append(return_level(result, 100, 3.9))
    assert [round(x, digits) for x, digits in zip(found, [4, 3, 5, 3, 2], strict=True)] == expected


def test_goda_chooses_weibull_1_4_for_kodiak():
    candidates, chosen = goda_candidates(KODIAK), fit(KODIAK, "weibull", "goda")
    assert len(candidates) == 9
    assert (candidates[0].distribution, candidates[0].shape, chosen.shape) == ("weibull", 1.4, 1.4)
    assert "rejects this fit" in candidates[-1].warnings[0]
    error = return_interval(KODIAK, chosen, 100, 3.9).standard_error[0]
    assert error == pytest.approx(0.65, abs=5e-3)
