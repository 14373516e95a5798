import base64
import hashlib
import os
import re
import shlex
from dataclasses import replace
from datetime import date
from html.parser import HTMLParser

import pytest
from support import ndbc_file, put, rows, run, wavy

import wavedb
from wavedb.errors import UsageError
from wavedb.ingest import synthetic
from wavedb.ingest.layout import Reading
from wavedb.ingest.load import load
from wavedb.ingest.source import Source
from wavedb.report import plan, studies

STATION = "Bar & <i>Bay's"
NAME = '<script>alert("x")</script> `<b>` {{ 7*7 }}'
OPTIONS = ("--threshold", "4.5", "--distribution", "exponential", "--return-periods", "5,20")


class Page(HTMLParser):
    """A report's tags, and the text, table rows and commands of each of its sections."""

    def __init__(self, path):
        super().__init__()
        self.html = path.read_text(encoding="utf-8")
        self.tags, self.text, self.rows, self.commands = [], {}, {}, {}
        self.section = self.inside = None
        self.feed(self.html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes), self.section))
        self.inside = tag
        if tag == "section":
            self.section = dict(attributes)["id"]
        elif tag == "tr":
            self.rows.setdefault(self.section, []).append([])

    def handle_endtag(self, tag):
        self.inside = None

    def handle_data(self, data):
        if self.inside != "style":
            self.text[self.section] = self.text.get(self.section, "") + data
        if self.inside == "td":
            self.rows[self.section][-1].append(data)
        elif self.inside == "pre":
            self.commands.setdefault(self.section, []).append(shlex.split(data)[1:])


@pytest.fixture(scope="module")
def full_db(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "waves.duckdb"
    series = synthetic.synthetic_series(STATION, first_year=2001, years=8, seed=3)
    with wavedb.connect(path) as opened:
        load(opened, [Source.generated("synthetic", Reading("synthetic", [series]))])
        opened.stations_set(STATION, name=NAME)
    return path


@pytest.fixture(scope="module")
def full(full_db):
    path = full_db.with_name("full.html")
    outcome = run(full_db, "report", *OPTIONS, "--seed", 7, "--end", 2007, "--output", path)
    assert (outcome.exit_code, outcome.stderr) == (0, "")
    return Page(path)


@pytest.fixture
def undrawn(monkeypatch):
    """Figures take most of a report's time, and the full report draws them all."""
    planned = plan.studies
    monkeypatch.setattr(
        plan, "studies", lambda *given: [replace(one, figures={}) for one in planned(*given)]
    )


def written(warehouse, tmp_path, station="A"):
    result = warehouse.report(station, output=tmp_path / "report.html")
    return result, Page(tmp_path / "report.html")


def test_findings_come_first_with_the_levels_of_the_extremes_command(full, full_db):
    assert list(full.text)[:2] == [None, "findings"]
    levels = rows(full_db, "extremes", *OPTIONS, "--end", 2007)
    expected = [
        [f"{row['return_period_yr']:g}", *(f"{row[n]:.2f}" for n in ("level", "lower", "upper"))]
        for row in levels
    ]
    assert [row[:4] for row in full.rows["findings"][1:3]] == expected
    _, level, lower, upper = expected[1]
    assert f"20-year Hs {level} m 95% interval {lower} m to {upper} m" in full.text["findings"]
    assert "extrapolate past twice the record" in full.text["findings"]
    assert "Synthetic data." in full.text[None]
    assert "before 2008-01-01 00:00" in full.text[None]


def test_the_worst_storms_are_ranked_from_the_highest_record(full, full_db):
    peaks = [float(row[1]) for row in full.rows["findings"][4:]]
    (top,) = rows(
        full_db, "sql", "select max(hs_m) h from observations where time_utc < '2008-1-1'"
    )
    assert len(peaks) == 5
    assert peaks == sorted(peaks, reverse=True)
    assert peaks[0] == pytest.approx(top["h"], abs=0.005)


def test_every_study_but_the_spectrum_runs_and_is_drawn(full):
    assert [a["id"] for tag, a, _ in full.tags if tag == "dt" and a] == ["spectrum"]
    pictured = {section for tag, _, section in full.tags if tag == "img"}
    assert pictured == set(full.commands) - {"data"}
    assert "Not drawn" not in full.html


def test_it_needs_nothing_outside_itself(full):
    anchors = {f"#{attributes['id']}" for _, attributes, _ in full.tags if "id" in attributes}
    for tag, attributes, _ in full.tags:
        assert "href" not in attributes or attributes["href"] in anchors
        if "src" in attributes:
            data = attributes["src"].removeprefix("data:image/png;base64,")
            assert (tag, base64.b64decode(data)[:4]) == ("img", b"\x89PNG")
    assert not re.search(r"url\(|@import|https?:", full.html)


def test_names_stay_text(full):
    assert f"Station {STATION}, {NAME}" in full.text[None]
    assert not {"script", "i", "b"} & {tag for tag, _, _ in full.tags}


@pytest.mark.parametrize("study", ["return-levels", "scatter", "windows"])
def test_a_printed_command_repeats_its_study(full, full_db, study):
    outcome = run(full_db, *full.commands[study][0])
    printed = [line.split() for line in outcome.stdout.splitlines()]
    first_row = next(row for row in full.rows[study] if row)
    assert " ".join(first_row).split() in printed


def test_options_are_written_as_they_are_typed():
    options = {"station": "a b", "all": False, "end": date(2001, 2, 3), "keep_flagged": True}
    assert studies.command_line("idf", options | {"return_periods": [2.5, 100.0], "seed": 0}) == (
        "wavedb idf --station 'a b' --end 2001-02-03 --keep-flagged "
        "--return-periods 2.5,100 --seed 0"
    )


def test_six_weeks_give_a_climate_reasons_and_sources_without_paths(warehouse, tmp_path, undrawn):
    name = "a&b.txt" if os.name == "nt" else "<img src=x>.txt"
    file = ndbc_file(tmp_path / name, wavy(42 * 24))
    warehouse.ingest([file], station="A", timezone="UTC")
    result, page = written(warehouse, tmp_path)
    assert result.warnings[0].startswith("A: no design wave heights: ")
    assert "42.0 days" in page.text["findings"]
    assert "climate" in page.rows
    assert f"Read with timezone UTC: {name}." in page.text["data"]
    assert "Return levels" in page.text["not-run"]
    checksum = hashlib.sha256(file.read_bytes()).hexdigest()
    assert (page.rows["data"][-1][0], page.rows["data"][-1][-1]) == (name, checksum)
    for absent in (str(tmp_path), "<img", "Synthetic", "unexpected"):
        assert absent not in page.html


def test_a_station_with_only_wind(warehouse, tmp_path, undrawn):
    put(warehouse, wind_speed_ms=wavy(500, 8), wind_dir_deg=wavy(500, 200))
    _, page = written(warehouse, tmp_path)
    assert "Highest wind on record 8.2 m/s" in page.text["findings"]
    assert {"wind", "wind-rose", "coverage"} <= set(page.rows)
    assert "Station A has no wave heights." in page.text["not-run"]
    assert "unexpected" not in page.html


def test_a_list_of_storms(demo, tmp_path, undrawn):
    result, page = written(demo, tmp_path, "KODIAK")
    assert result.warnings == []
    assert "Highest Hs on record 11.70 m" in page.text["findings"]
    assert "100-year Hs" in page.text["findings"]
    assert "is a list of storm peaks" in page.text["not-run"]


def test_a_short_record_is_not_headed_by_its_hundred_year_level(demo, tmp_path, undrawn):
    demo.report("KODIAK", output=tmp_path / "short.html", start=1956, end=1961)
    page = Page(tmp_path / "short.html")
    assert "25-year Hs" in page.text["findings"]
    assert "100" in [row[0] for row in page.rows["findings"] if row]


def test_unexpected_errors_are_told_and_do_not_sink_the_report(warehouse, tmp_path, monkeypatch):
    def broken(*_, **__):
        raise ZeroDivisionError("<no>")

    monkeypatch.setattr(plan, "windows", replace(plan.windows, function=broken))
    monkeypatch.setattr(studies, "drawn", broken)
    put(warehouse, hs_m=wavy(100))
    result, page = written(warehouse, tmp_path)
    told = "unexpected error in wavedb (ZeroDivisionError: <no>)"
    assert told in page.text["not-run"]
    assert told in page.text["climate"]
    assert page.rows["climate"]
    assert f"A: Weather windows: an {told}" in result.warnings


def test_each_station_gets_a_file_with_a_safe_name(warehouse, tmp_path, monkeypatch, undrawn):
    for station in ("../a", ".._a"):
        put(warehouse, station=station, name="x.txt", wind_speed_ms=wavy(9, len(station)))
    monkeypatch.chdir(tmp_path)
    files = {row["file"]: row["station_id"] for row in warehouse.report(all=True)}
    assert list(files) == ["_._a.html", "_._a_.html"]
    for name, station in files.items():
        assert f"Station {station}" in Page(tmp_path / name).text[None]


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (("--distribution", "normal"), 2, "normal"),
        (("--threshold", "high"), 2, "--threshold needs a number"),
        (("--output", "A.pdf"), 2, "print it from a browser"),
        (("--output", "absent/A.html"), 1, "there is no folder"),
    ],
)
def test_a_mistake_leaves_the_old_report(full_db, tmp_path, monkeypatch, arguments, code, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "A.html").write_text("old")
    outcome = run(full_db, "report", "--output", "A.html", *arguments)
    assert (outcome.exit_code, outcome.stderr.count("\n")) == (code, 1)
    assert message in outcome.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_the_warehouse_is_never_overwritten(db, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with wavedb.connect(db.rename(tmp_path / "A.html")) as opened:
        put(opened, hs_m=wavy(9))
        with pytest.raises(UsageError, match="is the warehouse itself"):
            opened.report()
