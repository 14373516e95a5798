import random
from datetime import datetime, timedelta
from decimal import Decimal

import pytest

from wavedb.output.naming import distinct_names, heading_of, unit_of
from wavedb.output.rounding import format_cells
from wavedb.output.terminal import render_page
from wavedb.output.text import printable, width
from wavedb.tables import Section, Table


def page(columns, rows, **options):
    return render_page([Section(table=Table(columns, rows), **options)]).splitlines()


@pytest.mark.parametrize(
    ("column", "heading", "unit"),
    [
        ("hs_mean_m", "Hs mean", "m"),
        ("peak_tm02_s", "Peak Tm02", "s"),
        ("u10_p90_ms", "U10 P90", "m/s"),
        ("power_kw_m", "Power", "kW/m"),
        ("station_id", "Station ID", ""),
        ("n", "n", ""),
    ],
)
def test_headings_and_units_come_from_names(column, heading, unit):
    assert (heading_of(column), unit_of(column)) == (heading, unit)


@pytest.mark.parametrize(
    ("column", "values", "cells"),
    [
        ("hs_m", [1.236, None, float("nan"), -0.001], ["1.24", "-", "-", "0.00"]),
        ("wave_dir_deg", [359.7, 359.4, 360.0], ["0", "359", "360"]),
        ("duration_h", [3.0, 1200.0], ["3", "1,200"]),
        ("duration_h", [3.0, 0.5], ["3.0", "0.5"]),
        ("longitude", [-69.25], ["-69.2500"]),
        ("pressure_hpa", [1013.26], ["1013.3"]),
        ("shape", [6.29123, -0.0512], ["6.291", "-0.051"]),
        ("p_value", [1.2e-12], ["1.200e-12"]),
        ("level", [float("inf"), 12.3456], ["inf", "12.35"]),
        ("n", [271234], ["271,234"]),
        ("year", [1991], ["1991"]),
        ("hours_per_year", [1991], ["1,991"]),
        ("seed", [2**63 - 1], ["9223372036854775807"]),
        ("line_number", [8000], ["8000"]),
        ("touches_gap", [True, False], ["yes", "no"]),
        ("peak_utc", [datetime(1991, 8, 19, 20)], ["1991-08-19 20:00"]),
        ("peak_utc", [datetime(1991, 8, 19, 20, 0, 5)], ["1991-08-19 20:00:05"]),
    ],
)
def test_rounding(column, values, cells):
    assert format_cells(column, values) == cells


def test_a_whole_section():
    rows = [("Jan", 21000, 2.357), ("波浪", 7, None), ("e\u0301te\u0301", 0, 11.0)]
    assert page(["period", "n", "hs_mean_m"], rows, title="Months", notes=["A note."]) == [
        "Months",
        "                   Hs",
        "Period       n   mean",
        "                    m",
        "------  ------  -----",
        "Jan     21,000   2.36",
        "波浪         7      -",
        "e\u0301te\u0301          0  11.00",
        "",
        "A note.",
    ]


def test_overrides_and_empty_table():
    options = {"headings": {"level": "Hs"}, "units": {"level": "m"}}
    assert page(["level"], [(9.0,)], **options) == ["  Hs", "   m", "----", "9.00"]
    assert page(["level"], [(9.0,)], decimals={"level": 3})[-1] == "9.000"
    assert page(["period"], []) == ["Period", "------", "(no rows)"]


def test_further_panels_repeat_the_columns_that_tell_rows_apart():
    columns = ["station_id", "period", *(f"value{i}_m" for i in range(20))]
    lines = page(columns, [("A", month, *range(20)) for month in ("Jan", "Feb")])
    february = [line.split()[2:] for line in lines if line.split()[:2] == ["A", "Feb"]]
    assert len(february) == 3
    assert [cell for cells in february for cell in cells] == [f"{i}.00" for i in range(20)]


def test_any_table_fits_and_loses_no_text():
    rng = random.Random(1)

    def text():
        return "".join(rng.choices("x波 \n", k=rng.choice([0, 3, 30, 150])))

    for _ in range(60):
        count = rng.randint(1, 12)
        rows = [("key", *(text() for _ in range(count)))]
        lines = page(["k", *(["h" * rng.randint(1, 120)] * count)], rows, verbatim=count % 2 == 0)
        assert max(map(width, lines)) <= 100
        assert "".join(lines).count("波") == "".join(rows[0]).count("波")


def test_prose_wraps_but_a_command_does_not():
    command = "  wavedb " + "word " * 30
    lines = render_page([Section(lines=["word " * 30, command])]).splitlines()
    assert [len(line.split()) for line in lines[:2]] == [20, 10]
    assert lines[2:] == [command]


def test_controls_are_shown_and_not_obeyed():
    assert printable("é\x1b[2J\r\x9b\u202e") == r"é\x1b[2J\r\x9b\u202e"
    lines = page(["\x1b"], [(["\x1b"],)], title="\x1b", lines=["  \x1b"], notes=["\x1b"])
    assert "".join(lines).count(r"\x1b") == 5


def test_a_query_keeps_its_names_and_digits():
    row = (1 / 3, 123456789.12, Decimal("1.250"), [1, None], {"a": b"\xff"}, timedelta(hours=2))
    lines = page(["hs_m", "hs_m", "d", "l", "s", "i"], [row], verbatim=True)
    assert lines[0].split()[:2] == ["hs_m", "hs_m"]
    assert lines[2] == r"0.333333  123456789  1.250  [1, -]  {a: \xFF}  2:00:00"
    assert page(["x"], [(10.5,), (1.25,), (3.0,)], verbatim=True)[2:] == ["10.5", " 1.25", " 3"]


def test_one_wide_query_row_is_turned_on_its_side():
    lines = page([f"column_{i}" for i in range(20)], [tuple(range(20))], verbatim=True)
    assert [line.split() for line in lines[2:]] == [[f"column_{i}", str(i)] for i in range(20)]


def test_only_a_long_query_loses_its_middle():
    rows = [(i,) for i in range(2000)]
    lines = page(["i"], rows, verbatim=True)
    assert [line.strip() for line in lines[21:24]] == ["19", "…", "1980"]
    assert "1,960 are left out" in lines[-1]
    assert len(page(["i"], rows)) == 2002


def test_repeated_names_do_not_take_another_column_s_name():
    assert distinct_names(["a", "A", "a_2", "a"]) == ["a", "A_3", "a_2", "a_4"]
