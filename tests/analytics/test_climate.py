"""Scatter tables, histograms and roses against pandas, which bins whole tenths."""

import numpy as np
import pandas as pd
import pytest
from support import NAN, at, broken_record, put, rows, run, wavy

import wavedb
from wavedb.errors import NotEnoughData, UsageError

SEASON_OF = ["DJF"] * 2 + ["MAM"] * 3 + ["JJA"] * 3 + ["SON"] * 3 + ["DJF"]
DAYS = {
    "all": 365.25,
    "DJF": 90.25,
    "MAM": 92,
    "Jan": 31,
    "Feb": 28.25,
    "Mar": 31,
    "Apr": 30,
    "May": 31,
}
GRAINS = ["all", "month", "season"]


@pytest.fixture(scope="module", params=[1, 2])
def sea(request, tmp_path_factory):
    """A warehouse with a broken record, and that record with its weights."""
    hours, heights = broken_record(request.param, days=90)
    rng, count = np.random.default_rng(request.param), len(hours)

    def patchy(values):
        return np.where(rng.random(count) < 0.05, NAN, values)

    with wavedb.connect(tmp_path_factory.mktemp("sea") / "sea.duckdb") as opened:
        put(
            opened,
            hours,
            hs_m=heights,
            tp_s=patchy(rng.uniform(7, 15, count).round(1)),
            wave_dir_deg=patchy(rng.integers(0, 360, count)),
            wind_speed_ms=patchy(np.abs(9 * np.sin(hours / 9) + rng.normal(0, 1, count)).round(1)),
            wind_dir_deg=patchy(rng.integers(0, 360, count)),
        )
        yield opened, opened.sql("select * from observations order by time_utc").df()


def pooled(frame, by):
    times = frame.time_utc.dt
    names = {"month": times.strftime("%b"), "season": times.month.map(lambda m: SEASON_OF[m - 1])}
    return frame.assign(period=names.get(by, "all"))


def tenths(values):
    return (values * 10).round().astype(int)


def assert_shares(found, frame, keys, weight):
    """`found` and `frame` both have the key columns."""
    expected = frame.groupby(["period", *keys])[weight].agg(["size", "sum"])
    share = expected["sum"] / expected["sum"].groupby("period").transform("sum")
    found = found[found.n > 0].set_index(["period", *keys]).sort_index()
    assert found.n.to_dict() == expected["size"].to_dict()
    np.testing.assert_allclose(found.time_pct, 100 * share)
    days = share.index.get_level_values("period").map(DAYS)
    np.testing.assert_allclose(found.per_year_h, 24 * share * days)


@pytest.mark.parametrize("by", GRAINS)
def test_scatter_by_period_puts_values_on_an_edge_in_the_bin_above(sea, by):
    warehouse, frame = sea
    frame = pooled(frame.dropna(subset=["hs_m", "tp_s"]), by)
    frame = frame.assign(row=tenths(frame.hs_m), place=tenths(frame.tp_s) // 7 * 7)
    found = warehouse.scatter(hs_width=0.1, period_width=0.7, by=by).df()
    found = found.assign(row=tenths(found.hs_from_m), place=tenths(found.tp_from_s))
    assert_shares(found, frame, ["row", "place"], "wave_weight_s")


def test_scatter_by_direction_centres_a_sector_on_north(sea):
    warehouse, frame = sea
    frame = pooled(frame.dropna(subset=["hs_m", "wave_dir_deg"]), "all")
    frame = frame.assign(
        row=tenths(frame.hs_m) // 5 * 5, edge=((frame.wave_dir_deg + 5) // 10 * 10 - 5) % 360
    )
    found = warehouse.scatter(against="direction", sectors=36).df()
    found = found.assign(row=tenths(found.hs_from_m), edge=found.dir_from_deg)
    assert_shares(found, frame, ["row", "edge"], "wave_weight_s")


def test_the_scatter_page_has_totals_and_keeps_empty_bins(warehouse):
    put(warehouse, hs_m=[1.0, 1.2, 1.5, 1.4], tp_s=[6, 6.5, 8, 8.9])
    assert warehouse.scatter(values="count").page[1].table.rows == [
        ("1-1.5", 2, None, 1, 3),
        ("1.5-2", None, None, 1, 1),
        ("Total", 2, None, 2, 4),
    ]


@pytest.mark.parametrize("by", GRAINS)
@pytest.mark.parametrize(
    ("variable", "column", "weight"),
    [
        ("hs", "hs_m", "wave_weight_s"),
        ("tp", "tp_s", "wave_weight_s"),
        ("wind", "wind_speed_ms", "wind_weight_s"),
    ],
)
def test_histogram_and_exceedance(sea, by, variable, column, weight):
    warehouse, frame = sea
    frame = pooled(frame.dropna(subset=[column, weight]), by)
    frame = frame.assign(edge=tenths(frame[column]) // 3 * 3)
    found = warehouse.histogram(variable=variable, bin_width=0.3, by=by).df()
    found = found.assign(edge=tenths(found.bin_from))
    assert_shares(found, frame, ["edge"], weight)
    for period, bins in found.groupby("period"):
        own = frame[frame.period == period]
        assert list(bins.edge) == list(range(own.edge.min(), own.edge.max() + 1, 3))
        above = [100 * np.average(own.edge >= edge, weights=own[weight]) for edge in bins.edge]
        np.testing.assert_allclose(bins.exceedance_pct, above)


def test_standard_bins_are_a_fifth_of_a_deviation_about_each_months_mean(sea):
    warehouse, frame = sea
    frame = pooled(frame.dropna(subset="hs_m"), "month")
    for period, bins in warehouse.histogram(bins="std", by="month").df().groupby("period"):
        own = frame[frame.period == period]
        mean = np.average(own.hs_m, weights=own.wave_weight_s)
        std = np.average((own.hs_m - mean) ** 2, weights=own.wave_weight_s) ** 0.5
        places = np.round((own.hs_m - mean) / (0.2 * std))
        edges = mean + 0.2 * std * (np.arange(places.min(), places.max() + 2) - 0.5)
        np.testing.assert_allclose(bins.bin_from, edges[:-1], atol=1e-8)
        assert list(bins.n) == list(np.histogram(own.hs_m, edges)[0])


def test_values_that_never_vary_have_one_standard_bin(warehouse):
    put(warehouse, hs_m=[1.1] * 3)
    assert warehouse.histogram(bins="std").table.column("n") == [3]


def test_a_rounded_period_stays_in_the_bin_of_its_band(warehouse):
    put(warehouse, hs_m=wavy(4), tp_s=[14.29, 14.3, 12.5, 11.11])
    found = warehouse.histogram(variable="frequency").table
    assert found.select("bin_from", "n").rows == [(0.065, 2), (0.075, 1), (0.085, 1)]


@pytest.mark.parametrize("by", GRAINS)
def test_wind_rose_counts_calms_apart(sea, by):
    warehouse, frame = sea
    is_calm = frame.wind_speed_ms < 0.5
    frame = frame[is_calm | (frame.wind_speed_ms + frame.wind_dir_deg).notna()]
    frame = pooled(frame, by).assign(
        dir_deg=((frame.wind_dir_deg + 11.25) // 22.5 % 16 * 22.5).mask(is_calm, -1),
        edge=(tenths(frame.wind_speed_ms) // 20 * 20).clip(5, 60).mask(is_calm, 0),
    )
    found = warehouse.rose(variable="wind", bin_width=2, classes=4, by=by).df()
    assert set(found.groupby("period").size()) == {16 * 4 + 1}
    found = found.assign(dir_deg=found.dir_deg.fillna(-1), edge=tenths(found.class_from))
    assert_shares(found, frame, ["dir_deg", "edge"], "wind_weight_s")


def test_calms_of_a_month_without_directions_do_not_swell_the_rose(warehouse):
    put(
        warehouse,
        [0, 1, 2, 3, 800, 801, 802, 803],
        wind_speed_ms=[0, 3, 3.5, 3, 0, 0.2, 3, 4],
        wind_dir_deg=[NAN, 359, 1, 90, NAN, NAN, NAN, NAN],
    )
    result = warehouse.rose(variable="wind")
    shares = {row["sector"]: row["time_pct"] for row in result if row["n"]}
    assert shares == {"N": 50, "E": 25, "calm": 25}
    assert any("only 50% of the observed time" in text for text in result.warnings)


@pytest.mark.parametrize("words", [["rose"], ["scatter", "--against", "direction"]])
def test_heights_without_direction_say_so(db, words):
    with wavedb.connect(db) as warehouse:
        put(warehouse, hs_m=[0, 0.3, 0.4])
    outcome = run(db, *words)
    assert outcome.exit_code == 1
    assert "station A has no wave directions" in outcome.stderr


def test_missing_seasons_are_named(warehouse):
    put(warehouse, hs_m=wavy(9))
    assert "not a typical year" in warehouse.histogram().warnings[0]
    assert warehouse.histogram(by="season").warnings == [
        "there are no wave heights in MAM, JJA, SON"
    ]


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("scatter", {"hs_width": 0}),
        ("scatter", {"sectors": 3}),
        ("histogram", {"bin_width": NAN}),
        ("histogram", {"bins": "std", "bin_width": 1}),
        ("rose", {"calm": 2}),
        ("series", {"variables": "hs,height"}),
        ("series", {"variables": "hs", "spectrum": "2001"}),
    ],
)
def test_bad_options_are_named(sea, name, options):
    with pytest.raises(UsageError, match=f"(?<!-){next(iter(options))}[`=]"):
        getattr(sea[0], name)(**options)


def test_series_gives_every_record_but_a_short_page(sea):
    warehouse, frame = sea
    result = warehouse.series(variables="tp,wind")
    expected = frame[["time_utc", "tp_s", "wind_speed_ms"]].dropna(thresh=2)
    pd.testing.assert_frame_equal(result.df().iloc[:, 1:], expected.reset_index(drop=True))
    assert len(repr(result).splitlines()) < 50


def test_failed_values_come_back_on_request(db):
    with wavedb.connect(db) as warehouse:
        put(warehouse, hs_m=[1, 1.2, 1.1], failed={"hs_m": [False, True, False]})
    assert [row["hs_m"] for row in rows(db, "series")] == [1, 1.1]
    assert [row["hs_m"] for row in rows(db, "series", "--keep-flagged")] == [1, 1.2, 1.1]
    assert sum(row["n"] for row in rows(db, "histogram", "--keep-flagged")) == 3


def test_a_spectrum_is_chosen_by_time_or_height(warehouse, tmp_path):
    path = tmp_path / "46042w2001.txt"
    path.write_text(
        "YYYY MM DD hh .100 .110 .120\n"
        "2001 01 01 00 1.00 4.00 2.00\n2001 01 01 01 2.00 6.00 1.00\n2001 01 02 00 3.00 7.00 2.00\n"
    )
    warehouse.ingest(path)

    def densities(when):
        return warehouse.series(spectrum=when).table.column("density_m2_hz")

    assert densities("2001-01-01 00:00") == [1, 4, 2]
    assert densities("2001-01-01") == [2, 6, 1]
    assert densities("highest") == [3, 7, 2]
    near = warehouse.series(spectrum="2001-01-01 01:40")
    assert near.table.column("time_utc")[0] == at(1)
    assert "nearest" in near.warnings[0]
    with pytest.raises(NotEnoughData, match="nearest is at 2001-01-02 00:00"):
        densities("2001-02")


def test_the_coverage_calendar_has_a_row_a_year(warehouse):
    put(warehouse, [*range(372), *range(1416, 1416 + 186)], hs_m=wavy(558))
    assert warehouse.summarize(show="coverage").page[1].table.rows == [
        (2001, 50, 0, 25, *[None] * 9)
    ]
