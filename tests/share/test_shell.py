import os
import shlex
import subprocess
import sys

import pytest
from typer.testing import CliRunner

import wavedb
from wavedb.cli import build_app
from wavedb.reference import every_command


def printed(*arguments, **environment):
    command = [sys.executable, "-m", "wavedb", *arguments]
    return subprocess.check_output(command, env=os.environ | environment, text=True)


def test_version():
    assert printed("--version") == f"wavedb {wavedb.__version__}\n"


def test_the_completion_script_names_the_program():
    script = printed("--show-completion", "bash", _TYPER_COMPLETE_TEST_DISABLE_SHELL_DETECTION="1")
    assert "_WAVEDB_COMPLETE=complete_bash" in script
    assert script.split()[-1] == "wavedb"


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("pub", "publish"), ("export --qu", "--query"), ("qc acc", "accept")],
)
def test_commands_and_options_are_completed(typed, offered):
    words = {"COMP_WORDS": f"wavedb {typed}", "COMP_CWORD": str(len(typed.split()))}
    assert printed(_WAVEDB_COMPLETE="complete_bash", **words).split() == [offered]


def test_help_lists_each_command_under_its_task():
    page = printed("--help", COLUMNS="200", NO_COLOR="1")
    for panel, name, _ in every_command():
        box = page.partition(f"─ {panel} ─")[2].partition("╰")[0]
        assert name.split()[0] in {line.split()[1] for line in box.splitlines()[1:]}


@pytest.mark.parametrize(
    ("name", "command"), [pytest.param(name, c, id=name) for _, name, c in every_command()]
)
def test_each_command_has_help_and_an_example_to_paste(name, command):
    words = name.split()
    page = CliRunner().invoke(build_app(words[0]), [*words, "--help"], env={"COLUMNS": "40"}).stdout
    example = page.strip().splitlines()[-1].strip()
    assert command.help
    assert example == command.epilog
    typed = shlex.split(example)
    assert typed[: len(words) + 1] == ["wavedb", *words]
    command.make_context(name, typed[len(words) + 1 :])  # parses the options, and runs nothing
