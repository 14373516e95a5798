"""Totals from parts, true directions from shore angles, and widths from band centres."""

import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_allclose

from wavedb.errors import UnreadableFile
from wavedb.ingest.checks.shore import with_true_directions
from wavedb.ingest.readers.common.bands import band_widths
from wavedb.ingest.readers.common.partitions import with_totals

NDBC_46 = np.r_[np.arange(325, 926, 50), np.arange(1000, 3501, 100), np.arange(3650, 4851, 200)]


def arrays(**columns):
    return {name: np.array(values, dtype=float) for name, values in columns.items()}


def test_totals_follow_the_higher_part_and_leave_given_ones():
    totals = with_totals(
        arrays(
            hs_m=[nan, nan, nan, nan, nan, 7],
            sea_hs_m=[4, 1, 0, 2, -9, 3],
            swell_hs_m=[3, 1, 0, nan, 1, 4],
            sea_tp_s=[5] * 6,
            swell_tp_s=[12] * 6,
        )
    )
    assert_allclose(totals["hs_m"], [5, 2**0.5, 0, nan, nan, 7])
    assert_allclose(totals["tp_s"], [5, 12, nan, nan, nan, nan])
    assert_allclose(totals["sea_tp_s"], [5, 5, nan, 5, 5, 5])


def test_shore_angles_rise_as_true_directions_fall():
    values = arrays(
        wave_dir_shore_deg=[90, 0, 180, nan, -99, 90], wave_dir_deg=[nan, nan, nan, nan, nan, 5]
    )
    assert_allclose(with_true_directions(values, 70)["wave_dir_deg"], [70, 160, 340, nan, nan, 5])


def test_rounded_ndbc_bands_get_their_true_centres_and_tile_the_range():
    centres, widths = band_widths((NDBC_46 + 5) // 10 / 1000)
    assert_allclose(centres, NDBC_46 / 1e4)
    assert_allclose(np.r_[0.03, centres + widths / 2], np.r_[centres - widths / 2, 0.495])
    assert_allclose(band_widths(np.r_[0.02, centres])[1], np.r_[0.01, widths])


def test_waverider_bands():
    given = np.r_[np.arange(25, 96, 5), 101, np.arange(110, 581, 10)] / 1000
    centres, widths = band_widths(given)
    assert centres[15] == 0.10125
    assert_allclose(widths, [0.005] * 15 + [0.0075] + [0.01] * 48)


def test_other_bands_meet_halfway():
    assert_allclose(band_widths([0.1, 0.2, 0.4])[1], [0.1, 0.15, 0.2])
    with pytest.raises(UnreadableFile, match="rise"):
        band_widths([0.2, 0.1])
