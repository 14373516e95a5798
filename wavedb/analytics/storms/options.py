"""The options of `storms`."""

from dataclasses import field
from functools import cached_property
from typing import Annotated

from wavedb.analytics.shared.options import MaxGap, Variable
from wavedb.analytics.shared.thresholds import threshold_text
from wavedb.command.options import Option
from wavedb.command.selection import Scope, SeaState

DEFAULT_THRESHOLD = "1%"
Threshold = Annotated[
    str | float | None,
    Option(
        f"A height, or a percent exceedance; {DEFAULT_THRESHOLD}, or all of a list, if left out.",
        "HEIGHT",
    ),
]


class StormRule(Scope):
    threshold: Threshold = None
    max_gap: MaxGap = 6.0
    peak_threshold: Annotated[
        str | float | None, Option("Keep only storms whose peak reaches this.", "HEIGHT")
    ] = None

    @cached_property
    def lowest(self) -> str | None:
        return None if self.threshold is None else threshold_text("threshold", self.threshold)

    @cached_property
    def lowest_peak(self) -> str | None:
        given = self.peak_threshold
        return None if given is None else threshold_text("peak-threshold", given)


class StormsOptions(SeaState, StormRule):
    threshold: Threshold = field(default=None, kw_only=False)
    variable: Variable = "waves"
