import numpy as np
import pytest
from scipy import signal, stats
from support import NAN, at, broken_record, put, rows, run

from wavedb.errors import NotEnoughData

TICKS_H = 6


def whole(warehouse, station="A", **options):
    return list(warehouse.windows(station, **options))[-1]


def test_the_limit_is_workable_and_waits_run_to_the_next_window(warehouse):
    put(warehouse, hs_m=[1.7, 1.6, 1.8, 1.6, 1.8, 1.7, 1.6, 1.5])
    row = whole(warehouse, max_hs=1.7, duration=2)
    assert row["below_limits_pct"] == 75
    assert row["workability_pct"] == pytest.approx(100 * 3 / 7)
    assert row["wait_mean_h"] == pytest.approx((4 + 3 + 2 + 1) / 7)
    assert (row["n_spells"], row["n_spells_cut"], row["spell_max_h"]) == (3, 2, 3)


def test_a_job_that_never_fits_has_no_percentile_and_a_lower_bound(warehouse):
    put(warehouse, hs_m=[2.0, 2.1, 2.2] * 4)
    result = warehouse.windows(max_hs=1, duration=2)
    row = list(result)[-1]
    assert (row["wait_p10_h"], row["wait_mean_h"], row["censored_pct"]) == (None, 10, 100)
    assert row["wait_mean_is_lower_bound"]
    assert "never fits" in " ".join(result.warnings)


def test_a_broken_limit_ends_a_spell_though_another_variable_is_missing(warehouse):
    wind = [12, 5, 6, NAN, 5, 6, 12, 5, 6, NAN, 12]
    put(warehouse, hs_m=[1, 1.1, 1, 1.6, 1, 1.1, 1, 1.1, 1, 1.1, 1], wind_speed_ms=wind)
    result = warehouse.windows(max_hs=1.5, max_wind=10, show="spells")
    assert result.table.select("start_utc", "length_h", "touches_gap").rows == [
        (at(1), 2, False),
        (at(4), 2, False),
        (at(7), 2, True),
    ]
    assert "anemometer height is unknown" in result.warnings[0]


def states(records, name, step, limit, max_gap, size):
    """For each 10 minutes: 0 within the limit, 1 over it, NaN unknown."""
    valid = [row for row in records if row[name] is not None]
    found = np.full(size, NAN)
    for row, following in zip(valid, [*valid[1:], None], strict=True):
        held = row[step] // 600
        if following and following["tick"] - row["tick"] <= max(1.5 * held, max_gap * TICKS_H):
            held = following["tick"] - row["tick"]
        found[row["tick"] : row["tick"] + held] = row[name] > limit
    return found


def survival(lifetimes):
    """The restricted mean and three percentiles, from pairs of hours and whether they ended."""
    hours, ended = np.array(lifetimes).T
    curve = stats.ecdf(stats.CensoredData.right_censored(hours, ended == 0)).sf
    times, left = curve.quantiles, curve.probabilities
    percentiles = [next(iter(times[left <= share + 1e-9]), None) for share in (0.9, 0.5, 0.1)]
    return [times[0] + left[:-1] @ np.diff(times), *percentiles]


@pytest.mark.parametrize(("seed", "duration", "max_gap"), [(1, 6, 0), (2, 12, 3), (3, 2.5, 0)])
def test_against_a_loop_and_scipy(warehouse, seed, duration, max_gap):
    rng = np.random.default_rng(seed)
    hours, heights = broken_record(seed, days=50)
    periods = np.where(rng.random(len(hours)) < 0.01, NAN, (8 + np.sin(hours / 9)).round(2))
    put(warehouse, hours, hs_m=heights, tp_s=periods)
    often = np.arange(hours[-1] * TICKS_H) / TICKS_H
    often = often[rng.random(len(often)) > 0.002]
    put(warehouse, often, name="wind", wind_speed_ms=(8 + 3 * np.sin(often / 7)).round(2))
    found = warehouse.sql("select * from observations order by time_utc")
    records = [r | {"tick": round((r["time_utc"] - at(0)).total_seconds() / 600)} for r in found]
    size, job = records[-1]["tick"] + 200, int(duration * TICKS_H)
    waves = [row for row in records if row["hs_m"] is not None]
    state = (
        states(waves, "hs_m", "wave_step_s", 2.3, max_gap, size)
        + states(waves, "tp_s", "wave_step_s", 8.9, max_gap, size)
        + states(records, "wind_speed_ms", "wind_step_s", 10.5, max_gap, size)
    )
    worst = np.lib.stride_tricks.sliding_window_view(state, job).max(axis=1)
    options = {"max_hs": 2.3, "max_tp": 8.9, "max_wind": 10.5, "max_gap": max_gap}
    for row in warehouse.windows(duration=duration, **options):
        calm, waits, spells = [], [], []
        for record in waves:
            start = now = record["tick"]
            if row["month"] not in (None, record["time_utc"].month) or np.isnan(state[start]):
                continue
            copies = record["wave_weight_s"] // 600
            calm += [state[start] == 0] * copies
            while worst[now] > 0:
                now += 1
            lasted = now - start - (worst[now] != 0)
            waits += [(lasted / TICKS_H, worst[now] == 0)] * copies * int(lasted >= 0)
        for start in np.flatnonzero((state[:-1] > 0) & (state[1:] == 0)) + 1:
            length = np.argmax(state[start:] != 0)
            ended = state[start + length] > 0
            if row["month"] in (None, at(start / TICKS_H).month):
                spells.append((length / TICKS_H - (not ended) / 3600, ended))
        if not waits:
            assert row["workability_pct"] is None
            continue
        assert row["below_limits_pct"] == pytest.approx(100 * np.mean(calm))
        assert row["workability_pct"] == pytest.approx(100 * waits.count((0, True)) / len(waits))
        assert row["unknown_starts_pct"] == pytest.approx(100 - 100 * len(waits) / len(calm))
        assert row["censored_pct"] == pytest.approx(100 * np.mean([not end for _, end in waits]))
        ours = [row[f"wait_{name}_h"] for name in ("mean", "p10", "p50", "p90")]
        assert ours == pytest.approx(survival(waits))
        if spells:
            ours = [row["spell_mean_h"], row["spell_median_h"]]
            assert ours == pytest.approx(survival(spells)[::2])


def test_outages_leave_the_results_about_unchanged(warehouse):
    rng = np.random.default_rng(0)
    count = 12 * 8766
    noise = signal.lfilter([0.2], [1, -0.9], rng.normal(size=(2, count)))
    heights, wind = np.exp(0.3 + 0.5 * noise[0]).round(2), np.exp(2 + 0.4 * noise[1]).round(2)
    put(warehouse, hs_m=heights, wind_speed_ms=wind)
    kept = np.convolve(rng.random(count) < 0.01, np.ones(5), "same") == 0
    patchy = np.where(np.arange(count) // 1000 % 5 == 0, NAN, wind)
    put(
        warehouse, np.flatnonzero(kept), station="B", hs_m=heights[kept], wind_speed_ms=patchy[kept]
    )
    options = {"max_hs": 1.7, "max_wind": 9.5, "duration": 18}
    complete, punched = (whole(warehouse, station, **options) for station in "AB")
    assert punched["unknown_starts_pct"] > 10
    assert punched["n_spells"] < 0.9 * complete["n_spells"]
    assert complete["spells_per_year"] == pytest.approx(complete["n_spells"] / 12, rel=0.001)
    for name in ("below_limits_pct", "workability_pct", "spells_per_year", "windows_per_year"):
        assert punched[name] == pytest.approx(complete[name], rel=0.05), name
    for name in ("wait_mean_h", "wait_p90_h", "spell_mean_h"):
        assert punched[name] == pytest.approx(complete[name], rel=0.1), name


def test_a_limit_on_what_was_never_measured_is_refused(warehouse):
    put(warehouse, hs_m=[1, 1.1, 1.2])
    with pytest.raises(NotEnoughData, match="leave out a limit"):
        warehouse.windows(max_tp=8)


def test_the_command_gives_twelve_months_and_all(demo_db):
    found = rows(demo_db, "windows", "--station", "synthetic", "--max-hs", 1.5)
    assert [row["month"] for row in found] == [*range(1, 13), None]
    assert found[-1]["n"] == sum(row["n"] for row in found[:-1])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ((), "at least one limit"),
        (("--max-hs", "nan"), "--max-hs must"),
        (("--max-hs", 1, "--duration", 0), "--durations must"),
    ],
)
def test_bad_options_are_named(db, options, message):
    outcome = run(db, "windows", *options)
    assert outcome.exit_code != 0
    assert message in outcome.stderr
