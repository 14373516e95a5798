import gzip
import subprocess
import sys
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import httpx
import pytest
from support import HEADER, rows

import wavedb
from wavedb.ingest.fetch import options, server

YEAR = "data/historical/stdmet/44008h{}.txt.gz".format
REALTIME = "data/realtime2/44008.txt"


def days(db):
    query = "select strftime(time_utc, '%Y-%m-%d') as day from observations group by all"
    return sorted(row["day"] for row in rows(db, "sql", query))


@pytest.mark.parametrize("has_listings", [True, False])
def test_every_kind_of_file_loads_and_a_second_run_gets_only_the_new(site, db, has_listings):
    site.has_listings = has_listings
    site.publish(YEAR(2019), 2019, 1, 1)
    site.publish(YEAR("b2019"), 2019, 7, 1)
    site.publish(YEAR(2022), 2022, 1, 1)
    site.publish("data/stdmet/Nov/44008b2023.txt.gz", 2023, 11, 1)
    site.publish("data/stdmet/Jan/44008.txt", 2024, 1, 1)
    site.publish(REALTIME, 2024, 2, 1)
    first = site.fetch("44008")
    assert first.exit_code == 0, first.stderr
    assert "6 files downloaded, 0 cached; the server has nothing for 2020-2021." in first.stdout
    assert "4400812024.txt" in site.cached()
    assert ((YEAR(2020), 404) in site.log) != has_listings

    site.publish(REALTIME, 2024, 2, 2)
    assert "1 file downloaded, 5 cached" in site.fetch("44008").stdout
    assert site.sent() == {REALTIME}
    assert YEAR(2019) not in dict(site.log)
    assert days(db) == [
        *("2019-01-01", "2019-07-01", "2022-01-01", "2023-11-01"),
        *("2024-01-01", "2024-02-01", "2024-02-02"),
    ]


def test_years_limit_the_files_and_a_yearly_file_spares_its_months(site, db):
    for year in (2015, 2016, 2017, 2023):
        site.publish(YEAR(year), year, 1, 1)
    assert site.fetch("44008", "--years", "2015-2016,2023").exit_code == 0
    assert days(db) == ["2015-01-01", "2016-01-01", "2023-01-01"]
    assert not [path for path, _ in site.log if "Jan" in path]
    assert REALTIME in dict(site.log)  # the last 45 days reach into 2023
    site.fetch("44008", "--years", "2017")
    assert REALTIME not in dict(site.log)


def test_the_newest_month_counts_for_the_year_inside_it(site, db):
    site.publish("data/stdmet/Jan/44008.txt", 2023, 1, 1)
    site.publish(REALTIME, 2024, 2, 1)
    site.fetch("44008", "--years", "2024")
    assert days(db) == ["2024-02-01"]


def test_the_viewer_stands_in_for_a_direct_address(site, db):
    viewer = "view_text_file.php?filename=44008h{}.txt.gz&dir=data/historical/stdmet/".format
    site.publish(viewer(2019), 2019, 1, 1)
    site.files[viewer(2020)] = b"Unable to access data file\n"
    assert site.fetch("44008", "--years", "2019-2020").exit_code == 0
    assert days(db) == ["2019-01-01"]


def test_the_cache_fills_another_warehouse_and_a_damaged_copy_is_replaced(site, tmp_path):
    for year in (2019, 2020):
        site.publish(f"data/historical/stdmet/tplm2h{year}.txt.gz", year, 1, 1)
    site.fetch("tplm2", "--years", "2019-2020", "--cache", tmp_path / "kept")
    next(tmp_path.glob("kept/**/tplm2h2020.txt.gz")).write_bytes(b"damaged")
    with wavedb.connect(tmp_path / "other.duckdb") as other:
        result = other.fetch("TPLM2", years=range(2019, 2021), cache=tmp_path / "kept")
    assert result.tables["downloads"].column("status") == ["cached", "downloaded"]
    assert result.table.select("station_id", "rows_loaded").rows == [("TPLM2", 24)] * 2


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (lambda text: (200, {}, b"<html><h1>Down for repairs</h1></html>"), "error page"),
        (lambda text: (200, {}, b"Unable to access data file\n"), "error page"),
        (lambda text: (200, {}, b"time,hs\n2020-01-01,1\n"), "other than an NDBC file"),
        (lambda text: (200, {}, b""), "other than an NDBC file"),
        (lambda text: (200, {}, gzip.compress(text)[:-20]), "gzip data is cut short"),
        (lambda text: (200, {"Content-Length": len(text)}, text[:900]), "cut short"),
        (lambda text: (200, {"Content-Length": None}, text[:900]), "cut short"),
        (lambda text: (500, {}, b""), "HTTP 500"),
        (lambda text: (403, {}, b""), "HTTP 403"),
        (lambda text: (302, {"Location": "http://127.0.0.1:{port}/" + YEAR(2020)}, b""), "loop"),
        (lambda text: (302, {"Location": "http://localhost:{port}/"}, b""), "another server"),
    ],
)
def test_a_bad_download_is_reported_and_neither_kept_nor_loaded(site, db, fault, cause):
    site.publish(YEAR(2019), 2019, 1, 1)
    status, headers, body = fault(site.publish(YEAR(2020), 2020, 1, 1))
    if "Location" in headers:
        headers["Location"] = headers["Location"].format(port=site.server_port)
    site.faults[YEAR(2020)] = [(status, headers, body)] * 10
    outcome = site.fetch("44008", "--years", "2019-2020")
    (line,) = outcome.stderr.splitlines()
    assert outcome.exit_code == 1
    assert "44008h2020" in line and cause in line
    assert (site.cached(), days(db)) == ({"44008h2019.txt.gz"}, ["2019-01-01"])


def test_a_header_without_rows_counts_as_missing(site):
    site.publish(YEAR(2019), 2019, 1, 1)
    site.files[YEAR(2020)] = gzip.compress(HEADER.encode())
    outcome = site.fetch("44008", "--years", "2019-2020")
    assert outcome.exit_code == 0
    assert "nothing for 2020." in outcome.stdout


def test_a_redirect_on_the_server_is_followed_without_a_proxy(site, db, monkeypatch):
    monkeypatch.setenv("http_proxy", site.url)  # a proxy would be sent whole addresses
    monkeypatch.setenv("no_proxy", "")
    site.publish("moved.gz", 2019, 1, 1)
    site.faults[YEAR(2019)] = [(301, {"Location": "/moved.gz"}, b"")]
    site.fetch("44008", "--years", "2019")
    assert days(db) == ["2019-01-01"]


def test_retries_back_off_and_honour_retry_after(site):
    site.publish(YEAR(2019), 2019, 1, 1)
    site.faults[YEAR(2019)] = [(503, {}, b"")] * 2 + [(429, {"Retry-After": "40"}, b"")]
    assert site.fetch("44008", "--years", "2019").exit_code == 0
    assert site.waits[:2] == [0.5, 1]
    assert 30 < site.waits[2] <= 40


def test_retry_after_may_be_a_date_or_nonsense():
    later = format_datetime(datetime.now(UTC) + timedelta(hours=1), usegmt=True)
    assert 3500 < server.retry_after_s(later) <= 3600
    for header in ("", "soon", "-5", "Wed, 21 Oct 2015 07:28:00 GMT"):
        assert server.retry_after_s(header) == 0


@pytest.mark.parametrize(
    ("answer", "cause", "most_requests"),
    [
        ((429, {"Retry-After": "86400"}, b""), "pause of 86,400 s", 1),
        ((503, {}, b""), "keeps failing", 60),
    ],
)
def test_a_failing_server_is_given_up_on(site, answer, cause, most_requests):
    site.otherwise = answer
    outcome = site.fetch("44008")
    (line,) = outcome.stderr.splitlines()
    assert outcome.exit_code == 1 and cause in line
    assert len(site.log) <= most_requests


def test_without_the_server_the_cache_still_loads(site, db):
    site.publish(YEAR(2019), 2019, 1, 1)
    with wavedb.connect(db.with_suffix(".ddb")) as other:
        other.fetch(44008, years=2019)
    site.shutdown()
    site.server_close()
    outcome = site.fetch("44008")
    (line,) = outcome.stderr.splitlines()
    assert outcome.exit_code == 1 and "cannot reach" in line
    assert site.waits == [0.5]
    assert days(db) == ["2019-01-01"]


def test_an_unknown_station_is_one_line_and_makes_no_warehouse(site, db):
    db.unlink()
    outcome = site.fetch("99999")
    assert outcome.stderr == f"error: {site.url} has no files for station 99999; check the id\n"
    assert (outcome.exit_code, db.exists()) == (1, False)


@pytest.mark.parametrize(
    "arguments",
    [["../44008"], ["44008?x"], [""]]
    + [["44008", "--years", years] for years in ("2020-2015", "19", "2999", "")],
)
def test_bad_options_make_no_request(site, arguments):
    assert (site.fetch(*arguments).exit_code, site.log) == (2, [])


def test_addresses():
    assert options.base_address(options.DEFAULT_BASE_URL + "/") == "https://www.ndbc.noaa.gov"
    for given in ("", "127.0.0.1", "file:///data", "http://127.0.0.1:x", "http://a:b@127.0.0.1"):
        with pytest.raises(wavedb.errors.UsageError):
            options.base_address(given)
    plain, secure = httpx.URL("http://127.0.0.1/"), httpx.URL("https://127.0.0.1/")
    assert server.is_same_server(plain, secure)
    assert not server.is_same_server(secure, plain)


def test_other_commands_do_not_import_httpx():
    code = "import sys, wavedb.warehouse, wavedb.cli; print('httpx' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"


def test_spectra_and_metadata(site, db):
    site.publish(YEAR(2019), 2019, 1, 1)
    spectra = "data/historical/swden/44008w2019.txt.gz"
    bands = " ".join(f"{hundredths / 100:.3f}" for hundredths in range(3, 41))
    site.files[spectra] = f"YYYY MM DD hh {bands}\n2019 03 01 00{' 1.00' * 38}\n".encode()
    site.files["data/stations/station_table.txt"] = (
        b"# STATION_ID | OWNER | TTYPE | HULL | NAME | PAYLOAD | LOCATION | TIMEZONE | FORECAST"
        b" | NOTE\n44008|N|Buoy|3D|Synthetic shoal||40.500 N 69.250 W|E| |\n"
        b"44009|N|Buoy|3D|Synthetic bay||38.500 N 74.700 W|E| |\n"
    )
    site.fetch("44008", "--years", "2019")
    assert spectra not in dict(site.log)
    outcome = site.fetch("44008", "--years", "2019", "--spectra")
    assert outcome.exit_code == 0, outcome.stderr
    assert site.sent() == {spectra}
    assert [(r["station_id"], r["name"]) for r in rows(db, "stations")] == [
        ("44008", "Synthetic shoal")
    ]


def test_real_files(site, db, corpus):
    for name in ("44013.txt", "44013.spec", "44013.data_spec"):
        site.files[f"data/realtime2/{name}"] = (corpus / "ndbc/realtime" / name).read_bytes()
    for path in ("data/stations/station_table.txt", "metadata/stationmetadata.xml"):
        site.files[path] = (corpus / "ndbc/metadata" / path.rpartition("/")[2]).read_bytes()
    outcome = site.fetch("44013", "--years", "2024", "--spectra")
    assert outcome.exit_code == 0, outcome.stderr
    assert site.sent() == set(site.files)
    (station,) = rows(db, "stations")
    assert "BOSTON" in station["name"].upper()


def test_no_later_fetch_brings_back_what_the_review_removed(site, db):
    reviewed = site.publish("data/stdmet/Jan/44008.txt", 2024, 1, 30, hours=48)
    site.files["data/stdmet/Jan/44008.txt"] = reviewed.replace(b" 1.20 ", b" 99.00 ")
    for hours in (60, 72):
        site.publish(REALTIME, 2024, 1, 30, hours=hours)
        assert site.fetch("44008").exit_code == 0
        (found,) = rows(db, "sql", "select count(hs_m) as n from observations")
        assert found["n"] == hours - 16


def test_spectra_come_with_their_directions_by_year_month_and_realtime(site, db):
    def bands(day, values):
        return f"#YY MM DD hh mm .1000 .2000\n{day} 00 40 {values}\n".encode()

    site.publish(YEAR(2022), 2022, 1, 1)
    for folder, letter, values in (("swden", "w", "4.00 1.00"), ("swdir", "d", "90 180")):
        yearly = f"data/historical/{folder}/44008{letter}2022.txt.gz"
        site.files[yearly] = gzip.compress(bands("2022 06 01", values))
        site.files[f"data/{folder}/Nov/44008b2023.txt.gz"] = gzip.compress(
            bands("2023 11 01", values)
        )
        site.files[f"data/{folder}/Jan/44008.txt"] = bands("2024 01 01", values)
    for ending, name, pairs in (
        ("data_spec", "Sep_Freq", "9.999 4 (0.1) 1"),
        ("swdir", "alpha1_1", "90 (0.1) 9"),
    ):
        content = f"#YY MM DD hh mm {name} ...\n2024 02 01 00 40 {pairs} (0.2)\n"
        site.files[f"data/realtime2/44008.{ending}"] = content.encode()
    outcome = site.fetch("44008", "--spectra", "--years", "2021-2024")
    assert outcome.exit_code == 0, outcome.stderr
    found = rows(db, "sql", "select wave_dir_deg from observations where tp_s = 10")
    assert found == [{"wave_dir_deg": 90}] * 4
    assert not [path for path, _ in site.log if "d2021" in path]
