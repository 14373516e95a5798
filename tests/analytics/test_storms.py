import numpy as np
import pytest
from support import NAN, at, broken_record, column, put, wavy

from wavedb import WavedbError

COLUMNS = ("start_utc", "end_utc", "duration_h", "peak_utc", "peak_hs_m", "touches_gap")


def storms_by_loop(records, threshold, max_gap_h):
    def hours(first, second):
        return (records[second][0] - records[first][0]).total_seconds() / 3600

    runs = []
    for place, (_, height, _) in enumerate(records):
        if height >= threshold:
            last = runs[-1][-1] if runs else None
            if runs and hours(last, place) <= max(max_gap_h, records[last][2]):
                runs[-1].append(place)
            else:
                runs.append([place])
    found = []
    for run in runs:
        first, last = run[0], run[-1]
        peak = max(run, key=lambda place: records[place][1])
        broken = first == 0 or last == len(records) - 1
        broken = broken or any(
            hours(p, p + 1) > 1.5 * records[p][2] for p in range(first - 1, last + 1)
        )
        duration = hours(first, last) + records[last][2]
        found.append((records[first][0], records[last][0], duration, *records[peak][:2], broken))
    return found


@pytest.mark.parametrize("seed", range(6))
def test_storms_equal_a_loop_on_records_with_gaps_and_changes_of_step(warehouse, seed):
    hours, heights = broken_record(seed)
    put(warehouse, hours, hs_m=heights)
    records = warehouse.sql(
        "select time_utc, hs_m, wave_step_s / 3600 from observations where hs_m >= 0 order by 1"
    ).fetchall()
    for threshold, max_gap in ((2.0, 0), (2.5, 6), (3.0, 48)):
        found = warehouse.storms("A", threshold, max_gap=max_gap).table.select(*COLUMNS).rows
        assert found
        assert found == storms_by_loop(records, threshold, max_gap)


def test_smiths_rules_on_a_three_hourly_record(warehouse):
    heights = [2.2, 3.5, 2.4, 2.6, 3.0, 4.0, 3.4, 4.0, 3.0]
    put(warehouse, range(0, 27, 3), hs_m=heights, tp_s=[7, 8, 7, 7, 7, NAN, 9, 11, 7])
    found = warehouse.storms(threshold=3.5).table.select(*COLUMNS, "peak_tp_s").rows
    assert found == [
        (at(3), at(3), 3, at(3), 3.5, False, 8),
        (at(15), at(21), 9, at(15), 4.0, False, None),
    ]
    assert warehouse.storms(threshold=3.5, peak_threshold=4).table.column("peak_utc") == [at(15)]


def test_a_percent_threshold_is_the_height_exceeded_that_often(warehouse):
    put(warehouse, hs_m=1 + np.arange(100) / 100)
    (storm,) = warehouse.storms(threshold="5%")
    assert (storm["n"], storm["threshold_m"]) == (5, pytest.approx(1.945))
    assert column(warehouse, "select n from storms('a', '5%')") == [5]


def test_the_macro_takes_all_stations_or_one_by_a_callers_column(warehouse):
    put(warehouse, station="A", hs_m=[2, 3, 2])
    put(warehouse, station="B", hs_m=[2, 3.5, 2])
    assert column(warehouse, "select peak_hs_m from storms(null, 3)") == [3, 3.5]
    each = "select (select max(peak_hs_m) from storms(station_id, 3)) from stations"
    each += " order by station_id"
    assert column(warehouse, each) == [3, 3.5]


def test_a_threshold_above_every_record_gives_the_record(warehouse):
    put(warehouse, hs_m=wavy(9))
    found = warehouse.storms(threshold=15)
    assert len(found) == 0
    assert "the highest is 1.20 m" in found.warnings[0]


def test_44008_equals_an_independent_calculation(buoys):
    durations = buoys.storms("44008", 5, keep_flagged=True).df().duration_h
    assert (len(durations), round(durations.mean(), 2), durations.max()) == (441, 11.72, 119)


def test_the_macro_refuses_an_impossible_percent(demo):
    with pytest.raises(WavedbError, match="between 0% and 100%"):
        demo.sql("select * from storms('synthetic', '150%')")
