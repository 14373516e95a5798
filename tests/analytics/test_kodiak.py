"""Andrew, Smith and McKee (1985), and Goda's method, through the command on the shipped list."""

import pytest
from support import rows

PERIODS = "5,10,20,40,50,60,100"
ACES = [9.32, 8.11, 7.19, 7.06, 6.37, 6.15, 6.03, 5.72, 4.92, 4.90, 4.78, 4.67, 4.64, 4.19, 3.06]


@pytest.fixture
def kodiak(demo):
    return lambda **options: demo.extremes("kodiak", **{"method": "least-squares"} | options)


def test_table_5(kodiak):
    found = {
        (row["distribution"], row["shape"] if row["distribution"] == "weibull3" else None): (
            row["intercept"],
            row["slope"],
        )
        for row in kodiak(show="compare")
    }
    printed = {
        ("gumbel", None): (-6.804, 0.981),
        ("frechet", None): (-14.952, 7.742),
        ("weibull3", 1): (-4.615, 0.745),
        ("weibull3", 2): (-1.839, 0.363),
        # The report's lognormal row is wrong; this is an independent calculation.
        ("lognormal", None): (-12.174, 6.078),
    }
    assert found == {model: pytest.approx(line, abs=1e-3) for model, line in printed.items()}


@pytest.mark.parametrize(
    ("model", "line", "levels"),
    [
        (["gumbel"], (-7.567, 1.036), [9.92, 10.60, 11.28, 11.95, 12.17, 12.35, 12.84]),
        (
            ["weibull", "--shape", 2],
            (-2.130, 0.384),
            [9.86, 10.37, 10.84, 11.26, 11.39, 11.50, 11.78],
        ),
    ],
)
def test_tables_6_and_7(demo_db, model, line, levels):
    command = ["extremes", "-s", "kodiak", "--threshold", 6.4, "--method", "least-squares"]
    command += ["--return-periods", PERIODS, "--distribution", *model]
    found = rows(demo_db, *command)
    assert [row["level"] for row in found] == pytest.approx(levels, abs=0.01)
    assert (found[0]["n"], found[0]["events_per_year"]) == (62, 3.1)
    (fit,) = rows(demo_db, *command, "--show", "fit")
    assert (fit["intercept"], fit["slope"]) == pytest.approx(line, abs=1e-3)


def test_table_8(kodiak):
    lives = [20, 40, 50, 60, 100]
    found = kodiak(return_periods=lives, design_life=lives, interval="none").df()
    printed = [
        [0.37, 0.61, 0.67, 0.72, 0.82],
        [0.14, 0.37, 0.45, 0.51, 0.67],
        [0.08, 0.29, 0.37, 0.43, 0.61],
        [0.05, 0.22, 0.30, 0.37, 0.55],
        [0.01, 0.08, 0.14, 0.19, 0.37],
    ]
    assert found.non_encounter_probability.round(2).to_numpy().reshape(5, 5).tolist() == printed
    assert (
        found.encounter_probability + found.non_encounter_probability
    ).tolist() == pytest.approx([1] * 25)


def test_table_9(kodiak):
    printed = {
        6: [6, 14, 9, 0, 3],
        7: [4, 9, 2, 0, 5],
        8: [0, 4, 8, 0, 4],
        9: [0, 0, 5, 0, 1],
        10: [0, 0, 1, 0, 2],
        11: [0, 0, 0, 0, 1],
    }
    found = {(row["hs_from_m"], row["tp_from_s"]): row["n"] for row in kodiak(show="periods")}
    assert found == {
        (hs, 10 + k): n for hs, line in printed.items() for k, n in enumerate(line) if n
    }


def test_the_poisson_check_of_table_3(kodiak):
    found = kodiak()
    cells = found.tables["poisson"].select("storms", "observed").rows
    assert cells == [("0-1", 3), ("2-3", 7), ("4-5", 6), ("6-7", 4)]
    (test,) = found.tables["checks"].where(check="Poisson (chi-square)")
    assert (round(test["statistic"], 3), test["degrees_of_freedom"]) == (0.925, 2)
    assert round(test["p_value"], 2) == 0.63


def test_borgmans_error_comes_only_on_request_and_beside_the_bootstraps(kodiak):
    assert "borgman_error" not in kodiak().table.columns
    (row,) = kodiak(threshold=6.4, return_periods=100, borgman=True, resamples=5000)
    assert round(row["borgman_error"], 1) == 0.1
    assert row["bootstrap_error"] == pytest.approx(0.82, abs=0.04)


def test_the_design_period_is_near_the_reports(kodiak):
    (row,) = kodiak(threshold=6.4, return_periods=20)
    assert row["tp_lower_s"] < 14.3 < row["tp_upper_s"]
    assert row["tp_s"] == pytest.approx(14.3, abs=0.5)


def test_goda_chooses_weibull_1_4(kodiak):
    (row,) = kodiak(method="goda", return_periods=100)
    assert (round(row["level"], 2), round(row["standard_error"], 2)) == (12.47, 0.65)
    best = next(iter(kodiak(method="goda", show="compare")))
    assert (best["shape"], round(best["mir_ratio"], 3)) == (1.4, 0.390)


@pytest.mark.parametrize(
    ("model", "feet", "limits"),
    [
        ({"distribution": "gumbel"}, [15.94, 25.18, 36.72], (25.2, 48.2)),
        ({"distribution": "weibull", "shape": 0.75}, [15.96, 24.00, 39.29], (17.8, 60.8)),
        ({"distribution": "weibull", "shape": 2}, [15.86, 25.53, 34.40], (25.5, 43.3)),
    ],
)
def test_the_censored_example_of_aces(warehouse, tmp_path, model, feet, limits):
    (tmp_path / "peaks.txt").write_text("\n".join(map(str, ACES)))
    warehouse.ingest(tmp_path / "peaks.txt", station="aces", peaks=True, years=20)
    # The manual's 90 percent limits are at 1.65 standard errors.
    found = warehouse.extremes(
        method="goda", total_storms=20, return_periods=[2, 10, 100], **model
    ).df()
    assert (found.level / 0.3048).tolist() == pytest.approx(feet, abs=0.005)
    level, error = found.level[2] / 0.3048, found.standard_error[2] / 0.3048
    assert (level - 1.65 * error, level + 1.65 * error) == pytest.approx(limits, abs=0.05)
