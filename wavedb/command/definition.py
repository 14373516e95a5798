"""A command: its options, the function that answers them, and an example."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, Literal, ParamSpec, TypeVar, cast

from wavedb.command.checks import list_checks
from wavedb.command.options import Field, Options
from wavedb.command.result import Origin, Result
from wavedb.store import Store

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Given = ParamSpec("Given")
Asked = TypeVar("Asked", bound=Options)
Access = Literal["read", "change", "create"]


@dataclass(eq=False, repr=False)
class Command(Generic[Given]):
    """The function's docstring is the help. A `plot.py` in its folder gives it `--plot`."""

    options: Callable[Given, Options]
    function: Callable[[Store, Any], Result]
    example: str
    access: Access

    @property
    def name(self) -> str:
        return self.function.__name__

    @property
    def help(self) -> str:
        return inspect.getdoc(self.function) or ""

    @property
    def fields(self) -> dict[str, Field]:
        return cast(type[Options], self.options).fields

    @property
    def plots(self) -> bool:
        return Path(inspect.getfile(self.function)).with_name("plot.py").exists()

    def __call__(self, store: Store, /, *arguments: Given.args, **named: Given.kwargs) -> Result:
        return self.run(store, self.options(*arguments, **named))

    def run(self, store: Store, asked: Options) -> Result:
        """A command whose `show` has the choice `checks` gives at most three warnings."""
        show = self.fields.get("show")
        has_checks = show is not None and "checks" in show.choices
        shows_checks = has_checks and vars(asked)["show"] == "checks"
        result = self.function(store, asked.of(asked, show=None) if shows_checks else asked)
        usual = result.show

        def draw(result: Result) -> "Figure":
            plot = import_module(f"{self.function.__module__}.plot")
            return cast(
                "Figure",
                plot.draw(
                    replace(result, show=usual) if result.show == "checks" else result, asked
                ),
            )

        if has_checks:
            list_checks(result, shows_checks)
        if self.plots:
            options = {name: getattr(asked, name) for name in self.fields}
            for part in (result, *result.parts):
                part.origin = Origin(self.name.replace("_", "-"), options, store, draw)
        return result


def command(
    options: Callable[Given, Asked], example: str, access: Access = "read"
) -> Callable[[Callable[[Store, Asked], Result]], Command[Given]]:
    """`access` says whether the command line opens the warehouse to read, change or create it.

    Help is read from every command's module, so those import numpy and the like only when run.
    """
    return lambda function: Command(options, function, example, access)
