"""Reviewed and final values beat the others, and a file read anew replaces its rows."""

import itertools

import numpy as np
import pytest
from support import column, hourly, load_text, ndbc_file, stored, wavy, write_netcdf

from wavedb.ingest.readers.common import units

HIGHEST = "select max(hs_m), count(hs_m), count(wind_speed_ms) from observations"
REALTIME, ARCHIVE = "44999.txt", "44999b2026.txt.gz"


@pytest.mark.parametrize("names", [*itertools.permutations([REALTIME, ARCHIVE])])
def test_a_review_removes_a_realtime_storm_and_removing_it_brings_that_back(warehouse, case, names):
    for name in names:
        assert not case(name, station=None).warnings
    assert warehouse.sql(HIGHEST).fetchall() == [(3, 717, 720)]
    warehouse.remove(ARCHIVE)
    assert warehouse.sql(HIGHEST).fetchall() == [(11.9, 720, 720)]


def test_a_review_covers_its_span_and_its_products_alone(warehouse, tmp_path):
    text = ndbc_file(tmp_path / "a", wavy(12, 4)).read_text()
    load_text(
        warehouse, text.replace(" TIDE", " PTDY TIDE").replace(" 99.00\n", " MM MM\n"), "rt.txt"
    )
    winds = "#YY MM DD hh mm WDIR WSPD GDR GST GTIME\n"
    winds += "".join(f"2001 01 01 {hour:02} 00 999 99.0 999 99.0 9999\n" for hour in (9, 11))
    load_text(warehouse, winds, "cwind.txt")
    warehouse.ingest(ndbc_file(tmp_path / "archive.txt", [99] * 6), station="X")
    assert stored(warehouse, "hs_m") == [None] * 6 + list(wavy(12, 4)[6:])
    assert [speed is None for speed in stored(warehouse, "wind_speed_ms")] == [0] * 9 + [1] * 3


@pytest.mark.parametrize(
    "names", [*itertools.permutations(["era5_final.nc", "era5_preliminary.nc"])]
)
def test_final_era5_beats_preliminary(warehouse, case, names):
    for name in names:
        assert not case(name, point="53,4").warnings
    assert stored(warehouse, "hs_m") == [2, 2.1, 2.2, 2.3]


def test_the_preliminary_part_of_a_file_loses_row_by_row(warehouse, tmp_path):
    load_text(warehouse, hourly("swh,expver", [1, 1.1, 1.2, 1.3], [1, 1, 1, 5]))
    mixed = write_netcdf(
        tmp_path / "mixed.nc",
        time=("time", range(4), {"units": "hours since 2001-01-01"}),
        expver=("expver", [1, 5], {}),
        swh=(
            "time expver",
            [[1.05, np.nan], [np.nan, 2], [np.nan, 2], [np.nan, 1.35]],
            {"units": "m"},
        ),
    )
    warehouse.ingest(mixed, station="X")
    assert stored(warehouse, "hs_m") == [1.05, 1.1, 1.2, 1.35]


def test_loading_again_with_a_corrected_reader_corrects_the_rows(warehouse, monkeypatch):
    text = hourly("hs (ft)", [10, 20])
    with monkeypatch.context() as faulty:
        faulty.setattr(units, "to_si", lambda values, *_: values / 10)
        load_text(warehouse, text)
    assert stored(warehouse, "hs_m") == [1, 2]
    assert load_text(warehouse, text).table.column("status") == ["replaced"]
    assert stored(warehouse, "hs_m") == [3.048, 6.096]
    assert load_text(warehouse, text).table.column("status") == ["unchanged"]
    assert len(column(warehouse, "from sources")) == 1
