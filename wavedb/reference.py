"""Writes the data dictionary from the stored comments, and the command reference from the app."""

import inspect
import sys
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import typer

from wavedb.cli import build_app, listed_commands
from wavedb.sql import catalog, graph
from wavedb.store import Store

_PUBLIC = "database_name = current_database() and schema_name = 'main' and not internal"
_NOTICE = "<!-- Written by `make docs`. Change {}, not this page. -->"
# A relation with this many of an earlier one's columns refers to it, and an option of this many
# commands is described once.
_MANY_COLUMNS = 20
_MANY_COMMANDS = 6
_LEADING = ("stations", "observations", "monthly_summary", "seasonal_summary", "annual_summary")


def pages() -> dict[str, str]:
    with tempfile.TemporaryDirectory() as folder, Store(Path(folder, "empty.duckdb")) as store:
        return {"dictionary.md": _page(_dictionary(store)), "commands.md": _page(_commands())}


def _page(blocks: Iterable[str]) -> str:
    return "\n\n".join(filter(None, blocks)) + "\n"


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """A Markdown table with its first column as code, or nothing if there are no rows."""
    lines = [headings, ["---"] * len(headings), *([f"`{row[0]}`", *row[1:]] for row in rows)]
    cells = ([" ".join(cell.split()).replace("|", r"\|") for cell in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in cells) if rows else ""


def _dictionary(store: Store) -> Iterator[str]:
    yield "# Data dictionary"
    yield _NOTICE.format("the comments that open the .sql files")
    yield "Every warehouse has this text, as the `COMMENT` of each relation, column and macro."
    relations = store.query(
        f"select table_name, 'Table', comment from duckdb_tables() where {_PUBLIC} union all "
        f"select view_name, 'View', comment from duckdb_views() where {_PUBLIC} order by all"
    ).rows
    relations.sort(key=lambda row: (*_LEADING, row[0]).index(row[0]))
    yield "## Tables and views"
    yield ", ".join(f"[{name}](#{name})" for name, _, _ in relations)
    listed: dict[str, list[tuple[str, ...]]] = {}
    for name, kind, comment in relations:
        columns = store.query(
            "select column_name, lower(data_type), coalesce(comment, '') from duckdb_columns() "
            f"where {_PUBLIC} and table_name = ? order by column_index",
            [name],
        ).rows
        yield f"### {name}"
        yield f"{kind}. {comment}"
        like = next((n for n in listed if len({*listed[n]} & {*columns}) >= _MANY_COLUMNS), None)
        if like:
            lacks = ", ".join(f"`{row[0]}`" for row in listed[like] if row not in columns)
            columns = [row for row in columns if row not in listed[like]]
            but = f" except {lacks}" if lacks else ""
            yield f"It has the columns of [{like}](#{like}){but}{', and:' if columns else '.'}"
        listed[name] = columns
        yield _table(["Column", "Type", "Meaning"], columns)
    yield from _macros(store)


def _macros(store: Store) -> Iterator[str]:
    query = f"select function_name, function_type, comment from duckdb_functions() where {_PUBLIC}"
    comments = {(name, kind): comment for name, kind, comment in store.query(query).rows}
    models = sorted(catalog.models().values(), key=lambda model: model.name)
    for title, kind, stored, usage in (
        ("Table macros", "macro table", "table_macro", "`from storms('44008', 5)`"),
        ("Scalar macros", "macro", "macro", "`select wavelength(12, 30)`"),
    ):
        yield f"## {title}"
        yield f"As in {usage}. Give a parameter that has a default by name, with `:=`."
        rows = [(_signature(m), comments[m.name, stored]) for m in models if m.kind == kind]
        yield _table(["Macro", "Meaning"], rows)


def _signature(model: catalog.Model) -> str:
    parameters = [
        name if default is None else f"{name} := {default.sql('duckdb')}"
        for name, default in graph.parse(model).parameters.items()
    ]
    return f"{model.name}({', '.join(parameters)})"


def every_command() -> Iterator[tuple[str, str, Any]]:
    """The help panel, the words after `wavedb` and the parsed command, subcommands included."""
    root: Any = typer.main.get_command(build_app())
    for command, panel in listed_commands():
        parent, _, word = command.name.partition("_")
        if word and parent in root.commands:
            yield panel, f"{parent} {word}", root.commands[parent].commands[word]
        else:
            yield panel, (name := command.name.replace("_", "-")), root.commands[name]


def _options(command: Any) -> list[tuple[str, str]]:
    context = typer.Context(command)
    return [record for option in command.params if (record := option.get_help_record(context))]


def _commands() -> Iterator[str]:
    commands = list(every_command())
    uses = Counter(option for _, _, command in commands for option in _options(command))
    shared = [option for option, count in uses.items() if count >= _MANY_COMMANDS]
    yield "# Commands"
    yield _NOTICE.format("the options of each command")
    yield (
        "`wavedb --version` prints the version. `wavedb --install-completion` sets up tab "
        "completion for your shell, and `--show-completion` prints the script instead. The exit "
        "code is 1 for an expected failure and 2 for bad usage."
    )
    yield "## Shared options"
    yield _table(["Option", "Meaning"], shared)
    last_panel = None
    for panel, name, command in commands:
        if panel != last_panel:
            yield f"## {panel}"
        last_panel = panel
        options = _options(command)
        yield f"### wavedb {name}"
        yield inspect.cleandoc(command.help or "")
        yield f"```sh\n{command.epilog}\n```"
        yield _table(["Option", "Meaning"], [option for option in options if option not in shared])
        words = (word for option in options if option in shared for word in option[0].split())
        names = [f"`{word.rstrip(',')}`" for word in words if word.startswith("--")]
        yield f"Shared: {', '.join(names)}."


if __name__ == "__main__":
    for file_name, text in pages().items():
        Path(sys.argv[1], file_name).write_text(text, encoding="utf-8")
