from collections import Counter

import numpy as np
import pytest
from support import broken_record

from wavedb.ingest.merging.steps import steps_and_weights


def in_hours(hours):
    steps, weights = steps_and_weights(np.round(np.array(hours) * 3600).astype(np.int64))
    return (steps / 3600).tolist(), (weights / 3600).tolist()


def test_the_step_follows_a_change_exactly():
    steps, weights = in_hours([*range(0, 60, 3), *range(60, 90)])
    assert steps == weights == [3] * 20 + [1] * 30


def test_an_outage_is_not_observed_time():
    assert in_hours([*range(20), *range(500, 520)])[1] == [1] * 40


def test_a_record_that_loses_every_third_value_keeps_its_step():
    assert set(in_hours([hour for hour in range(99) if hour % 3])[0]) == {1}


def test_a_value_stands_for_less_when_the_next_comes_sooner():
    steps, weights = in_hours([0, 1, 2, 2.5, 3.5, 4.5])
    assert (steps, weights) == ([1] * 6, [1, 1, 0.5, 1, 1, 1])


def test_a_drifting_clock_still_has_a_step():
    jitter = np.random.default_rng(0).integers(-10, 10, 100)
    assert set(steps_and_weights(np.arange(100) * 1800 + jitter)[0]) == {1800}


@pytest.mark.parametrize("seed", range(3))
def test_steps_equal_a_plain_count_of_the_nearest_spacings(seed):
    hours, _ = broken_record(seed)
    spacings = np.diff(hours).tolist()
    steps, _ = in_hours(hours)
    for place in range(12, len(spacings) - 12):
        counts = Counter(spacings[place - 12 : place + 13])
        assert steps[place] == min(counts, key=lambda spacing: (-counts[spacing], spacing))


@pytest.mark.parametrize("name", ["odd/46097h201908qc.txt", "realtime/46097.txt"])
def test_waves_on_one_ten_minute_row_in_six_are_hourly(warehouse, corpus, name):
    warehouse.ingest(corpus / "ndbc" / name)
    steps = warehouse.sql("select mode(wave_step_s), mode(wind_step_s) from observations")
    assert steps.fetchall() == [(3600, 600)]
    assert warehouse.summarize().table.where(period="all").column("coverage_pct")[0] > 95
