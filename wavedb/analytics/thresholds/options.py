"""The options of `thresholds`."""

from functools import cached_property
from typing import Annotated

from wavedb.analytics.extremes.options import ExtremesOptions, Peaks
from wavedb.analytics.extremes.settings import Plan
from wavedb.analytics.shared.options import Certainty, Variable
from wavedb.command.options import Numbers, Option, numbers
from wavedb.command.selection import Scope


class ThresholdsOptions(Certainty, Peaks, Scope):
    thresholds: Annotated[
        Numbers | None, Option("As 5,5.5,6; a range is chosen if left out.", "HEIGHTS")
    ] = None
    variable: Variable = "waves"
    return_periods: Annotated[Numbers, Option("Of the levels shown, in years.", "YEARS")] = 100
    return_period: Annotated[Numbers | None, Option(same_as="return_periods")] = None

    @cached_property
    def levels(self) -> tuple[float, ...]:
        return numbers("thresholds", self.thresholds)

    @cached_property
    def plan(self) -> Plan:
        return ExtremesOptions.of(self, method="mle").plan
