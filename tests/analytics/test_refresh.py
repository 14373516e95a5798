import numpy as np
import pytest
from support import column, put

from wavedb.analytics.refresh.options import Standard
from wavedb.analytics.refresh.standard import station_seed


def test_the_saved_results_are_those_of_the_commands(demo):
    def saved(table, columns, order):
        query = f"select {', '.join(columns)} from {table} "
        query += f"where station_id = 'synthetic' order by {order}"
        return demo.sql(query).fetchall()

    storms = demo.storms("synthetic").table
    assert saved("storm_catalog", storms.columns, "peak_utc") == storms.rows
    columns = ("return_period_yr", "level", "lower", "upper", "tp_s")
    assert (
        saved("return_levels", columns, "1")
        == demo.extremes("synthetic").table.select(*columns).rows
    )
    columns = ("duration_h", "return_period_yr", "hs_m", "lower_m", "upper_m")
    curves = demo.idf("synthetic", resamples=Standard.resamples, seed=station_seed("SYNTHETIC"))
    assert saved("idf_curves", columns, "1, 2") == curves.table.select(*columns).rows
    assert column(demo, "select count(*) from storm_catalog where station_id = 'kodiak'") == [78]


@pytest.fixture
def mixed(warehouse):
    heights = np.random.default_rng(0).gamma(4, 0.4, 3000).round(2)
    put(warehouse, 24 * np.arange(3000), station="long", hs_m=heights)
    put(warehouse, station="mast", wind_speed_ms=[5, 6])
    put(warehouse, station="short", hs_m=[1, 1.2])
    return warehouse


def statuses(warehouse, **options):
    return warehouse.refresh(resamples=20, **options).table.column("status")


def test_a_station_that_cannot_be_fitted_gets_its_reason_and_stops_no_other(mixed):
    assert not mixed.refresh(resamples=20).failures
    levels = "select station_id, level is null, reason from return_levels "
    levels += "where return_period_yr = 100 order by 1"
    long, mast, short = mixed.sql(levels).fetchall()
    assert long == ("long", False, None)
    assert (mast[1], "no wave heights" in mast[2]) == (True, True)
    assert (short[1], "a level needs a year" in short[2]) == (True, True)
    assert column(
        mixed, "select station_id from idf_curves where reason is not null order by 1"
    ) == ["mast", "short"]


def test_only_changed_stations_are_redone_and_own_saved_fits_are_kept(mixed):
    mixed.extremes("long", sample="annual", distribution="gumbel", save=True)
    assert statuses(mixed) == ["refreshed"] * 3
    mixed.stations_set("long", name="Only a name")
    assert statuses(mixed) == ["unchanged"] * 3
    mixed.stations_set("mast", anemometer_height=4)
    put(mixed, [5], station="short", hs_m=[1.1])
    assert statuses(mixed) == ["unchanged", "refreshed", "refreshed"]
    assert statuses(mixed, station="long", force=True) == ["refreshed"]
    mixed.remove(station="short")
    statuses(mixed)
    left = mixed.sql("select station_id, origin, is_stale from fits order by all").fetchall()
    assert left == [
        ("long", "extremes", False),
        ("long", "refresh", False),
        ("mast", "refresh", False),
    ]
