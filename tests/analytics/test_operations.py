"""The workability matrix, limits on any variable, and shares within sectors."""

import numpy as np
import pytest
from support import put, told

from wavedb import UsageError
from wavedb.command.result import drawn

HOURS = np.arange(600.0)
HS = (1.5 + np.sin(HOURS / 17) * np.cos(HOURS / 90)).round(2)
TP = (9 + 4 * np.sin(HOURS / 29)).round(1)
LEVEL = np.sin(HOURS / 5).round(2)


def workability(is_calm, hours):
    return 100 * np.lib.stride_tricks.sliding_window_view(is_calm, hours).all(axis=1).mean()


def overall(result):
    return result.table.where(period="all").column("workability_pct")


@pytest.fixture
def site(warehouse):
    put(warehouse, hs_m=HS, tp_s=TP, water_level_m=LEVEL)
    return warehouse


def test_the_matrix_has_every_combination(site):
    result = site.windows(max_hs="1,1.5,2", durations=(6, 12))
    jobs = [(hs, hours) for hs in (1, 1.5, 2) for hours in (6, 12)]
    expected = [(hs, hours, workability(hs >= HS, hours)) for hs, hours in jobs]
    np.testing.assert_allclose(result.df("matrix")[["max_hs_m", "duration_h", "Jan"]], expected)
    assert overall(result) == pytest.approx([row[2] for row in expected])
    with drawn(result) as figure:
        assert figure.axes[0].get_yticklabels()[0].get_text() == "1 m and 6 h"
    assert set(site.windows(max_hs=(1, 2), show="spells").table.column("max_hs_m")) == {1, 2}


@pytest.mark.parametrize(
    "given",
    [
        "7:2.2,9:1.5,12:1",
        {12: 1, 7: 2.2, 9: 1.5},
        b"\xef\xbb\xbfmax Hs (m);Tp (s)\r\n2,2;7\r\n1,5;9\r\n1;12\r\n",
    ],
    ids=["text", "mapping", "file"],
)
def test_a_limit_on_hs_that_varies_with_tp(site, tmp_path, given):
    if isinstance(given, bytes):
        (tmp_path / "limits.csv").write_bytes(given)
        given = tmp_path / "limits.csv"
    is_calm = np.interp(TP, [7, 9, 12], [2.2, 1.5, 1]) + 1e-9 >= HS
    assert overall(site.windows(max_hs_by_tp=given)) == pytest.approx([workability(is_calm, 12)])


def test_limits_on_any_variable(site):
    result = site.windows(max_hs=2, limit=["water-level>=-0.5", "water_level<=0.9"], duration=3)
    is_calm = (HS <= 2) & (LEVEL >= -0.5) & (LEVEL <= 0.9)
    assert overall(result) == pytest.approx([workability(is_calm, 3)])
    assert "water level ≥ -0.5 m" in told(result)
    put(site, station="tide", water_level_m=LEVEL)
    alone = site.windows("tide", limit="water_level=0.5", duration=3)
    assert overall(alone) == pytest.approx([workability(LEVEL <= 0.5, 3)])


@pytest.mark.parametrize(
    "options",
    [
        {"limit": "gust"},
        {"limit": "fog<=1"},
        {"max_hs_by_tp": "7:1,7:2"},
        {"max_hs_by_tp": "none.csv"},
    ],
    ids=str,
)
def test_a_bad_limit_is_refused(site, options):
    with pytest.raises(UsageError):
        site.windows(**options)


def test_scatter_gives_shares_within_each_sector(warehouse):
    put(warehouse, hs_m=[0.7, 0.8, 0.9, 1.2, 1.3, 1.4], wave_dir_deg=[90, 90, 90, 90, 180, 180])
    result = warehouse.scatter(against="direction", sectors=4, values="sector")
    assert result.table.select("dir_from_deg", "sector_pct").rows == [
        (45, 75),
        (45, 25),
        (135, 100),
    ]
    assert "100.00" in told(result)
