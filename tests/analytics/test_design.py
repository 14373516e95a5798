"""The design table, against printed values and against waves drawn one by one."""

import numpy as np
import openpyxl
import pytest
from support import column, put, told

from wavedb import NotEnoughData, UsageError
from wavedb.analytics.stats import single_waves
from wavedb.command.result import drawn

STATION = "SYNTHETIC"


def wavelength(period, depth=40):
    length = 1.56 * period**2
    for _ in range(200):
        length = (length + 9.81 * period**2 / (2 * np.pi) * np.tanh(2 * np.pi * depth / length)) / 2
    return length


def test_a_thousand_waves_of_one_sea_state():
    tz = 11 / single_waves.OVER_TZ["tm01_s"]
    storm = single_waves.Storms(np.array([10.0]), *np.array([[[10.0]], [[tz]], [[1000 * tz]]]))
    laws = single_waves.height_law, single_waves.crest_law(40, wavelength)
    found = [single_waves.most_probable(law, storm)[0] for law in laws]
    assert found == pytest.approx([16.903, 10.709], abs=0.002)


def test_the_convolution_agrees_with_simulated_storms():
    course, rng, years = 1 - np.abs(np.arange(-6, 7)) / 20, np.random.default_rng(0), 10_000
    storm = single_waves.Storms(
        np.array([5.0]), 5 * course[None], 8 * np.sqrt(course)[None], np.full((1, 13), 3600.0)
    )
    # Forty storms a year above 3 m, of which the model knows only the four highest.
    hs = (3 + rng.exponential(0.9, 40 * years))[:, None] * course
    above = -np.expm1(np.log(rng.random(hs.shape)) * 8 * np.sqrt(hs / 5) / 3600)
    largest = np.sort((hs / 4 * (-8.42 * np.log(above)) ** (1 / 2.126)).max(axis=1))
    found = single_waves.Largest(single_waves.height_law, storm, 0.5).levels(
        lambda periods: np.where(periods > 0.25, 3 + 0.9 * np.log(40 * periods), np.nan),
        np.array([1, 10.0]),
    )
    assert found == pytest.approx(largest[[-years, -years // 10]], rel=0.01)


@pytest.mark.parametrize(
    "options",
    [{}, {"by": "sector", "criteria": "norsok"}, {"by": "month"}, {"sea_state": 3}],
    ids=str,
)
def test_hs_is_the_level_of_extremes_and_the_rest_is_in_proportion(demo, options):
    table = demo.design(STATION, **options).df().dropna(subset="hs_m")
    levels = demo.extremes(STATION, **options).df().dropna(subset="level")
    own = table[table.group_name != "all"] if "by" in options else table
    np.testing.assert_array_equal(
        own[["hs_m", "hs_lower_m", "tp_s"]], levels[["level", "lower", "tp_s"]]
    )
    assert (table.hmax_m / table.hs_m).between(1.6, 2.15).all()
    assert (table.crest_m / table.hmax_m).between(0.55, 0.7).all()
    overall = table[table.group_name == "all"].set_index("return_period_yr").hmax_m
    assert (table.hmax_m <= table.return_period_yr.map(overall)).all()


def test_the_published_storms_of_record_a(warehouse, corpus):
    warehouse.ingest(corpus / "tables" / "A.txt", station="A")
    result = warehouse.design("A", return_periods=1)
    query = (
        "select hs_m, tm02_s, 3600 from samples('A', '1996-10-19', '1996-10-24') where hs_m >= 3"
    )
    hours = single_waves.Storms(np.ones(1), *np.array(warehouse.sql(query).fetchall()).T[:, None])
    (observed,) = single_waves.most_probable(single_waves.height_law, hours)
    assert observed == pytest.approx(12.274, abs=0.001)
    # That storm lacks an hour beside its peak, whose waves wavedb counts too.
    assert 0 < max(result.tables["storms"].column("likeliest_hmax_m")) - observed < 0.1
    (row,) = result
    assert row["hmax_m"] == pytest.approx(10.234, rel=0.01)
    assert (row["crest_m"], row["tp_s"], row["wind_ms"]) == (None, None, None)
    assert "--depth" in result.warnings[0]
    assert "No Tp or wind" in told(result)


def test_shallow_water_limits_the_largest_wave(demo):
    (deep,), (shallow,), (dry,) = (
        demo.design(STATION, depth=depth, return_periods=100) for depth in (500, 25, 8)
    )
    length = wavelength(shallow["hmax_period_s"], 25)
    assert shallow["hmax_m"] == pytest.approx(0.142 * length * np.tanh(50 * np.pi / length), 1e-3)
    assert shallow["hmax_m"] < deep["hmax_m"]
    assert (deep["is_depth_limited"], shallow["is_depth_limited"]) == (False, True)
    assert dry["crest_m"] < dry["hmax_m"] <= 0.78 * 8
    assert dry["reliability"] == "none"


def test_feet(demo):
    metres, feet = (demo.design(STATION, unit=unit).df() for unit in ("m", "ft"))
    assert not [name for name in feet if name.endswith("_m")]
    np.testing.assert_allclose(feet[["hs_ft", "crest_ft"]] * 0.3048, metres[["hs_m", "crest_m"]])
    metres, feet = (demo.extremes(STATION, unit=unit).df() for unit in ("m", "ft"))
    np.testing.assert_allclose(feet[["level", "upper"]] * 0.3048, metres[["level", "upper"]])
    assert set(feet.unit) == {"ft"}
    with pytest.raises(UsageError, match="for heights"):
        demo.extremes(STATION, variable="wind", unit="ft")


def test_a_workbook_has_a_sheet_for_each_table(demo, tmp_path):
    result = demo.design(STATION, by="season")
    result.write(tmp_path / "basis.xlsx")
    book = openpyxl.load_workbook(tmp_path / "basis.xlsx")
    assert book.sheetnames == ["design", "storms", "fit", "notes", "checks"]
    assert [cell.value for cell in book["design"]["D"]][1:] == pytest.approx(
        result.table.column("hs_m")
    )
    with drawn(result) as figure:
        assert {"Hs", "Hmax", "Crest"} <= {line.get_label() for line in figure.axes[0].lines}


def test_what_a_record_cannot_support_is_said(demo, warehouse):
    result = demo.design("KODIAK")
    assert set(result.table.column("hmax_m")) == {None}
    assert "list of peaks" in result.warnings[0]
    put(warehouse, hs_m=2 + np.sin(np.arange(2000) / 20))
    with pytest.raises(NotEnoughData, match="needs a year"):
        warehouse.design("A")


def test_a_saved_table_replaces_its_like_and_goes_stale(warehouse):
    warehouse.demo()
    for _ in range(2):
        result = warehouse.design(STATION, save=True, unit="ft")
    saved = column(warehouse, "select hmax_m / 0.3048 from design_waves where not is_stale")
    assert saved == pytest.approx(result.table.column("hmax_ft"))
    warehouse.stations_set(STATION, depth=50)
    assert column(warehouse, "select distinct is_stale from design_waves") == [True]


def test_wind_seas_and_swells_together_are_warned_of(warehouse):
    hours = np.arange(0, 6 * 8766, 3)
    weather = np.convolve(np.random.default_rng(1).normal(size=len(hours)), np.hanning(14), "same")
    put(warehouse, hours, hs_m=np.exp(0.18 * weather), tp_s=np.where(hours // 500 % 2, 8, 17))
    result = warehouse.design(depth=100, return_periods=1)
    assert "both wind seas and swells" in result.warnings[0]
