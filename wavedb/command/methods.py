"""Commands as Python functions, with their signatures, their help, and errors in Python's terms."""

import inspect
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import MISSING
from functools import update_wrapper
from typing import Any, Concatenate

import duckdb

from wavedb.command.definition import Command, Given
from wavedb.command.options import Field
from wavedb.command.result import Result
from wavedb.errors import WavedbError
from wavedb.store import DEFAULT_PATH, WOULD_WRITE, Store

# A command to paste, which stays as it is, or else a flag and the word after it.
_FLAG = re.compile(
    r"`wavedb [^`]*`|(?<![\w/'\"-])--([a-z][a-z-]*)(?![\w/]|\.\w)"
    r"(?: (?!--)('[^']*'|\"[^\"]*\"|[^\s;()]*[^\s;(),.:]))?"
)


def method(command: Command[Given], panel: str) -> Callable[Concatenate[Store, Given], Result]:
    """The method of `Warehouse`. `panel` is where `wavedb --help` lists the command."""

    def call(self: Store, /, *arguments: Given.args, **named: Given.kwargs) -> Result:
        with parameter_names(command.fields):
            result = command(self, *arguments, **named)
        result.failures = [in_python(text, command.fields) for text in result.failures]
        return result

    _describe(call, command, inspect.Parameter("self", inspect.Parameter.POSITIONAL_ONLY))
    vars(call).update(command=command, panel=panel)
    return call


def standalone(command: Command[Given], panel: str) -> Callable[Given, Result]:
    """The function of a command that needs no warehouse."""
    with_store = method(command, panel)

    def call(*arguments: Given.args, **named: Given.kwargs) -> Result:
        return with_store(Store(DEFAULT_PATH, read_only=True), *arguments, **named)

    _describe(update_wrapper(call, with_store), command)
    return call


def _describe(call: Any, command: Command[...], *leading: inspect.Parameter) -> None:
    fields = sorted(command.fields.values(), key=lambda field: not field.is_positional)
    parameters = [
        inspect.Parameter(
            field.name,
            inspect.Parameter.POSITIONAL_OR_KEYWORD
            if field.is_positional
            else inspect.Parameter.KEYWORD_ONLY,
            default=inspect.Parameter.empty if field.default is MISSING else field.default,
            annotation=field.type,
        )
        for field in fields
    ]
    call.__signature__ = inspect.Signature([*leading, *parameters], return_annotation=Result)
    call.__name__, call.__qualname__ = command.name, f"Warehouse.{command.name}"
    call.__module__ = "wavedb.warehouse"
    lines = [in_python(command.help, command.fields)]
    lines += ["", "Parameters", "----------"] if fields else []
    for field in fields:
        kind = " or ".join(map(repr, field.choices)) or field.option.metavar or ""
        text = f"The same as {field.option.same_as}." if field.option.same_as else field.option.help
        lines += [
            f"{field.name} : {kind}".removesuffix(" : "),
            f"    {in_python(text, command.fields)}",
        ]
    call.__doc__ = "\n".join(lines)


@contextmanager
def parameter_names(fields: Mapping[str, Field]) -> Iterator[None]:
    try:
        yield
    except WavedbError as error:
        # DuckDB's messages quote the user's own text.
        if not (fields and isinstance(error.__cause__, duckdb.Error)) or str(error) == WOULD_WRITE:
            error.args = (in_python(str(error), fields),)
        raise


def in_python(message: str, fields: Mapping[str, Field]) -> str:
    """Messages are written once, with flags: `--sample storms` becomes `sample='storms'`."""

    def reword(found: re.Match[str]) -> str:
        if not found[1] or not (field := fields.get(found[1].replace("-", "_"))):
            return found[0]
        word, rest = found[2] or "", f" {found[2]}" if found[2] else ""
        if field.type is bool:
            return f"{field.name}=True{in_python(rest, fields)}"
        if re.fullmatch(r"-?[\d.]+|[A-Z][A-Z,=_-]*|['\"].*", word):
            return f"{field.name}={word}"
        if word in field.choices or re.search(r"[\d=/%]", word):
            return f"{field.name}={word!r}"
        return f"`{field.name}`{in_python(rest, fields)}"

    return _FLAG.sub(reword, message).replace(" with --db", " as `path`")
