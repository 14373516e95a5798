from datetime import datetime

import numpy as np
import pytest
from support import NAN, at, broken_record, column, put, source, wavy

from wavedb.ingest.layout import Standing
from wavedb.ingest.load import load

HEIGHTS = "select hs_m from observations order by time_utc"


def test_rows_merge_column_by_column_and_a_value_beats_a_missing_one(warehouse):
    put(warehouse, hs_m=[1.0, 1.1], tp_s=[8, NAN])
    put(warehouse, hs_m=[NAN, 1.2], tp_s=[NAN, 9])
    found = warehouse.sql("select hs_m, tp_s from observations order by time_utc")
    assert found.fetchall() == [(1.0, 8.0), (1.2, 9.0)]


@pytest.mark.parametrize("order", [1, -1])
def test_an_archive_beats_realtime_data_whatever_the_order(warehouse, order):
    for standing, height in [(Standing.REALTIME, 1.0), (Standing.ARCHIVE, 2.0)][::order]:
        put(warehouse, standing=standing, hs_m=[height])
    assert column(warehouse, HEIGHTS) == [2.0]


def test_what_lost_is_traceable_and_comes_back_when_the_winner_is_removed(warehouse):
    put(warehouse, name="first", hs_m=[1.0, 1.1])
    put(warehouse, [1], name="second", hs_m=[1.5])
    assert column(warehouse, HEIGHTS) == [1.0, 1.5]
    given = warehouse.sql("select file_name, hs_m from merged_rows order by source_id")
    assert given.fetchall() == [("first", 1.1), ("second", 1.5)]
    warehouse.remove("second")
    assert column(warehouse, HEIGHTS) == [1.0, 1.1]
    assert column(warehouse, "select count(*) from merged_rows") == [0]


def test_a_value_that_its_provider_failed_loses_to_a_good_one(warehouse):
    put(warehouse, hs_m=[1.0])
    put(warehouse, hs_m=[9.0], failed={"hs_m": [True]})
    assert column(warehouse, HEIGHTS) == [1.0]


def test_repeated_and_backward_times_give_one_row_each_and_are_counted(warehouse):
    (file,) = put(warehouse, [0, 1, 2, 1, 2], hs_m=[1.0, 1.1, NAN, NAN, 1.3])
    assert (file["rows_read"], file["rows_loaded"], file["rows_merged"]) == (5, 3, 2)
    assert column(warehouse, HEIGHTS) == [1.0, 1.1, 1.3]


@pytest.mark.parametrize("order", [1, -1])
def test_one_wave_sample_under_two_stamps_counts_once(warehouse, order):
    hours = np.arange(30)
    reported = source(hours + 50 / 60, name="reported", hs_m=wavy(30))
    realtime = source(hours + 40 / 60, standing=Standing.REALTIME, hs_m=wavy(30, 2), te_s=[7] * 30)
    for file in [reported, realtime][::order]:
        load(warehouse, [file])
    samples = (
        "select minute(time_utc), hs_m, te_s from observations where hs_m > 0 order by time_utc"
    )
    assert warehouse.sql(samples).fetchall() == [(50, height, 7) for height in wavy(30)]
    warehouse.remove("reported")
    assert warehouse.sql(samples).fetchall() == [(40, height, 7) for height in wavy(30, 2)]


def test_a_finer_record_keeps_its_samples_beside_a_coarser_one(warehouse):
    put(warehouse, np.arange(60) / 6, standing=Standing.REALTIME, hs_m=wavy(60))
    put(warehouse, hs_m=wavy(10, 1.1))
    assert column(warehouse, "select count(hs_m) from observations") == [60]


@pytest.mark.parametrize("seed", range(4))
def test_loading_in_pieces_in_any_order_equals_loading_at_once(warehouse, seed):
    rng = np.random.default_rng(seed)
    hours, heights = broken_record(seed, days=300)
    cuts = np.sort(rng.choice(np.arange(200, len(hours) - 200), 6, replace=False))
    # Faults that lie across the joins, where no piece alone shows them.
    heights[cuts[1] - 70 : cuts[1] + 70] = 0.9
    heights[cuts[4]] = 22
    put(warehouse, hours, station="whole", hs_m=heights)
    pieces = np.split(np.arange(len(hours)), cuts)
    put(warehouse, hours[::7] + 0.01, station="pieces", name="stray", hs_m=heights[::7] + 3)
    for place in rng.permutation(len(pieces)):
        put(warehouse, hours[pieces[place]], station="pieces", hs_m=heights[pieces[place]])
    warehouse.remove("stray")
    for relation, columns in {
        "observations": "time_utc, hs_m, wave_step_s, wave_weight_s",
        "qc_flags": "time_utc, value, test, severity",
    }.items():
        query = f"select {columns} from {relation} where station_id = ? order by time_utc"
        whole = warehouse.sql(query, ["whole"]).fetchall()
        assert whole
        assert warehouse.sql(query, ["pieces"]).fetchall() == whole


def test_station_ids_ignore_case_and_keep_leading_zeros(warehouse):
    put(warehouse, station="007a", hs_m=[1.0])
    put(warehouse, [1], station="007A", hs_m=[1.1])
    assert column(warehouse, "select station_id from stations") == ["007a"]
    both = "select time_utc from observations where station_id = '007A' order by 1"
    assert column(warehouse, both) == [at(0), at(1)]


def test_real_repeated_days_keep_the_good_row(buoys):
    found = buoys.sql(
        "select count(*), count(distinct time_utc), count(wind_speed_ms) from observations "
        "where station_id = '44007' and time_utc = ?",
        [datetime(1996, 4, 21)],
    )
    assert found.fetchall() == [(1, 1, 1)]
    assert column(buoys, "select rows_merged from sources where file_name like '44007h1996%'") == [
        168
    ]
