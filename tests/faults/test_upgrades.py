"""A warehouse of each schema version, built without today's loader, opens whole."""

import lzma
from pathlib import Path

import duckdb
import pytest
from support import at, column, put

import wavedb
from wavedb.sql import catalog
from wavedb.store import opening

VERSIONS = Path(__file__).parent / "versions"
STORY = {
    "select station_id, name, depth_m, list_years from stations": [
        ("A", "Pier's end", 20, None),
        ("L", None, None, 2),
        ("S", None, None, None),
    ],
    "select time_utc, hs_m, wind_speed_ms from observations where station_id = 'A'": [
        (at(0), 1.0, None),
        (at(1), 1.2, 7),
        (at(2), None, None),
        (at(3), None, None),
        (at(4), 1.3, None),
        (at(5), None, 8),
    ],
    "select value, test, note from qc_flags": [(1.4, "manual", "boat wake"), (40, "range", None)],
    "select height_m from anemometer_heights": [(5,)],
    "select file_name, rows_loaded from sources": [
        ("first.txt", 5),
        ("list.csv", 3),
        ("second.txt", 2),
        ("spectra.txt", 1),
    ],
    "select line_number, reason from rejected_rows": [(3, "too few fields")],
    "select frequency_hz, density_m2_hz from spectra": [(0.1, 1.6), (0.2, 0.9)],
    "select hs_m, tp_s from observations where station_id = 'S'": [(2, 10)],
    "select peak_hs_m from storms('L', 6)": [(6.5,), (7,)],
    "select location, scale, settings, is_stale from fits": [(5.5, 0.75, '{"seed": 0}', False)],
    "select return_period_yr, level, lower, upper from return_levels": [(100, 9.25, 8, 11)],
    "select duration_h, hs_m, is_stale from idf_curves": [(6, 1.25, False)],
    "select peak_utc, peak_hs_m from storm_catalog": [(at(4), 1.3)],
    "from berths": [("north", 1.25)],
    "from too_rough": [("north", 1.3), ("north", 2)],
}


@pytest.fixture(params=catalog.migration_folders(), ids=lambda folder: folder.name)
def old(request, tmp_path):
    with opening.create_database(tmp_path / "old.duckdb") as connection:
        for folder in catalog.migration_folders()[: int(request.param.name)]:
            for step in catalog.migration(folder):
                connection.execute(step.sql)
            connection.execute((VERSIONS / f"{folder.name}.sql").read_text(encoding="utf-8"))
    return tmp_path / "old.duckdb"


def test_it_opens_whole_and_so_does_its_snapshot(old, tmp_path):
    with wavedb.connect(old, read_only=True) as warehouse:
        warehouse.publish(tmp_path / "bi.duckdb")
    for path in (old, tmp_path / "bi.duckdb"):
        with wavedb.connect(path, read_only=True) as warehouse:
            for query, expected in STORY.items():
                assert warehouse.sql(f"{query} order by all").fetchall() == expected, query


def test_it_takes_more_files_and_remembers_what_was_merged_and_decided(old):
    seas = "select hs_m from observations where station_id = 'A' order by time_utc"
    with wavedb.connect(old) as warehouse:
        put(warehouse, [3, 6], name="third.txt", hs_m=[1.4, 1.1])
        assert column(warehouse, seas) == [1.0, 1.2, None, None, 1.3, None, 1.1]
        assert column(warehouse, "select is_stale from idf_curves") == [True]
        warehouse.remove("first.txt")
        assert column(warehouse, seas) == [None, None, None, 1.1]
        assert column(warehouse, "select sum(wind_speed_ms) from observations") == [15]
        warehouse.stations_set("S", min_frequency=0.15)
        derived = column(warehouse, "select hs_m from observations where station_id = 'S'")
        assert derived == [pytest.approx(4 * (0.9 * 0.1) ** 0.5)]


def test_a_file_that_the_first_release_wrote_keeps_every_row_and_its_saved_levels(tmp_path):
    path = tmp_path / "released.duckdb"
    path.write_bytes(lzma.decompress((VERSIONS / "0001.duckdb.xz").read_bytes()))
    with duckdb.connect(path, read_only=True) as released:
        names = released.sql(
            "select schema_name || '.' || table_name from duckdb_tables() "
            "where table_name != 'meta'"
        ).fetchall()
        before = {
            name: (
                released.table(name).columns,
                released.sql(f"from {name} order by all").fetchall(),
            )
            for (name,) in [*names, ("my_levels",)]
        }
    assert len(before["main.return_levels"][1]) > 5

    with wavedb.connect(path) as warehouse:
        for name, (columns, rows) in before.items():
            listed = ", ".join(f'"{column}"' for column in columns)
            assert warehouse.sql(f"select {listed} from {name} order by all").fetchall() == rows
        assert set(column(warehouse, "select reliability from return_levels")) == {None}

        saved = "select level from return_levels where return_period_yr = 50 and variable = 'waves'"
        again = warehouse.extremes("SYNTHETIC", method="mle", return_periods=50).table
        assert column(warehouse, saved) == pytest.approx(again.column("level"), rel=1e-7)

        warehouse.refresh()
        assert set(column(warehouse, "select method from return_levels")) == {"bayes"}
        assert None not in column(warehouse, "select reliability from return_levels")


def test_files_that_the_first_release_loaded_get_their_kind_and_load_again_corrected(tmp_path):
    path = tmp_path / "released.duckdb"
    path.write_bytes(lzma.decompress((VERSIONS / "0001-files.duckdb.xz").read_bytes()))
    held = (
        "select max(hs_m), count(*), count(wave_dir_deg), count(wave_peak_dir_deg), "
        "max(wave_dir_kind) from observations"
    )
    with wavedb.connect(path) as warehouse:
        assert warehouse.sql(held).fetchall() == [(11.9, 720, 719, 719, "peak")]
        again = warehouse.ingest(VERSIONS.parents[1] / "ingest" / "cases" / "44999b2026.txt.gz")
        assert again.table.column("status") == ["replaced"]
        assert warehouse.sql(held).fetchall() == [(3, 720, 716, 716, "peak")]
        assert len(column(warehouse, "from sources")) == 2
