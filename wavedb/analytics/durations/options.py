"""The options of `durations`."""

from collections.abc import Sequence
from functools import cached_property
from itertools import product
from typing import Annotated, Literal

from wavedb.analytics.shared.options import ReturnPeriods
from wavedb.analytics.shared.thresholds import threshold_text
from wavedb.analytics.storms.options import StormRule
from wavedb.command.options import Numbers, Option, PathLike, listed, numbers
from wavedb.errors import UsageError

Show = Literal[
    "thresholds",
    "relation",
    "fits",
    "levels",
    "regression",
    "stepwise",
    "joint",
    "damage",
    "storms",
    "checks",
]


class DurationsOptions(StormRule):
    thresholds: Annotated[
        str | float | Sequence[str | float] | None,
        Option("Rows of the table, as 4,5,6; chosen if left out.", "HEIGHTS"),
    ] = None
    exclude_gaps: Annotated[
        bool, Option("Do not use durations of storms that touch an outage.")
    ] = False
    return_periods: ReturnPeriods = None
    f_to_enter: Annotated[
        float, Option("For the stepwise regression; 4 keeps significant terms.", "F", 0)
    ] = 0.01
    longer_than: Annotated[
        Numbers | None, Option("With --higher-than: how often both happen.", "HOURS")
    ] = None
    higher_than: Annotated[
        Numbers | None, Option("The peak height of that joint question.", "METRES")
    ] = None
    design_life: Annotated[
        Numbers | None, Option("For the joint risk; 50 if left out.", "YEARS")
    ] = None
    joint_model: Annotated[
        Literal["conditional", "gumbel-copula"],
        Option("Of the dependent estimate: duration given the peak, or a copula, which runs high."),
    ] = "conditional"
    damage: Annotated[
        PathLike | None, Option("CSV of height and damage, for the annual damage.", "FILE")
    ] = None
    show: Annotated[Show | None, Option("One table, in place of the overview.", "TABLE")] = None

    def check(self) -> None:
        joint = (self.longer_than, self.higher_than, self.design_life)
        if not self.pairs and (self.show == "joint" or any(one is not None for one in joint)):
            raise UsageError(
                "the joint question needs both --longer-than HOURS and --higher-than METRES"
            )
        if self.show == "damage" and self.damage is None:
            raise UsageError("--show damage needs --damage FILE, a table of height and damage")

    @cached_property
    def pairs(self) -> list[tuple[float, float]]:
        """The joint questions, in hours and metres."""
        return list(
            product(
                numbers("longer-than", self.longer_than), numbers("higher-than", self.higher_than)
            )
        )

    @cached_property
    def rows(self) -> list[str]:
        words = " ".join(map(str, listed(self.thresholds))).replace(",", " ").split() or [""]
        return [threshold_text("thresholds", word) for word in words if self.thresholds is not None]

    @cached_property
    def periods(self) -> tuple[float, ...]:
        return numbers("return-periods", self.return_periods, 0.001) or (
            5.0,
            10.0,
            25.0,
            50.0,
            100.0,
        )

    @cached_property
    def lives(self) -> tuple[float, ...]:
        return numbers("design-life", self.design_life, 0.001) or (50.0,)
