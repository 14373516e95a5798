import inspect
import pydoc
import subprocess
import sys
from itertools import pairwise
from typing import get_args

import pytest
import typer
from support import put, rows, run

import wavedb
from wavedb.analytics import stats
from wavedb.analytics.extremes import options
from wavedb.cli import build_app, listed_commands
from wavedb.command.methods import in_python
from wavedb.reference import every_command

COMMANDS = {command.name: command for command, _ in listed_commands()}
SCOPE = ("--station", "synthetic", "--end", "1996")


@pytest.mark.parametrize("name", COMMANDS)
def test_help_explains_every_parameter_without_flags(warehouse, name):
    method = getattr(warehouse, name)
    page = pydoc.render_doc(method, renderer=pydoc.plaintext)
    lines = [line.strip() for line in page.splitlines()]
    explained = {line.split(" : ")[0]: after for line, after in pairwise(lines)}
    for parameter in inspect.signature(method).parameters:
        assert len(explained[parameter]) > 5
        assert f"--{parameter.replace('_', '-')} " not in page


@pytest.mark.parametrize(("name", "listed"), [item[1:] for item in every_command()])
def test_a_command_built_alone_is_the_one_in_the_list(name, listed):
    alone = typer.main.get_command(build_app(name.split()[0]))
    assert len(alone.commands) == 1
    for word in name.split():
        alone = alone.commands[word]
    assert [(p.opts, p.default) for p in alone.params] == [
        (p.opts, p.default) for p in listed.params
    ]


def test_the_list_of_commands_imports_nothing_heavy():
    code = "import sys, wavedb.warehouse; print(*sys.modules)"
    imported = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "pandas", "scipy", "sqlglot", "matplotlib", "httpx"} & set(imported)


def test_dir_lists_the_public_names():
    assert {"connect", "Warehouse", "batch", "Result", "register"} <= set(dir(wavedb))
    assert all(hasattr(wavedb, name) for name in dir(wavedb))


def test_the_choices_are_those_of_the_registries():
    assert set(get_args(options.Distributions)) == set(stats.DISTRIBUTIONS)
    assert set(get_args(options.Methods)) == set(stats.METHODS)
    assert set(get_args(options.Intervals)) == set(stats.INTERVALS)


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("--max-gap must be at least 0", "`max_gap` must be at least 0"),
        ("use --sample storms; or not", "use sample='storms'; or not"),
        ("give --station or --all, not both", "give `station` or all=True, not both"),
        ("bridge with --max-gap HOURS.", "bridge with max_gap=HOURS."),
        ("--start 2005 is after --end 2001-02", "start=2005 is after end='2001-02'"),
        ("see `wavedb qc --station 1` or --seed", "see `wavedb qc --station 1` or `seed`"),
        ("or --all --seed N for", "or all=True seed=N for"),
        ("no file a--all or --all.csv, nor --other", "no file a--all or --all.csv, nor --other"),
    ],
)
def test_flags_become_parameters(message, expected):
    assert in_python(message, COMMANDS["extremes"].fields) == expected


def test_each_face_names_its_own_spelling(demo, demo_db, warehouse, tmp_path):
    with pytest.raises(wavedb.UsageError, match=r"^`max_gap` must be at least 0"):
        demo.extremes("synthetic", max_gap=-1)
    assert run(demo_db, "extremes", "--max-gap", "-1").stderr.startswith("error: --max-gap must")
    with pytest.raises(TypeError, match="did you mean return_periods"):
        demo.extremes("synthetic", returnperiods=5)
    (tmp_path / "a.csv").write_text("time,hs\n2020-01-01 00:00,1\n")
    (failure,) = warehouse.ingest(tmp_path / "a.csv").failures
    assert "station" in failure
    assert "--" not in failure


def test_a_wrong_choice_is_one_line(demo_db):
    outcome = run(demo_db, "extremes", "--sample", "weekly")
    assert (outcome.exit_code, len(outcome.stderr.splitlines())) == (2, 1)
    assert "storms, annual" in outcome.stderr


@pytest.mark.parametrize("name", ["summarize", "histogram", "rose", "series", "storms", "extremes"])
def test_a_variable_has_the_same_names_everywhere(demo, name):
    def table(variable):
        return repr(getattr(demo, name)("synthetic", end=1994, variable=variable))

    assert table("waves") == table("HS") == table("hs_m") != table("wind") == table("wind_speed")


def test_several_periods_and_durations_are_the_single_ones_together(demo_db):
    def levels(*asked):
        found = rows(demo_db, "thresholds", *SCOPE, "--thresholds", "6", *asked)
        return [row["level"] for row in found]

    def shares(*asked):
        found = rows(demo_db, "windows", *SCOPE, "--max-hs", "2", *asked)
        return [row["workability_pct"] for row in found]

    singly = levels("--return-period", "10") + levels("--return-period", "50")
    assert levels("--return-periods", "10,50") == pytest.approx(singly)
    singly = shares("--duration", "6") + shares("--duration", "24")
    assert shares("--durations", "6,24") == pytest.approx(singly)


def test_two_names_of_one_option_cannot_both_be_given(demo):
    with pytest.raises(wavedb.UsageError, match="`duration` means `durations`"):
        demo.windows("synthetic", max_hs=2, duration=6, durations=12)


def test_wind_storms_are_the_runs_above_the_threshold(warehouse, tmp_path):
    put(warehouse, wind_speed_ms=[5, 16, 18, 5, 6, 7, 6, 5, 17, 6])
    result = warehouse.storms(threshold=15, variable="wind", max_gap=2, peak_threshold=16)
    assert [(row["peak_wind_ms"], row["n"]) for row in result] == [(18, 2), (17, 1)]
    assert result.plot(tmp_path / "a.png")[0].stat().st_size > 0


def test_none_and_a_blank_choice_mean_the_default_and_a_generator_is_read_once(demo):
    usual = demo.histogram("synthetic", end=1991).fetchall()
    assert demo.histogram("synthetic", end=1991, by=None, bins="").table.rows[0][:4] == usual[0][:4]
    assert demo.distribution(mean=1, hours=map(int, "16")).table.column("hours") == [1, 6]
