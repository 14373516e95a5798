"""The options of `contour`."""

from functools import cached_property
from typing import Annotated, Literal

from wavedb.analytics.extremes.options import ExtremesOptions
from wavedb.analytics.extremes.settings import Plan
from wavedb.analytics.shared.options import Certainty, Save
from wavedb.command.options import Numbers, Option, numbers
from wavedb.command.selection import Scope, SeaState
from wavedb.errors import UsageError


class ContourOptions(SeaState, Scope):
    against: Annotated[
        Literal["tp", "tm02", "te", "wind", "water-level"] | None,
        Option("The other variable; the period that most records have if left out."),
    ] = None
    return_periods: Annotated[Numbers, Option("In years.", "YEARS")] = "1,10,50,100"
    method: Annotated[
        Literal["direct", "iform"],
        Option("Direct IFORM on storm peaks, or DNV-RP-C205's conditional model."),
    ] = "direct"
    interval: Annotated[Literal["posterior", "none"], Option("The direct method's band.")] = (
        "posterior"
    )
    confidence: Annotated[float, Option("Of the band.", "FRACTION")] = Certainty.confidence
    show: Annotated[
        Literal["contour", "design", "outside", "checks"],
        Option("Every point, a dozen sea states to simulate, or the storms outside."),
    ] = "contour"
    save: Save = False

    def check(self) -> None:
        if (self.method, self.against) == ("iform", "water-level"):
            raise UsageError("DNV's model has no water level; leave out --method")

    @cached_property
    def periods(self) -> tuple[float, ...]:
        return numbers("return-periods", self.return_periods, 0.5, 100_000)

    @cached_property
    def plan(self) -> Plan:
        """Of the default model, which gives each contour its highest Hs."""
        return ExtremesOptions.of(self, method="bayes", show=None).plan
