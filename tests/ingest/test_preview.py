"""`ingest --dry-run`."""

from support import hourly, ndbc_file, rows, run, wavy


def test_it_shows_sources_units_assumptions_and_first_rows_and_makes_no_warehouse(tmp_path):
    path, db = tmp_path / "a.csv", tmp_path / "new.duckdb"
    path.write_text(hourly("Hs (ft),Tp,battery", [10, 20], [8, 9], [12, 12]))
    outcome = run(db, "ingest", path, "--station", "X", "--dry-run")
    page = " ".join(outcome.stdout.split())
    for words in ("hs Hs (ft) ft 2", "s assumed", "taken as UTC", "left out 'battery'", "3.05 8.0"):
        assert words in page
    assert outcome.exit_code == 0
    assert not db.exists()


def test_it_reports_fixed_layouts_and_failures_and_stores_nothing(db, tmp_path):
    path = ndbc_file(tmp_path / "44008h2001.txt", wavy(6))
    found = {row["variable"]: row for row in rows(db, "ingest", path, "--dry-run")}
    assert (found["hs"]["source"], found["hs"]["n"], found["hs"]["highest"]) == ("WVHT", 6, 1.2)
    assert found["water_level"]["read_as"] == "ft"
    assert run(db, "ingest", path, tmp_path / "none.csv", "--dry-run").exit_code == 1
    assert rows(db, "sql", "select count(*) as n from sources") == [{"n": 0}]
