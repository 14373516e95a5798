"""The default of `extremes`, on synthetic seas whose truth is known."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import START, all_warnings, column, put, run

import wavedb

YEAR_H, STEP_H = 8766, 3
# Storms a year from each side, and the scale of their exponential peaks above 2 m.
SIDES = {"W": (270, 14, 1.0), "S": (180, 6, 0.6)}


def sea(seed, years=30):
    """Three-hourly heights and directions. The west's storms come from October to March."""
    random = np.random.default_rng(seed)
    hours = np.arange(0, years * YEAR_H, STEP_H)
    months = (START + pd.to_timedelta(hours, "h")).month.to_numpy()
    heights, directions = random.uniform(0.6, 0.9, len(hours)), np.full(len(hours), 90.0)
    slots = random.permutation(np.arange(10, len(hours) - 10, 24))
    is_winter = (months[slots] > 9) | (months[slots] < 4)
    for (direction, rate, scale), own in zip(
        SIDES.values(), (slots[is_winter], slots[~is_winter]), strict=True
    ):
        for slot in own[: rate * years]:
            near = slice(slot - 4, slot + 5)
            heights[near] = (2 + random.exponential(scale)) * np.hanning(13)[2:-2]
            directions[near] = direction
    return hours, heights.round(2), directions


def true_level(side, period):
    _, rate, scale = SIDES[side]
    return 2 + scale * np.log(rate * period)


@pytest.fixture(scope="module")
def seas(tmp_path_factory):
    """A has directions in its last half only. CUT lost most of its winters."""
    hours, heights, directions = sea(1)
    with wavedb.connect(tmp_path_factory.mktemp("seas") / "seas.duckdb") as warehouse:
        late = np.where(hours > 15 * YEAR_H, directions, np.nan)
        put(warehouse, hours, hs_m=heights, wave_dir_deg=late)
        kept = (hours // YEAR_H % 3 == 0) | (abs(hours % YEAR_H / YEAR_H - 0.5) < 0.25)
        put(warehouse, hours[kept], station="CUT", hs_m=heights[kept])
        yield warehouse


def test_the_default_is_bayes_by_name_and_any_named_model_is_by_likelihood(seas):
    default = seas.extremes("A")
    assert default.table == seas.extremes("A", method="bayes").table
    assert "prior knowledge" in repr(default)
    named = ({"distribution": "gpd"}, {"interval": "profile"}, {"sample": "storms"})
    likeliest = seas.extremes("A", method="mle").table
    assert all(seas.extremes("A", **options).table == likeliest for options in named)
    assert likeliest.column("default_level") == pytest.approx(default.table.column("level"))


def test_sql_gives_the_default_and_still_starts_from_mle(seas):
    (row,) = seas.extremes("A", threshold=4, exposure="observed", return_periods=100)
    query = """
        select return_level(fit(hs, 'gpd', method := 'bayes', threshold := 4, months := m), 100, ?),
            (fit(hs, 'gpd', threshold := 4)).method
        from (select list(peak) as hs, list(month(peak_utc)) as m from events('A', 'waves', 4, 48))
    """
    assert seas.sql(query, [row["events_per_year"]]).fetchall() == [
        (pytest.approx(row["level"]), "mle")
    ]


def test_lost_winters_are_corrected_for(seas):
    (row,) = seas.extremes("CUT", return_periods=1)
    (uncorrected,) = seas.extremes("CUT", return_periods=1, method="mle")
    assert row["level"] == pytest.approx(true_level("W", 1), abs=0.2)
    assert uncorrected["level"] < true_level("W", 1) - 0.4


def test_sectors_find_their_own_truth_and_stay_under_the_whole(seas):
    found = seas.extremes("A", by="sector", sectors=4, return_periods=[1, 50])
    overall = {
        row["return_period_yr"]: row["level"] for row in seas.extremes("A", return_periods=[1, 50])
    }
    for row in found:
        side, period = row["group_name"], row["return_period_yr"]
        if side == "N":
            assert (row["level"], row["reliability"]) == (None, "none")
            assert "no wave heights were observed" in row["reason"]
            continue
        assert row["lower"] < row["level"] <= row["overall_level"] == overall[period]
        if side in SIDES:
            assert row["lower"] < true_level(side, period) < row["upper"]
            assert row["upper"] < 1.5 * row["lower"] or period == 50
        else:
            assert row["level"] < 1.5
    (window,) = seas.extremes("A", directions="135-225", return_periods=50)
    (south,) = found.table.where(group_name="S", return_period_yr=50)
    assert window["level"] == pytest.approx(south["level"], rel=1e-3)


def test_months_find_their_own_truth_and_their_rates_add_up_to_the_whole(seas):
    for months, side in (("4-9", "S"), ("10-3", "W")):
        (row,) = seas.extremes("A", months=months, return_periods=1)
        assert row["level"] == pytest.approx(true_level(side, 1), rel=0.1)
    periods = seas.extremes("A", by="season", level=6.5).table.column("return_period_yr")
    (whole,) = seas.extremes("A", level=6.5)
    assert sum(1 / p for p in periods) == pytest.approx(1 / whole["return_period_yr"], rel=0.01)


@pytest.mark.parametrize(
    ("criteria", "stretch"), [("unadjusted", 1), ("norsok", 2), ("equal-risk", 4)]
)
def test_criteria_and_their_composite_period(seas, criteria, stretch):
    found = seas.extremes("A", by="season", criteria=criteria, return_periods=25).df()
    plain = seas.extremes("A", by="season", return_periods=25 * stretch).df().level
    cap = np.inf if criteria == "equal-risk" else found.overall_level
    assert found.level.tolist() == pytest.approx(np.minimum(plain, cap).tolist())
    own = found.get("group_return_period_yr", found.return_period_yr)
    assert found.composite_return_period_yr[0] == pytest.approx(1 / (1 / own).sum(), rel=1e-3)


def test_a_peak_cut_off_by_an_outage_raises_the_level(warehouse):
    hours, heights, _ = sea(2, years=8)
    top = heights.argmax()
    for station, after in (("seen", 3), ("cut", 0)):
        kept = np.ones(len(hours), bool)
        kept[top + 1 + after : top + 20] = False
        put(warehouse, hours[kept], station=station, hs_m=heights[kept])
    seen, cut = (warehouse.extremes(name, return_periods=100) for name in ("seen", "cut"))
    assert cut.table.column("level")[0] > seen.table.column("level")[0] + 0.1
    assert "lower bounds: 1 of" in repr(cut)
    assert "lower bounds" not in repr(seen)


def test_hurricanes_are_warned_of_and_the_level_passes_the_highest(warehouse):
    hours, heights, _ = sea(3, years=10)
    for year, peak in ((1, 9), (4, 10.5), (5, 12), (8, 13)):
        slot = int((year + 0.68) * YEAR_H / STEP_H)
        heights[slot - 7 : slot + 8] = peak * np.hanning(17)[1:-1]
    put(warehouse, hours, hs_m=heights)
    found = warehouse.extremes(return_periods=100, keep_flagged=True)
    assert "stand apart from the rest" in found.warnings[0]
    assert found.table.column("level")[0] > 13
    months = warehouse.extremes(by="month", return_periods=100, keep_flagged=True).df()
    assert months.group_name[months.level.idxmax()] == "Sep"


@pytest.mark.parametrize(
    ("days", "options", "reason"),
    [(92, [], "92 days were observed"), (800, ["--threshold", 5], "a level needs 10")],
)
def test_too_short_a_record_gets_only_the_reason(db, days, options, reason):
    hours, heights, _ = sea(1, years=3)
    with wavedb.connect(db) as warehouse:
        put(warehouse, hours[: 8 * days], hs_m=heights[: 8 * days])
    said = run(db, "extremes", *options, "--save")
    assert reason in said.stdout
    with wavedb.connect(db) as warehouse:
        saved = warehouse.sql("select distinct level, upper, reliability from return_levels")
        assert saved.fetchall() == [(None, None, "none")]
        assert set(warehouse.extremes(method="mle").table.column("level")) != {None}


def test_reliability_falls_with_the_period_and_is_saved(seas):
    seas.extremes("A", return_periods=[10, 500, 5000], save=True)
    grades = column(seas, "select reliability from return_levels order by return_period_yr")
    assert grades == ["good", "indicative", "none"]


def test_a_level_that_the_record_contradicts_says_so_and_names_the_default(seas):
    found = seas.extremes(
        "A", distribution="gpd", shape=-0.5, method="lmoments", return_periods=100
    )
    (row,) = found
    passed = sum(peak > row["level"] for peak in found.tables["sample"].column("peak"))
    assert stats.poisson.sf(passed - 1, 30 / 100) < 0.02
    assert row["reliability"] == "none"
    assert f"{passed} times in 30 years" in found.warnings[0]
    assert "design on the default, `wavedb extremes --station A`" in found.warnings[0]


def test_three_warnings_are_printed_and_the_rest_are_among_the_checks(seas):
    found = seas.extremes("CUT", sample="annual", interval="delta", min_coverage=70)
    every = all_warnings(found).splitlines()
    assert found.warnings[:2] == every[:2]
    assert found.warnings[2:] == [f"{every[2]} ({len(every) - 3} more in --show checks)"]


def test_compare_ranks_only_models_that_start_at_the_threshold(seas):
    default, *rivals = seas.extremes("A", show="compare")
    assert default["method"] == "bayes"
    assert {row["distribution"] for row in rivals} == {"gpd", "exponential", "weibull"}


def test_sea_states_are_moving_means_and_the_result_states_them(demo):
    query = "select time_utc, hs_m from observations where hs_m is not null order by time_utc"
    heights = demo.sql(query).df().set_index("time_utc").hs_m.asfreq("h")
    means = heights.rolling(3, center=True).mean()
    found = demo.extremes("synthetic", sea_state=3)
    peaks = found.df("sample").set_index("peak_utc").peak
    expected = means[peaks.index].dropna()
    assert len(expected) > 0.9 * len(peaks)
    assert peaks[expected.index].tolist() == pytest.approx(expected.tolist())
    assert peaks.max() == pytest.approx(means.max())
    assert set(found.table.column("sea_state_h")) == {3}
    assert set(demo.extremes("synthetic").table.column("sea_state_h")) == {1}


def test_a_record_that_is_too_coarse_is_told_so(warehouse, seas):
    hours, heights, _ = sea(1, years=8)
    days = len(hours) // 8
    put(warehouse, hours[: 8 * days : 8], hs_m=heights[: 8 * days].reshape(-1, 8).mean(axis=1))
    levels = warehouse.extremes()
    assert set(levels.table.column("reliability")) == {"none"}
    for result in (levels, warehouse.storms(threshold=2), warehouse.windows(max_hs=1)):
        assert any("24 h apart, too coarse" in text for text in result.warnings)
    assert "too coarse for a sea state of 1 h" in seas.extremes("A", sea_state=1).warnings[0]
    assert "coarse" not in all_warnings(seas.extremes("A"))


@pytest.mark.parametrize("study", ["annual", "monthly_extremes", "idf"])
def test_a_part_block_with_the_worst_storm_is_named_or_used(warehouse, study):
    hours, heights, _ = sea(4, years=12)
    slot = int(11.05 * YEAR_H / STEP_H)
    heights[slot - 7 : slot + 8] = 11 * np.hanning(17)[1:-1]
    put(warehouse, hours[: slot + 12], hs_m=heights[: slot + 12])

    def highest(**options):
        options |= {"return_periods": 10, "keep_flagged": True, "min_coverage": 70}
        if study == "annual":
            found = warehouse.extremes(sample="annual", distribution="gumbel", **options)
        else:
            found = getattr(warehouse, study)(**options)
        rows = found.table.where(period="Jan") if study == "monthly_extremes" else found.table
        return max(row.get("level") or row["hs_m"] for row in rows), all_warnings(found)

    (without, told), (with_parts, told_then) = highest(), highest(part_blocks=True)
    assert "left out for low coverage (11.00 m in 2012" in told
    assert "11.00 m in" not in told_then
    assert with_parts > 1.03 * without


@pytest.mark.parametrize("lacking", ["in winter", "in high seas"])
def test_directions_that_miss_the_storms_are_not_for_design(warehouse, lacking):
    hours, heights, directions = sea(5, years=12)
    is_winter = abs(hours % YEAR_H / YEAR_H - 0.5) > 0.2
    is_lacking = is_winter if lacking == "in winter" else heights > 3
    put(warehouse, hours, hs_m=heights, wave_dir_deg=np.where(is_lacking, np.nan, directions))
    found = warehouse.extremes(by="sector", return_periods=10)
    assert set(found.table.column("reliability")) == {"none"}
    assert any("design on the overall level" in text for text in found.warnings)


def test_a_record_of_the_daytime_alone_is_doubted(warehouse):
    hours, heights, _ = sea(5, years=12)
    put(warehouse, hours[hours % 24 < 13], hs_m=heights[hours % 24 < 13])
    found = warehouse.extremes(return_periods=2)
    assert found.table.column("reliability") == ["indicative"]
    assert "a typical month is only 6" in found.warnings[0]


def test_the_command_that_a_warning_names_gives_the_default_that_it_quotes(db):
    hours, heights, _ = sea(1, years=12)
    with wavedb.connect(db) as warehouse:
        put(warehouse, hours, hs_m=heights)
        chosen = {"start": "2002", "end": "2010-06", "sea_state": 9, "return_periods": 100}
        found = warehouse.extremes(distribution="gpd", shape=0.3, **chosen)
    words = found.warnings[0].split("`")[1].split()[1:]
    assert f"{found.table.column('default_level')[0]:.2f}" in run(db, *words).stdout


def test_a_run_imports_none_of_the_slow_libraries(demo_db):
    program = (
        "import sys, wavedb; wavedb.connect(sys.argv[1], read_only=True).extremes('synthetic');"
        "print(sorted({'matplotlib', 'scipy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", program, demo_db]).strip() == b"[]"
