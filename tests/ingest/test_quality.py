from datetime import datetime

import pytest
from support import at, column, put, wavy

from wavedb import UsageError, WavedbError
from wavedb.ingest.layout import Standing


def flags(warehouse):
    query = "select time_utc, test, severity from qc_flags order by time_utc"
    return warehouse.sql(query).fetchall()


def test_a_failed_value_is_hidden_listed_and_comes_back_on_request(warehouse):
    put(warehouse, hs_m=[0.9, 1.0, 5.8, 1.1, 1.0], tp_s=[8] * 5)
    assert flags(warehouse) == [(at(2), "spike", "fail")]
    row = warehouse.sql("select hs_m, tp_s from observations where time_utc = ?", [at(2)])
    assert row.fetchall() == [(None, 8.0)]
    for keep_flagged, highest in ((False, 1.1), (True, 5.8)):
        (year,) = warehouse.summarize(by="year", keep_flagged=keep_flagged)
        assert year["hs_max_m"] == highest


@pytest.mark.parametrize(
    ("hours", "heights", "expected"),
    [
        ([0, 4, 6], [0.9, 5.8, 1.1], [("spike", "fail")]),
        ([0, 7, 14], [0.9, 5.8, 1.1], []),
        ([0, 10, 11], [1.1, 19, 1.1], [("spike", "fail")]),
        ([0, 10, 11], [1.1, 3.0, 1.1], [("spike", "suspect")]),
        (range(4), [1.1, 19, 19.5, 1.1], [("jump", "suspect")] * 2),
        (range(7), [9, 9.1, 0, 11.5, 0, 9.2, 9], [("dropout", "fail")] * 2),
        (range(7), [1.1, 1, 9, 1, 9, 1, 1.1], [("spike", "fail")] * 2),
        ([0, 1, 2], [0.5, 1.6, 0.5], []),
        ([0, 1, 2], [7.0, 9.9, 11.5], []),
        ([0, 3, 6], [2.2, 5.0, 2.3], [("spike", "suspect")]),
        ([0, 3, 6], [1.0, 9.0, 1.0], [("spike", "fail")]),
        ([0, 1, 2], [0.7, 0.0, 0.8], [("dropout", "fail")]),
        ([0, 1, 2], [3.0, 0.3, 2.2], [("dropout", "fail")]),
        ([0, 1, 2], [8.1, 11.7, 11.0], [("jump", "suspect")]),
        ([0, 1, 2], [1.0, 97.0, 1.1], [("range", "fail")]),
    ],
)
def test_lone_values(warehouse, hours, heights, expected):
    put(warehouse, hours, hs_m=heights)
    assert [flag[1:] for flag in flags(warehouse)] == expected


@pytest.mark.parametrize(
    ("level", "hours", "severity"),
    [
        (0.9, 48, "fail"),
        (0.9, 47, None),
        (0.0, 24, "fail"),
        (0.0, 23, None),
        (0.2, 60, "suspect"),
        (0.2, 120, "fail"),
    ],
)
def test_flat_lines(warehouse, level, hours, severity):
    put(warehouse, hs_m=[0.5, *[level] * hours, 0.5])
    expected = [(at(hour), "flat_line", severity) for hour in range(1, hours + 1)]
    assert flags(warehouse) == (expected if severity else [])


def test_a_bad_direction_or_period_fails_alone_and_north_is_zero(warehouse):
    put(warehouse, hs_m=wavy(3), tp_s=[0, 8, 8], wave_dir_deg=[360, 480, -99])
    found = warehouse.sql("select hs_m, tp_s, wave_dir_deg from observations order by time_utc")
    assert found.fetchall() == [(1.0, None, 0), (1.1, 8, None), (1.2, 8, None)]


def test_decisions_by_hand_can_be_made_and_withdrawn(warehouse):
    put(warehouse, hs_m=[0.9, 1.0, 5.8, 1.1, 1.0])
    warehouse.qc_accept("a", time=at(2))
    warehouse.qc_reject("A", start=at(3), end=at(4), note="it's a seal")
    heights = "select hs_m from observations order by time_utc"
    assert column(warehouse, heights) == [0.9, 1.0, 5.8, None, None]
    assert [(flag["severity"], flag["note"]) for flag in warehouse.qc()] == [
        ("accepted", None),
        *[("fail", "it's a seal")] * 2,
    ]
    warehouse.qc_reset("A", time="2001")
    assert column(warehouse, heights) == [0.9, 1.0, None, 1.1, 1.0]


def test_a_new_value_keeps_a_rejection_but_not_an_acceptance(warehouse):
    put(warehouse, hs_m=[0.9, 1.0, 5.8, 1.1, 1.0])
    warehouse.qc_accept(time=at(2))
    warehouse.qc_reject(time=at(0))
    put(warehouse, hs_m=[0.8, 1.0, 7.7, 1.1, 1.0])
    assert flags(warehouse) == [(at(0), "manual", "fail"), (at(2), "spike", "fail")]


def test_a_rejection_follows_a_sample_that_the_archive_stamps_later(warehouse):
    put(warehouse, standing=Standing.REALTIME, hs_m=[1.0, 1.1, 2.0, 1.2])
    warehouse.qc_reject(time=at(2))
    put(warehouse, [hour + 1 / 6 for hour in range(4)], hs_m=[1.0, 1.1, 2.01, 1.2])
    assert column(warehouse, "select max(hs_m) from observations") == [1.2]


def test_a_decision_needs_a_time_and_a_value(warehouse):
    put(warehouse, hs_m=wavy(3))
    with pytest.raises(UsageError, match="`time`"):
        warehouse.qc_reject()
    with pytest.raises(WavedbError, match="no flagged value"):
        warehouse.qc_accept(time=at(1))


@pytest.mark.parametrize(
    ("station", "time", "height"),
    [
        ("44008", "1991-08-19 20:00", 11.4),
        ("44008", "1999-09-17 05:00", 11.46),
        ("44008", "2012-10-29 20:50", 10.97),
        ("44007", "1983-08-25 10:00", 0.2),
        ("44007", "1988-08-13 22:00", 0.4),
        ("44007", "1984-05-19 23:00", None),
        ("44007", "1985-02-28 14:00", None),
        ("44008", "1987-10-24 08:00", None),
        ("44008", "1984-11-28 00:00", None),
    ],
)
def test_real_hurricanes_and_calms_pass_and_real_faults_fail(buoys, station, time, height):
    query = "select hs_m from observations where station_id = ? and time_utc = ?"
    assert buoys.sql(query, [station, datetime.fromisoformat(time)]).fetchall() == [(height,)]
    assert len(buoys.qc(station, variable="hs", start=time, end=time)) == (height is None)


def test_a_real_spike_beside_a_gap_fails(warehouse, corpus):
    warehouse.ingest(corpus / "ndbc/odd/44005h1980.txt")
    assert [flag["value"] for flag in warehouse.qc(variable="hs")] == [7.1]
