"""The options of `summarize`."""

from typing import Annotated, Literal

from wavedb.analytics.shared.options import Variable
from wavedb.command.options import Option
from wavedb.command.selection import Scope
from wavedb.errors import UsageError


class SummarizeOptions(Scope):
    by: Annotated[
        Literal["climate", "month", "season", "year"],
        Option("climate pools the years: Jan to Dec, the seasons, and all."),
    ] = "climate"
    variable: Variable = "waves"
    direction: Annotated[Literal["from", "toward"], Option("How wind directions are given.")] = (
        "from"
    )
    show: Annotated[
        Literal["summary", "coverage"], Option("coverage is a calendar of years by months.")
    ] = "summary"

    def check(self) -> None:
        if self.direction == "toward" and self.variable != "wind":
            raise UsageError("--direction toward goes with --variable wind")

    @property
    def grain(self) -> str:
        return "month" if self.show == "coverage" else self.by
