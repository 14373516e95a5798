import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats
from support import broken_record, put, run

import wavedb
from wavedb.command.result import drawn
from wavedb.output.figures.marks import limits

YEARS = {"start": 1995, "end": 2000}
NAME = '$x^$ "O\'Neil" <b> Ωμέγα Берег 波浪'


def figure_of(result):
    with drawn(result) as figure:
        return figure


def line(axes, label):
    (found,) = (one for one in axes.lines if one.get_label() == label)
    return found.get_xydata()


def points(table, *columns):
    return np.array(table.select(*columns).rows, dtype=float)


def band_at(axes, x):
    corners = np.concatenate([path.vertices for path in axes.collections[0].get_paths()])
    heights = corners[np.isclose(corners[:, 0], x), 1]
    return heights.min(), heights.max()


def words(axes):
    return " ".join(text.get_text() for text in axes.texts).replace("\n", " ")


@pytest.fixture
def pair(warehouse):
    """Spring only. B is 0.2 m plus half of A."""
    hours, heights = broken_record(1)
    put(warehouse, hours, hs_m=heights)
    put(warehouse, hours, station="B", hs_m=0.2 + heights / 2)
    return warehouse


def test_return_levels_follow_the_fit_with_the_band_and_the_points(demo):
    result = demo.extremes("KODIAK", distribution="gumbel", interval="delta")
    (axes,), (fit,) = figure_of(result).axes, result.tables["fit"]
    periods, levels = line(axes, "Fitted level").T
    expected = stats.gumbel_r.isf(1 / (3.9 * periods), fit["location"], fit["scale"])
    assert len(periods) > 20
    assert levels == pytest.approx(expected)
    for row in result:
        assert band_at(axes, row["return_period_yr"]) == pytest.approx((row["lower"], row["upper"]))
    assert line(axes, "Observed").max(axis=0) == pytest.approx([79 / 3.9, 11.7])
    assert line(axes, "Twice the record")[0, 0] == 40
    assert (axes.get_xscale(), axes.get_ylabel()) == ("log", "Hs (m)")


def test_a_plot_saves_no_second_fit(pair):
    figure_of(
        pair.extremes("A", threshold=2, distribution="exponential", interval="none", save=True)
    )
    assert pair.sql("select count(*) from fits").fetchall() == [(1,)]


def test_a_group_with_no_level_says_why(demo):
    result = demo.extremes("KODIAK", by="season", distribution="gumbel", interval="none")
    winter, _, summer, _ = figure_of(result).axes
    own = points(result.table.where(group_name="DJF"), "return_period_yr", "level")
    assert line(winter, "Levels in the table") == pytest.approx(own)
    assert not summer.lines
    assert words(summer).startswith("No fit")


def test_probability_and_quantile_plots(demo):
    result = demo.extremes("KODIAK", distribution="gumbel", interval="none", show="fit")
    (fit,), (left, right) = result, figure_of(result).axes
    model = stats.gumbel_r(fit["location"], fit["scale"])
    (observed, fitted), (quantiles, peaks) = line(left, "Observed").T, line(right, "Observed").T
    assert sorted(observed) == pytest.approx(np.arange(1, 79) / 79)
    assert fitted == pytest.approx(model.cdf(peaks))
    assert quantiles == pytest.approx(model.ppf(observed))


def test_models_stand_at_their_levels_and_counts_add_up(demo):
    result = demo.extremes("KODIAK", method="goda", interval="none", show="compare")
    marks = figure_of(result).axes[0].lines[:-1]
    assert [mark.get_xdata()[0] for mark in marks] == result.table.column("level")
    assert [mark.get_marker() == "X" for mark in marks] == result.table.column("is_rejected")
    for show, total in (("counts", 78), ("poisson", 20)):
        result.show = show
        assert sum(bar.get_height() for bar in figure_of(result).axes[0].patches) == total


def test_a_missing_upper_limit_is_marked():
    axes = Figure().subplots()
    limits(axes, np.array([1.0, 2, 3]), np.array([4.0, 5, 6]), np.array([7, 8, np.nan]), "band")
    assert band_at(axes, 2) == (5, 8)
    assert line(axes, "No upper limit")[:, 0].tolist() == [3]


def test_thresholds_mark_the_automatic_choice_outside_those_asked(demo):
    result = demo.thresholds("KODIAK", thresholds="6.5,7,30")
    excess, _, _, level = figure_of(result).axes
    peaks = np.array(demo.storms("KODIAK", threshold=7).table.column("peak_hs_m"))
    assert line(excess, "Generalised Pareto estimate")[1] == pytest.approx([7, peaks.mean() - 7])
    assert band_at(level, 7) == pytest.approx(points(result.table, "lower", "upper")[1])
    assert line(level, "Automatic choice, 6 m")[0, 0] == 6
    assert level.get_ylabel() == "100-year level (m)"


def test_idf_curves_and_parameters(demo):
    result = demo.idf("SYNTHETIC", resamples=100, **YEARS)
    (axes,), longest = figure_of(result).axes, result.table.where(return_period_yr=100)
    assert line(axes, "100 yr") == pytest.approx(points(longest, "duration_h", "hs_m"))
    assert band_at(axes, 1) == pytest.approx(points(longest, "lower_m", "upper_m")[0])
    result.show = "parameters"
    _, scale = figure_of(result).axes
    for label, column in (("Fitted at each duration", "scale"), ("Smoothed", "scale_smoothed")):
        assert line(scale, label) == pytest.approx(points(result.table, "duration_h", column))
    assert (scale.get_xlabel(), scale.get_ylabel()) == ("Duration (h)", "Scale (m)")


def test_duration_against_peak_has_the_least_squares_line(demo):
    (axes,) = figure_of(demo.durations("NAGSHEAD")).axes
    storms, (ends, fitted) = line(axes, "Storm"), line(axes, "Least squares").T
    assert len(storms) == 36
    assert fitted == pytest.approx(np.polyval(np.polyfit(*storms.T, 1), ends))
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Peak Hs (m)", "Duration (h)")


def test_unobserved_months_are_not_drawn_as_zero(pair):
    result = pair.windows("A", max_hs=2)
    top, bottom = figure_of(result).axes
    shares, waits = points(result.table, "workability_pct", "wait_mean_h")[:12].T
    assert [bar.get_height() for bar in top.containers[1]] == pytest.approx(shares, nan_ok=True)
    assert line(bottom, "Mean wait")[:, 1] == pytest.approx(waits, nan_ok=True)
    assert words(top).count("no data") == np.isnan(shares).sum() > 5


def test_distribution_from_a_mean_is_the_given_weibull(demo):
    result = demo.distribution(mean=3, h_min=0.2, scale=0.9, shape=1.5, unit="ft")
    (axes,) = figure_of(result).axes
    percents, heights = line(axes, "Weibull model").T
    assert heights == pytest.approx(3 * stats.weibull_min.isf(percents / 100, 1.5, 0.2, 0.9))
    assert axes.get_ylabel() == "Hs (ft)"


def test_monthly_and_wind_levels_are_those_of_the_tables(demo):
    result = demo.monthly_extremes("SYNTHETIC", **YEARS)
    drawn_heights = line(figure_of(result).axes[0], "10 yr")[:, 1]
    assert drawn_heights.tolist() == result.table.where(return_period_yr=10).column("hs_m")
    result = demo.wind_extremes("SYNTHETIC", durations="1,6", interval="delta", drag=True, **YEARS)
    (axes,), longest = figure_of(result).axes, result.table.where(return_period_yr=100)
    assert line(axes, "100 yr") == pytest.approx(points(longest, "duration_h", "level"))
    assert axes.get_ylabel() == "Wind-stress factor (m/s)"


def test_a_given_wind_grows_to_the_fetch_limited_sea(demo):
    heights, _ = figure_of(demo.wind_waves(wind=20, adjusted=True, fetch=50)).axes
    limited = 1.6e-3 * 20 * (50_000 / 9.81) ** 0.5
    assert line(heights, "Growth")[-1, 1] == pytest.approx(limited, rel=1e-3)
    assert line(heights, "In the table")[0, 1] == pytest.approx(limited, rel=1e-3)


def test_many_pairs_become_a_density_that_counts_them_all(pair, tmp_path):
    result = pair.attenuation(outer="A", inner="B")
    axes = figure_of(result).axes[0]
    assert axes.collections[0].get_array().sum() == len(result.tables["pairs"]) > 1500
    outer, inner = line(axes, "Inner = 0.200 + 0.500 × outer").T
    assert inner == pytest.approx(0.2 + outer / 2)
    assert axes.get_xlabel() == "Outer Hs at A (m)"
    assert result.plot(tmp_path / "pairs.svg")[0].stat().st_size < 200_000


def test_site_levels_have_a_panel_for_each_sector(demo):
    site = {"depth": 8, "by": "sector", "sectors": 4, "shore_normal": 90}
    result = demo.nearshore("SYNTHETIC", distribution="exponential", interval="none", **site)
    panels = {axes.get_title("left") or axes.get_title(): axes for axes in figure_of(result).axes}
    assert list(panels) == ["N", "E", "S", "W"]
    east = result.table.where(group_name="E")
    assert line(panels["E"], "At the site")[:, 1].tolist() == east.column("level")
    assert line(panels["E"], "Hmax at the site")[:, 1].tolist() == east.column("hmax_m")
    assert panels["W"].texts


def test_site_levels_stop_at_the_breaking_limit(demo):
    result = demo.nearshore(
        "KODIAK", attenuation=0.5, breaking_depth=6, breaking_ratio=0.78, interval="none"
    )
    (axes,) = figure_of(result).axes
    offshore = line(axes, "Offshore")[:, 1]
    assert line(axes, "At the site")[:, 1] == pytest.approx(np.minimum(offshore / 2, 4.68))
    assert line(axes, "Waves break at 4.68 m")[0, 1] == pytest.approx(4.68)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("ending", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_the_command_line_draws_a_station_of_any_name(db, tmp_path, ending, start):
    with wavedb.connect(db) as warehouse:
        hours, heights = broken_record(1)
        put(warehouse, hours, hs_m=heights)
        warehouse.stations_set("A", name=NAME)
    path = tmp_path / f"figure.{ending}"
    outcome = run(db, "windows", "--station", "A", "--max-hs", 2, "--plot", path)
    assert outcome.exit_code == 0, outcome.stderr
    assert path.read_bytes().startswith(start)
    if ending == "svg":
        assert "$x^$" in path.read_text(encoding="utf-8")
