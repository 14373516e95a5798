import numpy as np
import pytest
from support import column, put, rows

import wavedb
from wavedb.analytics.nearshore import nearshore

KODIAK = {"station": "kodiak", "threshold": 6.4, "method": "least-squares", "return_periods": 100}


def test_the_commands_example_gives_tables_23_and_24(demo_db):
    found = rows(
        demo_db, *nearshore.example.split()[1:], "--return-periods", "5,10,20,40,50,60,100"
    )
    table_23 = [9.22, 9.85, 10.48, 11.10, 11.31, 11.47, 11.93]
    table_24 = [3.45, 3.68, 3.92, 4.15, 4.23, 4.29, 4.46]
    # The report multiplies by a coefficient read from a table to three places.
    assert found[0]["shoaling"] == pytest.approx(0.929, abs=0.001)
    as_printed = [row["shoaled_m"] * 0.929 / row["shoaling"] for row in found]
    assert as_printed == pytest.approx(table_23, abs=0.01)
    assert [row["level"] for row in found] == pytest.approx(table_24, abs=0.01)
    assert not any(row["is_depth_limited"] for row in found)


def test_the_interval_goes_through_every_step_and_stops_at_breaking(demo):
    (offshore,) = demo.extremes(**KODIAK)
    (gain,) = column(demo, "select shoaling(12, 15) * refraction(12, 15, 30) * 0.9")
    (row,) = demo.nearshore(
        **KODIAK, depth=15, period=12, angle=30, attenuation=0.9, breaking_ratio=0.78
    )
    assert (row["lower"], row["level"]) == pytest.approx(
        (offshore["lower"] * gain, offshore["level"] * gain)
    )
    assert row["upper"] == pytest.approx(0.78 * 15)
    (broken,) = demo.nearshore(**KODIAK, depth=5, breaking_ratio=0.78)
    assert (broken["level"], broken["is_depth_limited"], broken["tp_s"]) == (
        pytest.approx(3.9),
        True,
        offshore["tp_s"],
    )


def test_two_legs_equal_one(demo):
    def gain(**site):
        (row,) = demo.nearshore(**KODIAK, period=12, **site)
        return row["shoaling"] * row["refraction"]

    (turned,) = column(demo, "select refracted_angle(12, 40, 50)")
    legs = gain(depth=40, angle=50) * gain(from_depth=40, depth=12, angle=turned)
    assert legs == pytest.approx(gain(depth=12, angle=50))


def test_a_station_that_is_not_in_deep_water_is_pointed_out(demo):
    assert any("--from-depth 70" in w for w in demo.nearshore("synthetic", depth=20).warnings)


def test_a_fitted_factor_widens_the_limits_and_warns_of_its_range(warehouse):
    rng = np.random.default_rng(0)
    outer = rng.gamma(9, 0.2, 3000).round(2)
    inner = (0.4 * outer + rng.normal(0, 0.1, 3000)).clip(0.05)
    for station, heights in (("out", outer), ("in", inner)):
        put(warehouse, 24 * np.arange(3000), station=station, hs_m=heights)
    options = {"distribution": "exponential", "return_periods": 100}
    found = warehouse.nearshore("out", outer="out", inner="in", **options)
    (fitted,) = found
    assert fitted["attenuation"] == pytest.approx(np.polyfit(outer, inner, 1)[0])
    (given,) = warehouse.nearshore("out", attenuation=fitted["attenuation"], **options)
    assert fitted["lower"] < given["lower"] < given["upper"] < fitted["upper"]
    assert "was fitted to outer heights" in found.warnings[0]
    with pytest.raises(wavedb.UsageError, match="`depth`"):
        warehouse.nearshore("out")


def goda(h0, period, depth, slope, ks):
    """Hs and Hmax, as the formulas are printed."""
    length = 9.81 * period**2 / (2 * np.pi)
    if depth / length >= 0.2:
        return ks * h0, 1.8 * ks * h0
    a = (h0 / length) ** -0.38 * np.exp(20 * slope**1.5)
    b = (h0 / length) ** -0.29 * np.exp(2.4 * slope)
    hs = min(0.028 * a * h0 + 0.52 * np.exp(4.2 * slope) * depth, max(0.92, 0.32 * b) * h0, ks * h0)
    seaward = depth + 5 * slope * hs
    by_depth = 0.052 * a * h0 + 0.63 * np.exp(3.8 * slope) * seaward
    return hs, min(by_depth, max(1.65, 0.53 * b) * h0, 1.8 * ks * h0)


def test_the_surf_macros_give_godas_heights(demo):
    (example,) = demo.sql("select surf_hs(6, 12, 8), surf_hmax(6, 12, 8)").fetchall()
    assert example == pytest.approx((5.229, 7.102), abs=5e-4)
    found = demo.sql(
        "select h0, t, h, m, shoaling(t, h), surf_hs(h0, t, h, slope := m), "
        "surf_hmax(h0, t, h, slope := m) from unnest([0.5, 3, 6]) a(h0), unnest([8, 12, 18]) b(t), "
        "unnest([1, 4, 9, 19, 21, 60, 500]) c(h), unnest([0.01, 0.05, 0.1]) d(m)"
    )
    for row in np.array(found.fetchall(), float):
        assert row[5:] == pytest.approx(goda(*row[:5]))


def test_the_surf_macros_outside_their_range(demo):
    calls = [
        "null, 12, 8",
        "-1, 12, 8",
        "6, 0, 8",
        "6, 12, 0",
        "6, 12, null",
        "6, 12, 8, slope := 0.5",
    ]
    for name in ("surf_hs", "surf_hmax"):
        asked = ", ".join(f"{name}({call})" for call in [*calls, "0, 12, 8"])
        assert demo.sql(f"select {asked}").fetchall() == [(None,) * len(calls) + (0,)]


def test_a_sea_too_steep_does_not_jump_where_godas_range_ends(demo):
    # 0.2 wavelengths at 5 s are 7.807 m.
    inside, outside = column(demo, "select surf_hs(12, 5, h) from unnest([7.80, 7.81]) a(h)")
    assert inside < outside < inside + 0.01 < 0.7 * 7.8
    assert any("as short as 5 s" in w for w in demo.nearshore(**KODIAK, depth=9, period=5).warnings)


@pytest.mark.parametrize(("depth", "slope"), [(4, None), (9, 0.05), (40, 0.01)])
def test_the_level_and_its_limits_break_by_godas_formulas(demo, depth, slope):
    (offshore,) = demo.extremes(**KODIAK)
    (row,) = demo.nearshore(
        **KODIAK, depth=depth, from_depth=77, period=14, attenuation=0.8, slope=slope
    )
    at_station, at_site = column(demo, f"select shoaling(14, unnest([77, {depth}]))")
    for name in ("lower", "upper", "level"):
        h0 = 0.8 * offshore[name] / at_station
        hs, hmax = goda(h0, 14 / 1.05, depth, slope or 0.02, at_site)
        assert row[name] == pytest.approx(hs)
    assert (row["hmax_m"], row["equivalent_deep_m"]) == pytest.approx((hmax, h0))
    assert row["is_depth_limited"] == (depth < 40)


def test_a_controlling_depth_only_limits(demo):
    (deep,), (bar,), (on_bar,) = (
        demo.nearshore(**KODIAK, **site)
        for site in ({"breaking_depth": 40}, {"breaking_depth": 6}, {"depth": 6})
    )
    assert deep["level"] == deep["offshore_m"]
    assert bar["level"] == pytest.approx(on_bar["level"])


def test_each_sector_has_its_own_angle_and_the_land_sends_nothing(demo):
    asked = {
        "station": "SYNTHETIC",
        "by": "sector",
        "distribution": "exponential",
        "return_periods": 50,
    }
    offshore = demo.extremes(**asked).table
    found = demo.nearshore(**asked, depth=30, period=12, shore_normal=100).table
    angles = {"N": -77.5, "NE": -32.5, "E": 0, "SE": 12.5, "S": 57.5}
    assert any(found.column("level"))
    for row, outside in zip(found, offshore, strict=True):
        assert (row["group_name"], row["offshore_m"]) == (outside["group_name"], outside["level"])
        if row["group_name"] in ("SW", "W", "NW"):
            assert (row["level"], row["reason"]) == (None, "from the land")
        elif outside["level"] is None:
            assert (row["level"], row["reason"]) == (None, outside["reason"])
        elif row["group_name"] in angles:
            angle = angles[row["group_name"]]
            assert row["angle_deg"] == angle
            assert [row["refraction"]] == pytest.approx(
                column(demo, f"select refraction(12, 30, {angle})")
            )


@pytest.mark.parametrize(
    ("site", "said"),
    [
        ({"depth": 8, "slope": 0.02, "breaking_ratio": 0.78}, "not both"),
        ({"depth": 8, "slope": 50}, "0 to 0.1"),
        ({"attenuation": 0.5, "slope": 0.02}, "needs"),
        ({"depth": 8, "shore_normal": 90}, "sector"),
        ({"depth": 8, "shore_normal": 90, "by": "sector", "angle": 10}, "place of"),
    ],
)
def test_options_that_conflict_are_refused(demo, site, said):
    with pytest.raises(wavedb.UsageError, match=said):
        demo.nearshore(**KODIAK, **site)
