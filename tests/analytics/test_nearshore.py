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
    (row,) = demo.nearshore(**KODIAK, depth=15, period=12, angle=30, attenuation=0.9)
    assert (row["lower"], row["level"]) == pytest.approx(
        (offshore["lower"] * gain, offshore["level"] * gain)
    )
    assert row["upper"] == pytest.approx(0.78 * 15)
    (broken,) = demo.nearshore(**KODIAK, depth=5)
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
    assert "was fitted to outer heights" in found.warnings[-1]
    with pytest.raises(wavedb.UsageError, match="`depth`"):
        warehouse.nearshore("out")
