"""A hindcast mapped to its buoy."""

import numpy as np
import pytest
from support import column, put, run, stored

from wavedb import NotEnoughData, UsageError
from wavedb.command.result import drawn

HOURS = np.arange(0, 3 * 8760, 3.0)
RAW = (2 + np.sin(HOURS / 40) + 0.5 * np.sin(HOURS / 13)).round(3)


def test_the_published_values_at_norne(warehouse, corpus):
    for name in ("ico", "mco"):
        warehouse.ingest(corpus / "calibration" / f"Norne_{name}.nc", station=name)
    result = warehouse.calibrate("mco", against="ico")
    found = result.table.select("bias_m", "rmse_m", "p95_m", "p99_m", "buoy_p95_m", "buoy_p99_m")
    expected = [
        (-0.281, 0.565, 5.291, 7.135, 6.085, 7.719),
        (0.093, 0.48, 5.893, 7.889, 6.085, 7.719),
    ]
    np.testing.assert_allclose(found.rows, expected, atol=6e-4)
    tested, final = result.tables["lines"].select("slope", "intercept_m", "n").rows
    assert (tested[:2], final[2]) == (pytest.approx((1.0822, 0.1679), abs=1e-4), 2120)
    with drawn(result) as figure:
        assert [axes.get_title("left")[:6] for axes in figure.axes] == ["Fitted", "Tested"]


@pytest.fixture
def pair(warehouse):
    """The buoy is 10% and 0.1 m higher, and ends before the hindcast's highest storm."""
    storm = np.where(np.arange(len(RAW)) > len(RAW) - 40, 1.5, 1)
    put(warehouse, HOURS, station="H", hs_m=RAW * storm, tp_s=8 + RAW, wind_speed_ms=5 * RAW)
    put(warehouse, HOURS[:-100], station="B", hs_m=1.1 * RAW[:-100] + 0.1)
    return warehouse


def test_the_new_station_is_like_any_other_and_says_where_it_came_from(pair):
    result = pair.calibrate("H", against="B", save_as="N")
    assert "beyond the fitted range" in result.warnings[0]
    old, new = (np.array(stored(pair, "[hs_m, tp_s, wind_speed_ms]", n), float) for n in "HN")
    np.testing.assert_allclose(new[:, 0], 1.1 * old[:, 0] + 0.1, atol=1e-4)
    np.testing.assert_array_equal(new[:, 2], old[:, 2])
    high = old[:, 0] > 2.1
    steepness = [own[high, 0] / own[high, 1] ** 2 for own in (old, new)]
    np.testing.assert_allclose(*steepness, rtol=1e-4)
    assert pair.stations("N").table.select("origin", "is_stale").rows == [
        ("H calibrated to B", False)
    ]


@pytest.mark.parametrize("parent", ["H", "B"])
def test_it_goes_stale_with_a_parent_until_calibrated_again(pair, parent):
    pair.calibrate("H", against="B", save_as="N")
    pair.calibrate("N", against="B", save_as="M")
    put(pair, [30_000], station=parent, name="later", hs_m=[2])
    assert column(pair, "select is_stale from calibrations") == [True, True]
    result = pair.extremes("N")
    assert any("stale" in text for text in result.warnings)
    assert set(result.table.column("reliability")) == {"none"}
    pair.calibrate("H", against="B", save_as="n")
    assert column(pair, "select station_id from stations where is_stale") == ["M"]
    assert len(stored(pair, "hs_m", "N")) == len(stored(pair, "hs_m", "H"))
    pair.remove(station="N")
    assert column(pair, "select station_id from calibrations") == ["M"]


def test_the_command_line_saves_and_no_records_are_overwritten(pair):
    for name in ("B", "h"):
        with pytest.raises(UsageError, match="records of its own"):
            pair.calibrate("H", against="B", save_as=name)
    with pytest.raises(NotEnoughData, match="each side"):
        pair.calibrate("H", against="B", fit_years="1990-1991")
    pair.close()
    assert (
        "Saved 8,760"
        in run(pair.path, "calibrate", "-s", "H", "--against", "B", "--save-as", "N").output
    )


def test_the_finer_record_is_averaged_first(warehouse):
    hours = np.arange(2 * 8760.0)
    noisy = np.interp(hours, HOURS, RAW) + np.array([0.2, -0.1, -0.1])[np.arange(len(hours)) % 3]
    put(warehouse, HOURS, station="H", hs_m=RAW)
    put(warehouse, hours, station="B", hs_m=noisy)
    before, _ = warehouse.calibrate("H", against="B")
    assert abs(before["bias_m"]) < 0.005


def test_each_sector_gets_its_own_line(warehouse):
    is_east = HOURS // 240 % 2 == 0
    put(warehouse, HOURS, station="H", hs_m=RAW, wave_dir_deg=np.where(is_east, 90, 270))
    truth = RAW * np.where(is_east, 1.1, 0.95)
    put(warehouse, HOURS, station="B", hs_m=truth)
    result = warehouse.calibrate("H", against="B", by="sector", sectors=4, save_as="N")
    np.testing.assert_allclose(stored(warehouse, "hs_m", "N"), truth, atol=1e-4)
    assert result.warnings[-1].startswith("N, S: under 200 pairs")


def test_an_error_only_in_storms_is_corrected_and_doubts_reach_the_levels(warehouse):
    weather = np.convolve(np.random.default_rng(2).normal(size=len(HOURS)), np.hanning(14), "same")
    truth = 1.5 * np.exp(0.18 * weather)
    put(warehouse, HOURS, station="H", hs_m=np.minimum(truth, 3 + 0.6 * (truth - 3)))
    is_before = np.arange(len(truth)) < max(truth.argmax() - 20, 4000)
    put(warehouse, HOURS[is_before], station="B", hs_m=truth[is_before])
    warehouse.calibrate("H", against="B", save_as="N")
    assert column(warehouse, "select max(hs_m) from samples('N')") == [
        pytest.approx(truth.max(), rel=0.04)
    ]
    warehouse.calibrate("H", against="B", end="2001-03", save_as="N")
    assert "when N was calibrated" in " ".join(warehouse.extremes("N").warnings)
