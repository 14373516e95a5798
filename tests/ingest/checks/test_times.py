"""Half-converted dates, a misplaced midnight, and jitter."""

import re
from datetime import datetime, timedelta

import numpy as np
import pytest
from support import load_text, put, stored, told, wavy


def days(first, count, step_h=24):
    return [first + timedelta(hours=step_h * n) for n in range(count)]


def table(stamps):
    return "\n".join(
        ["time,hs", *(f"{s},{h}" for s, h in zip(stamps, wavy(len(stamps)), strict=True))]
    )


def test_a_half_converted_workbook(warehouse, case):
    assert "swapped in 12 rows" in told(case("half_swapped_dates.xlsx"))
    assert stored(warehouse, "time_utc") == days(datetime(2020, 3, 10), 24, 6)


@pytest.mark.parametrize("date_format", [None, "%m/%d/%Y %H:%M", "%d/%m/%Y %H:%M"])
def test_mixed_orders_come_out_right_whichever_is_given(warehouse, case, date_format):
    case("mixed_date_order.csv", date_format=date_format)
    assert stored(warehouse, "time_utc") == days(datetime(2020, 12, 9), 8) + days(
        datetime(2021, 1, 9), 8
    )


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("as_serial", [False, True])
def test_any_span_that_a_spreadsheet_half_converted(warehouse, seed, as_serial):
    rng = np.random.default_rng(seed)
    times = days(
        datetime(2019, 1, 1) + timedelta(int(rng.integers(365))), int(rng.integers(130, 900)), 6
    )
    written = []
    for time in times[:: rng.choice([1, -1])]:
        if time.day > 12:
            written.append(f"{time:%d/%m/%Y %H:%M}")
        else:
            wrong = time.replace(day=time.month, month=time.day)
            written.append((wrong - datetime(1899, 12, 30)) / timedelta(1) if as_serial else wrong)
    assert not load_text(warehouse, table(written)).failures
    assert stored(warehouse, "time_utc") == times


@pytest.mark.parametrize(
    "times",
    [
        [datetime(2020 + n // 12, n % 12 + 1, 1) for n in range(30)],
        days(datetime(2020, 5, 3), 4, 6) + days(datetime(2020, 4, 1), 12, 6),
        days(datetime(2020, 3, 1), 3) + days(datetime(2020, 4, 3), 1),
    ],
)
def test_gaps_and_files_out_of_order_are_left_alone(warehouse, times):
    assert not load_text(warehouse, table(times)).warnings
    assert stored(warehouse, "time_utc") == sorted(times)


def test_mixed_orders_that_the_rows_do_not_settle_are_refused(warehouse):
    text = table(
        ["13/01/2020", "05/03/2020", "04/25/2020", "06/07/2020", "08/20/2020", "28/09/2020"]
    )
    for date_format in (None, "%d/%m/%Y"):
        assert "in one order" in load_text(warehouse, text, date_format=date_format).failures[0]


@pytest.mark.parametrize("written", ["%d/%m/%Y %H:%M", "%m-%d-%Y %H:%M:%S", "%m/%d/%y %I:%M %p"])
def test_the_format_that_a_refusal_advises_gives_the_right_dates(warehouse, written):
    times = days(datetime(2020, 3, 5), 16, 6)
    text = table([f"{time:{written}}" for time in times])
    (advised,) = re.findall("'(%.*?)'", load_text(warehouse, text).failures[0])
    load_text(warehouse, text, date_format=advised)
    assert stored(warehouse, "time_utc") == times


def test_midnight_on_the_previous_day(warehouse, case):
    assert "a day off" in told(case("midnight_on_previous_day.csv"))
    assert stored(warehouse, "time_utc") == days(datetime(2020, 1, 1, 22), 6, 1)


@pytest.mark.parametrize("shift", [-1, 1])
@pytest.mark.parametrize("order", [-1, 1])
def test_every_midnight_of_a_record_a_day_off(warehouse, shift, order):
    times = days(datetime(2020, 1, 1, 3), 41, 3)
    load_text(warehouse, table([t + timedelta(shift * (t.hour == 0)) for t in times][::order]))
    assert stored(warehouse, "time_utc") == times


def test_float32_times_fall_on_their_minutes(warehouse, case):
    case("float32_time.nc")
    assert stored(warehouse, "time_utc") == days(datetime(2022, 1, 1), 1009, 1 / 6)


@pytest.mark.parametrize(("step_min", "jitter_min"), [(10, 1.5), (30, 4), (60, 5)])
def test_jitter_is_no_outage_and_a_gap_still_is(warehouse, step_min, jitter_min):
    minutes = (
        step_min * np.arange(1000) + np.random.default_rng(1).uniform(-1, 1, 1000) * jitter_min
    )
    put(warehouse, np.delete(minutes, range(400, 500)) / 60, hs_m=wavy(900))
    assert sum(stored(warehouse, "wave_weight_s")) == pytest.approx(900 * step_min * 60, rel=0.002)
