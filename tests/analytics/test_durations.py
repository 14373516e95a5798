import math
from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate, stats
from support import at, broken_record, put, rows, run

from wavedb.analytics.durations.damage_file import read_damage
from wavedb.analytics.durations.joint import encounter
from wavedb.analytics.durations.thresholds import houmb_vik_duration
from wavedb.analytics.stats import Fit
from wavedb.analytics.stats.dependence import fit_joint, joint_exceedance, kendall_tau
from wavedb.analytics.stats.regression import forward_stepwise, ordinary_least_squares
from wavedb.analytics.stats.sea_states import RatioModel
from wavedb.errors import NotEnoughData, WavedbError

# Smith (1987): parameters, r, sum of squared residuals, and the levels of 5 to 100 years.
STRMDIST = {
    ("duration", "gumbel"): (
        {"location": 3.918, "scale": 15.246},
        (0.8720603, 0.6796928),
        [36.53, 47.55, 61.78, 72.44, 83.05],
    ),
    ("duration", "weibull"): (
        {"shape": 1.156, "scale": 12.636},
        (0.9607089, 0.2186227),
        [24.96, 31.64, 40.15, 46.40, 52.52],
    ),
    ("peak", "gumbel"): (
        {"location": 374.975, "scale": 48.460},
        (0.9629306, 0.2064946),
        [478.63, 513.66, 558.90, 592.77, 626.49],
    ),
    ("peak", "weibull"): (
        {"shape": 7.888, "scale": 426.388},
        (0.9038882, 0.5192847),
        [471.13, 487.80, 505.13, 515.95, 525.41],
    ),
}


@pytest.fixture(scope="module")
def nags_head(demo):
    return demo.durations(
        "NAGSHEAD", longer_than=12, higher_than=4.5, joint_model="gumbel-copula"
    ).tables


@pytest.mark.parametrize(("variable", "distribution"), STRMDIST)
def test_fits_and_levels_are_those_that_strmdist_printed(nags_head, variable, distribution):
    parameters, goodness, levels = STRMDIST[variable, distribution]
    to_printed = 100 if variable == "peak" else 1
    (fit,) = nags_head["fits"].where(variable=variable, distribution=distribution)
    for name, printed in parameters.items():
        assert round(fit[name] * (1 if name == "shape" else to_printed), 3) == printed
    assert (fit["correlation"], fit["sum_squared_residuals"]) == pytest.approx(goodness, abs=1e-7)
    found = nags_head["levels"].where(variable=variable, distribution=distribution)
    assert [round(level * to_printed, 2) for level in found.column("level")] == levels


def test_the_other_printed_figures_for_nags_head(nags_head):
    gumbel, weibull = nags_head["fits"].where(variable="duration")
    errors = gumbel["standard_error"], gumbel["mean_square_deviation"]
    assert errors == pytest.approx((0.1413894, 0.3527218), abs=1e-7)
    moments = [fit[name] for fit in (gumbel, weibull) for name in ("mean", "standard_deviation")]
    assert np.round(moments, 1).tolist() == [12.7, 19.6, 12.0, 10.4]
    (row,) = nags_head["thresholds"]
    assert (row["n_storms"], row["events_per_year"]) == (36, 1.8)
    spread = [round(row[f"duration_{name}_h"], 1) for name in ("min", "max", "mean", "std")]
    assert spread == [3, 84, 12.2, 14.9]
    r = {row["predictor"]: round(row["r"], 2) for row in nags_head["regression"]}
    assert [r[name] for name in ("H", "H2", "T", "T2", "severity")] == [
        0.55,
        0.54,
        0.54,
        0.56,
        0.56,
    ]
    assert len(r) == 7
    assert round(nags_head["stepwise"].where(step=4).column("r")[0], 2) == 0.70


def test_smiths_joint_example_with_its_risk_corrected():
    longer = float(Fit("gumbel", "least-squares", 6.30, 15.8).exceedance(12))
    higher = float(Fit("gumbel", "least-squares", 326.3, 48.0).exceedance(450))
    found = encounter(joint_exceedance(longer, higher), 3.8, 50)
    assert (round(longer, 3), round(higher, 4)) == (0.502, 0.0732)
    assert round(found["probability"], 4) == 0.0367
    assert (round(found["return_period_yr"], 2), round(found["risk_pct"], 1)) == (7.16, 99.9)


def test_the_joint_table_has_the_count_and_both_estimates(nags_head):
    hours, peaks = (np.array(nags_head["storms"].column(n)) for n in ("duration_h", "peak_hs_m"))
    (counted,) = nags_head["joint"].where(estimate="counted")
    assert counted["return_period_yr"] == pytest.approx(20 / sum((hours > 12) & (peaks > 4.5)))
    alone, together = nags_head["joint"].where(distribution="gumbel")
    p, q = stats.gumbel_r.sf(12, 3.918, 15.246), stats.gumbel_r.sf(4.5, 3.74975, 0.4846)
    assert alone["probability"] == pytest.approx(p * q, rel=1e-4)
    tau = stats.kendalltau(hours, peaks).statistic
    assert together["probability"] == pytest.approx(joint_exceedance(p, q, tau), rel=1e-4)


def test_dependence_gets_a_warning(demo_db):
    said = run(demo_db, "durations", "-s", "NAGSHEAD", "--longer-than", 24, "--higher-than", 4.5)
    assert "times as likely as the independent" in said.stderr
    assert "Storms both longer and higher" in said.stdout


@pytest.mark.parametrize("station", ["44007", "44008", "46026"])
@pytest.mark.parametrize("threshold", ["5%", "1%", "0.2%"])
def test_the_dependent_estimate_is_within_the_counts_poisson_range(buoys, station, threshold):
    asked = {"longer_than": [6, 12, 24, 48], "higher_than": [4, 5, 6, 7, 8, 10]}
    joint = buoys.durations(station, threshold=threshold, thresholds=threshold, **asked).table
    counts = joint.where(estimate="counted").column("n_storms")
    for count, row in zip(counts, joint.where(estimate="dependent"), strict=True):
        lower = stats.gamma.ppf(0.025, count) if count else 0
        assert lower <= row["n_storms"] <= stats.gamma.ppf(0.975, count + 1), row


def test_the_copula_is_there_by_name(buoys):
    asked = {"longer_than": 24, "higher_than": 8, "joint_model": "gumbel-copula"}
    counted, alone, together, *_ = buoys.durations("44008", **asked).table.column("n_storms")
    assert (counted, round(alone, 1), round(together, 1)) == (13, 4.5, 27.7)


def simulated_storms(rng, count):
    excess = rng.exponential(size=count)
    return 4 + excess, np.ceil(12 * excess**0.7 * rng.lognormal(0, 0.4, count))


def test_the_storm_model_finds_the_chance_of_a_simulated_climate():
    rng = np.random.default_rng(0)
    peaks, hours = simulated_storms(rng, 1_000_000)
    models = [fit_joint(*simulated_storms(rng, 300), 4, 4) for _ in range(60)]
    for longer, higher in [(12, 5), (24, 7), (48, 8)]:
        found = np.mean([model.exceedance(longer, higher) for model in models])
        assert found == pytest.approx(np.mean((hours > longer) & (peaks > higher)), rel=0.2)


@pytest.mark.parametrize("count", [5, 30, 300])
def test_the_storm_model_falls_and_stays_under_its_margins_beyond_the_data(count):
    model = fit_joint(*simulated_storms(np.random.default_rng(count), count), 4, 4)
    hours, heights = np.linspace(0, 300, 31), np.linspace(0, 25, 51)
    both = np.array([[model.exceedance(t, h) for h in heights] for t in hours])
    assert both[0, 0] == pytest.approx(1)
    assert both.min() > 0
    assert (np.diff(both, axis=0) <= 0).all()
    assert (np.diff(both, axis=1) <= 0).all()
    assert (both <= [model.exceedance(height=h) for h in heights]).all()
    assert ([model.exceedance(hours=t) for t in hours] >= both.T).all()


def test_the_copula_against_simulation():
    # Marshall and Olkin's construction for tau 0.5, whose mixing variable has Lévy's distribution.
    rng = np.random.default_rng(1)
    pairs = np.exp(-np.sqrt(rng.exponential(size=(2, 400_000)) * 2 * rng.normal(size=400_000) ** 2))
    assert kendall_tau(*pairs[:, :2000]) == pytest.approx(0.5, abs=0.03)
    for p, q in [(0.5, 0.07), (0.02, 0.03), (0.9, 0.6)]:
        simulated = np.mean((pairs[0] > 1 - p) & (pairs[1] > 1 - q))
        assert joint_exceedance(p, q, 0.5) == pytest.approx(simulated, rel=0.04)
    assert joint_exceedance(1e-20, 1e-20, 0.5) / 1e-20 == pytest.approx(2 - math.sqrt(2))


@pytest.mark.parametrize("seed", [1, 2])
def test_the_macros_against_a_loop(warehouse, seed):
    put(warehouse, (record := broken_record(seed))[0], hs_m=record[1])
    series = warehouse.sql("select time_utc, value, step_s, weight_s from series_of('A', 'waves')")
    series = sorted(series.fetchall())
    runs = []
    for row in (row for row in series if row[1] >= 2):
        if runs and (row[0] - runs[-1][-1][0]).total_seconds() <= 6 * 3600:
            runs[-1].append(row)
        else:
            runs.append([row])
    energies = [
        sum(h * h * w for t, h, _, w in series if run[0][0] <= t <= run[-1][0]) / 3600
        for run in runs
    ]
    hours = np.array([((r[-1][0] - r[0][0]).total_seconds() + r[-1][2]) / 3600 for r in runs])
    result = warehouse.durations("A", threshold=2, thresholds=[2, 2.5, 30], exclude_gaps=True)
    assert result.tables["storms"].column("energy_m2h") == pytest.approx(energies)
    whole = hours[~np.array(result.tables["storms"].column("touches_gap"))]
    assert 2 < len(whole) < len(runs)
    observed_s = sum(row[3] for row in series)
    expected = {
        "n_above": sum(map(len, runs)),
        "exceedance_pct": 100 * sum(row[3] for run in runs for row in run) / observed_s,
        "n_touching_gap": len(runs) - len(whole),
        "events_per_year": len(runs) * 365.25 * 86400 / observed_s,
        "duration_max_h": whole.max(),
        "duration_mean_h": whole.mean(),
        "duration_std_h": whole.std(ddof=1),
    }
    first, _, last = result
    assert {name: first[name] for name in expected} == pytest.approx(expected)
    assert (last["n_storms"], last["duration_mean_h"]) == (0, None)
    assert result.tables["fits"].column("n") == [len(whole)] * 2 + [len(runs)] * 2
    rates, percents = (result.table.column(n) for n in ("events_per_year", "exceedance_pct"))
    slope = np.linalg.lstsq(np.array(rates)[:, None], percents)[0]
    assert result.tables["relation"].column("slope") == pytest.approx(slope)

    steps = [((b[0] - a[0]).total_seconds(), b[1] - a[1], a[2]) for a, b in pairwise(series)]
    spacing, change, _ = np.array([step for step in steps if step[0] <= 1.5 * step[2]]).T
    (found,) = warehouse.sql("select rate_std_m_per_h from height_changes('A')").fetchall()
    assert found[0] ** 2 == pytest.approx(
        np.average((3600 * change / spacing) ** 2, weights=spacing)
    )


def test_energy_includes_the_dip_and_the_peak_gives_steepness_and_severity(warehouse):
    put(warehouse, hs_m=[2, 3, 2, 4, 2.5], tp_s=[8, 8, 8, 10, 8])
    (storm,) = warehouse.storms("A", 3)
    assert (storm["peak_utc"], storm["energy_m2h"]) == (at(3), 9 + 4 + 16)
    assert storm["steepness"] == pytest.approx(4 / 981)
    assert storm["severity_m3"] == pytest.approx(16 * 156.131, rel=1e-5)
    outside = "select steepness(1, 0), steepness(-1, 5), severity(1, 0), severity(null, 5)"
    assert warehouse.sql(outside).fetchall() == [(None,) * 4]
    assert "cannot be fitted" in " ".join(warehouse.durations("A", threshold=3).warnings)


def test_houmb_and_vik_is_time_above_over_rices_rate_of_crossings():
    heights = stats.weibull_min(1.4, 0.3, 1.5)
    crossings = heights.pdf(5) * stats.norm(0, 0.2).expect(lambda rate: rate, lb=0)
    found = houmb_vik_duration(5, RatioModel(0.3, 1.5, 1.4), 0.2)
    assert found == pytest.approx(heights.sf(5) / crossings)


def test_regression_against_scipy_and_the_normal_equations():
    a, b, noise, error = np.random.default_rng(0).normal(3, 1, (4, 40))
    y = 2 - 3 * a + b + error
    single, line = ordinary_least_squares([*y, None], {"a": [*a, 1]}), stats.linregress(a, y)
    intercept, slope = single.coefficients.values()
    assert (single.r, slope.estimate, slope.standard_error, intercept.standard_error) == (
        pytest.approx((line.rvalue, line.slope, line.stderr, line.intercept_stderr))
    )
    assert single.p_value / line.pvalue == pytest.approx(1)
    assert slope.interval(0.9) == pytest.approx(stats.t.interval(0.9, 38, line.slope, line.stderr))
    first, second = forward_stepwise(y, {"noise": noise, "b": b, "a": a, "b again": b}, 8)
    assert (first.entered, second.entered) == ("a", "b")
    design = np.column_stack([np.ones(40), a, b])
    estimates, (squares,), *_ = np.linalg.lstsq(design, y)
    errors = np.sqrt(np.diag(np.linalg.inv(design.T @ design)) * squares / 37)
    found = [(c.estimate, c.standard_error) for c in second.regression.coefficients.values()]
    assert np.array(found) == pytest.approx(np.column_stack([estimates, errors]))
    assert second.f_to_enter == pytest.approx((single.residual_squares - squares) * 37 / squares)
    with pytest.raises(NotEnoughData, match="collinear"):
        ordinary_least_squares(y, {"a": a, "twice": 2 * a})


def test_expected_damage_against_quadrature(demo_db, nags_head, tmp_path):
    (path := tmp_path / "damage.csv").write_text("hs_m,damage\n4,10\n5,100\n6,1000\n")
    counted, gumbel, _ = rows(demo_db, "durations", "-s", "NAGSHEAD", "--damage", path)

    def damage(height):
        return np.interp(height, [4, 5, 6], [10, 100, 1000], left=0)

    peaks = nags_head["storms"].column("peak_hs_m")
    assert counted["damage_per_year"] == pytest.approx(damage(peaks).sum() / 20)
    density = stats.gumbel_r(3.74975, 0.4846).pdf
    mean, _ = integrate.quad(lambda h: damage(h) * density(h), 4, 20, points=[5, 6])
    assert gumbel["damage_per_year"] == pytest.approx(1.8 * mean, rel=1e-4)


@pytest.mark.parametrize(
    "content",
    [
        b"4.5,0\n6,1200\n",
        b"6 1200\n\n4.5   0",
        '\ufeffCost,Hs (cm),,\r\n$0,450,,\r\n"$1,200",600,,\r\n,,,\r\n'.encode(),
        "Höhe;Schaden\n4,5;0 €\n6;1.200 €\n".encode("cp1252"),
        "# quay\ncase\tHeight in m\tdamage\na\t4.5\t0\nb\t6\t1.2e3\n".encode("utf-16"),
    ],
)
def test_damage_tables_as_people_save_them(tmp_path, content):
    (path := tmp_path / "damage.csv").write_bytes(content)
    curve = read_damage(path)
    assert (curve.heights_m.tolist(), curve.damages.tolist()) == ([4.5, 6], [0, 1200])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "at least two rows"),
        ("hs,damage\n4,0\n5,lots\n", "line 3 has 'lots'"),
        ("4,0\n5,1,000\n", "line 2 has 3 cells"),
        ("4;0\n5;1.000\n", "decimal marks"),
        ("4,0\n4,1\n", "comes twice"),
        ("400,0\n500,1\n", "not credible"),
        ("4,0\n5,-1\n", "not negative"),
        ("a,b,c\n4,0,1\n5,1,1\n", "which columns"),
    ],
)
def test_a_bad_damage_table_is_named_with_its_fault(tmp_path, text, message):
    (path := tmp_path / "damage.csv").write_text(text)
    with pytest.raises(WavedbError, match=message):
        read_damage(path)


@pytest.mark.parametrize(
    ("options", "code", "message"),
    [
        ("-s KODIAK", 0, "has no durations"),
        ("-s KODIAK --longer-than 3 --higher-than 7", 1, "no storm has a duration"),
        ("-s NAGSHEAD --threshold 4", 0, "durations stay as listed"),
        ("-s NAGSHEAD --threshold 9", 1, "the highest is"),
        ("-s NAGSHEAD --longer-than 3", 2, "needs both"),
        ("-s NAGSHEAD --damage absent.csv", 1, "cannot read"),
    ],
)
def test_what_cannot_be_answered_is_said(demo_db, options, code, message):
    outcome = run(demo_db, "durations", *options.split())
    assert (outcome.exit_code, message in outcome.stderr) == (code, True), outcome.stderr


def test_44008_at_five_metres(buoys):
    table = buoys.durations("44008", threshold=5, keep_flagged=True).table
    (row,) = table.where(threshold_m=5)
    assert (row["n_storms"], row["duration_max_h"]) == (441, 119)
    assert round(row["duration_mean_h"], 2) == 11.72
    assert len(table) >= 3
    assert all(2 <= rate <= 20 for rate in table.column("events_per_year"))


def test_the_two_storms_of_october_1956(shared, warehouse):
    warehouse.ingest([shared / "reference" / "nagshead_1956_10.csv"], station="N")
    storms = warehouse.durations("N", threshold=3.5).tables["storms"]
    found = [(s["duration_h"], f"{s['peak_utc']:%d %H}", round(s["peak_hs_m"], 2)) for s in storms]
    assert found == [(3, "27 03", 4.62), (9, "28 00", 4.06)]
    assert storms.column("peak_tp_s")[0] == 11
