"""With no options, the answers on every real station agree with one another and with the record."""

import pytest
from scipy import stats
from support import all_warnings, column

import wavedb

WITH_DIRECTIONS = ["44007", "44008", "46026"]
FILES = {
    "A": "tables/A.txt",
    "Ar": "contours/Ar.txt.gz",
    "B": "contours/B.txt.gz",
    "Br": "contours/Br.txt.gz",
    "C44131": "tables/C44131.CSV",
    "ERA5": "tables/ERA5_lon109.94_lat15.51_20000101_20101231.csv",
    "NORA3": "tables/NORA3_wind_wave_lon1.32_lat53.324_20000101_20001231.csv",
    "SYDDOW": "tables/SYDDOW 1-1-2014 to 1-2-2016.csv.zip",
    "TOWNSVILLE": "tables/townsville_2017-01-01t00_00-2017-12-31t23_30.csv",
}
LONG = [*WITH_DIRECTIONS, "A", "Ar", "B", "Br", "ERA5"]


@pytest.fixture(scope="module")
def real(corpus, tmp_path_factory):
    with wavedb.connect(tmp_path_factory.mktemp("real") / "real.duckdb") as warehouse:
        warehouse.ingest([corpus / "ndbc" / name for name in (*WITH_DIRECTIONS, "realtime")])
        for station, file in FILES.items():
            warehouse.ingest(corpus / file, station=station)
        yield warehouse


def level_100(real, station, **options):
    (row,) = real.extremes(station, return_periods=100, **options)
    return row["level"]


def test_every_station_gets_believable_levels_or_only_the_reason(real):
    long = []
    for station in column(real, "select station_id from stations"):
        found = real.extremes(station)
        assert len(found.warnings) <= 3
        rows = found.df()
        if rows.level.isna().all():
            assert set(rows.reliability) == {"none"}
            assert rows.reason.str.contains("a level needs a year").all()
            continue
        if rows.observed_years[0] < 2:
            assert rows.reliability.iloc[-1] == "none"
            assert "good" not in set(rows.reliability)
            continue
        long.append(station)
        highest, last = max(found.tables["sample"].column("peak")), rows.iloc[-1]
        assert rows.level.is_monotonic_increasing
        assert 0.9 * highest < last.level < 1.5 * highest
        assert last.lower < last.level < last.upper < 2 * last.level
        assert "none" not in set(rows.reliability)
    assert sorted(long) == LONG


@pytest.mark.parametrize("station", LONG)
def test_no_group_exceeds_the_whole_or_falls_far_below_its_own_record(real, station):
    overall = level_100(real, station)
    for by in ["season", "month", *["sector"] * (station in WITH_DIRECTIONS)]:
        found = real.extremes(station, by=by, return_periods=100)
        for row in found:
            peaks = found.tables["sample"].where(group_name=row["group_name"]).column("peak")
            passed = sum(peak > row["level"] for peak in peaks)
            assert row["lower"] < row["level"] <= overall
            assert row["upper"] > max(peaks) or max(peaks) > overall
            assert stats.poisson.sf(passed - 1, row["observed_years"] / 100) > 0.002
            assert 99 / len(found.table) < row["composite_return_period_yr"] < 100


def test_leaving_out_a_year_moves_the_level_at_a_hurricane_coast_under_half_as_far_as_by_mle(real):
    peaks = real.extremes("B").df("sample")
    query = (
        "select return_level(fit(?, 'gpd', method := ?, threshold := 3.85, months := ?), 100, 4)"
    )
    spreads = {}
    for method in ("bayes", "mle"):
        levels = []
        for year in set(peaks.peak_utc.dt.year):
            kept = peaks[peaks.peak_utc.dt.year != year]
            months = kept.peak_utc.dt.month.tolist() if method == "bayes" else None
            levels += real.sql(query, [kept.peak.tolist(), method, months]).fetchall()[0]
        spreads[method] = max(levels) - min(levels)
    assert spreads["bayes"] < spreads["mle"] / 2


@pytest.mark.parametrize("station", LONG)
def test_other_methods_agree_with_the_default_or_say_which_to_design_on(real, station):
    default = level_100(real, station)
    for found in (
        real.extremes(station, method="mle", return_periods=100),
        real.extremes(station, sample="annual", distribution="gumbel", return_periods=100),
        real.idf(station, durations=1, return_periods=100, resamples=20),
        real.durations(station, show="levels", return_periods=100),
    ):
        rows = [row for row in found if row.get("variable") != "duration"]
        differs = any(abs((row.get("level") or row["hs_m"]) / default - 1) > 0.1 for row in rows)
        assert len(found.warnings) <= 3
        assert not differs or any("design on the default" in text for text in found.warnings)


def test_the_hurricanes_of_one_coast_are_not_lost(real):
    assert "stand apart from the rest" in all_warnings(real.extremes("B"))
    assert "8.36 m in 2004-09" in real.monthly_extremes("B").warnings[0]
    parts = real.monthly_extremes("B", part_blocks=True, return_periods=10)
    assert parts.table.where(period="Sep").column("hs_m")[0] > 6.5


def test_three_hour_means_at_44008(real):
    (row,) = real.extremes("44008", method="mle", sea_state=3, return_periods=1)
    assert row["level"] == pytest.approx(7.84, abs=0.005)


def test_a_summer_sector_at_44008_keeps_its_one_hurricane(real):
    found = real.extremes("44008", months="6-8", directions="112.5-157.5", return_periods=100)
    assert found.table.column("level")[0] > 0.95 * max(found.tables["sample"].column("peak"))
