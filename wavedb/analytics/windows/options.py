"""The options of `windows`."""

from functools import cached_property
from typing import Annotated, Literal

from wavedb.analytics.shared.options import Duration
from wavedb.analytics.shared.quantities import YEAR_H
from wavedb.command.options import Numbers, Option, numbers
from wavedb.command.selection import Scope
from wavedb.errors import UsageError


class WindowsOptions(Scope):
    max_hs: Annotated[float | None, Option("Highest workable significant height.", "METRES", 0)] = (
        None
    )
    max_wind: Annotated[
        float | None, Option("Highest workable mean wind speed at 10 m.", "M/S", 0)
    ] = None
    max_tp: Annotated[float | None, Option("Longest workable peak period.", "SECONDS", 0)] = None
    durations: Annotated[Numbers, Option("How long the job takes, as 24 or 6,12,24.", "HOURS")] = 12
    duration: Duration = None
    max_gap: Annotated[
        float, Option("Bridge gaps between records at most this far apart.", "HOURS", 0)
    ] = 0
    show: Annotated[
        Literal["windows", "spells"], Option("Statistics by month, or every calm spell.")
    ] = "windows"

    @cached_property
    def hours(self) -> tuple[float, ...]:
        return numbers("durations", self.durations, 0.01, YEAR_H)

    @cached_property
    def variables(self) -> list[str]:
        waves = [] if self.max_hs is None and self.max_tp is None else ["waves"]
        if not (limited := waves + ([] if self.max_wind is None else ["wind"])):
            raise UsageError("give at least one limit: --max-hs, --max-wind or --max-tp")
        return limited
