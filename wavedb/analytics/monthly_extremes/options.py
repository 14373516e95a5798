"""The options of `monthly-extremes`."""

from functools import cached_property
from typing import Annotated, Literal

from wavedb.analytics.shared.options import MinCoverage, PartBlocks, ReturnPeriods, Years
from wavedb.command.options import Option, numbers
from wavedb.command.selection import Scope
from wavedb.errors import UsageError


class MonthlyExtremesOptions(Scope):
    return_periods: ReturnPeriods = None
    pooling: Annotated[
        Literal["auto", "pooled", "monthly"],
        Option("One maximum per calendar month, or one each year; auto pools up to 2 years."),
    ] = "auto"
    min_coverage: MinCoverage = Years.min_coverage
    part_blocks: PartBlocks = False
    show: Annotated[Literal["levels", "checks"], Option("The table.")] = "levels"

    @cached_property
    def periods(self) -> tuple[float, ...]:
        periods = numbers("return-periods", self.return_periods, 1) or (5.0, 10.0)
        if periods[0] == 1:
            raise UsageError("--return-periods must be above 1 year")
        return periods
