"""The options of `distribution`."""

import math
from functools import cached_property
from typing import Annotated, Literal

from wavedb.analytics.shared.months import PERIODS, hours_in, parse_month
from wavedb.analytics.shared.options import MinCoverage, Pooled, Years
from wavedb.command.options import Numbers, Option, Options, numbers
from wavedb.command.selection import Scope
from wavedb.errors import UsageError
from wavedb.variables import FOOT_M
from wavedb.wording import MONTHS

_METRES_PER = {"m": 1.0, "ft": FOOT_M}


class Parameters(Options, panel="From given parameters"):
    """Any of the last three replaces the fit; those left out are then those of Nags Head."""

    mean: Annotated[float | None, Option("The period's mean height; needs no data.", "HEIGHT")] = (
        None
    )
    std: Annotated[
        float | None, Option("Standard deviation, for the two-parameter exponential.", "HEIGHT")
    ] = None
    h_min: Annotated[
        float | None, Option("Lowest height over the mean; Nags Head has 0.198.", "RATIO", 0, 1)
    ] = None
    scale: Annotated[
        float | None, Option("Weibull scale over the mean; Nags Head has 0.885.", "RATIO")
    ] = None
    shape: Annotated[
        float | None, Option("Weibull shape; Nags Head has 1.65.", "NUMBER", 0.1, 100)
    ] = None

    @property
    def given(self) -> dict[str, float]:
        model = {"h_min": self.h_min, "scale": self.scale, "shape": self.shape}
        return {name: value for name, value in model.items() if value is not None}


class DistributionOptions(Parameters, Scope):
    by: Pooled = "all"
    month: Annotated[str | int | None, Option("One calendar month, such as 2 or Feb.", "MONTH")] = (
        None
    )
    hours: Annotated[
        Numbers | None,
        Option(
            "Give the height reached this many hours a period; 1,6,12,24,100 if left out.", "HOURS"
        ),
    ] = None
    height: Annotated[
        Numbers | None, Option("Give the hours a period at or above these.", "HEIGHTS")
    ] = None
    depth: Annotated[
        float | None,
        Option("Water depth for the breaking check; the station's if left out.", "DEPTH"),
    ] = None
    model: Annotated[
        Literal["mixed", "thompson"],
        Option("Scale the ratios by every observed month's mean, or by the period's one mean."),
    ] = "mixed"
    unit: Annotated[Literal["m", "ft"], Option("Of every length, given or printed.")] = "m"
    min_coverage: MinCoverage = Years.min_coverage
    show: Annotated[
        Literal["heights", "hours", "parameters", "exceedance"] | None,
        Option("The table; heights, or hours when only --height is given."),
    ] = None

    def check(self) -> None:
        if self.month is not None and self.by == "season":
            raise UsageError("give --month or --by season, not both")
        sizes = {name: getattr(self, name) for name in ("depth", "mean", "std", "scale")}
        for name, value in (sizes | {"hours": self.durations[0]}).items():
            if value is not None and not 0 < value < math.inf:
                raise UsageError(f"--{name} must be above 0, not {value:g}")
        if (longest := self.durations[-1]) >= (
            period_h := min(map(hours_in, self.periods.values()))
        ):
            raise UsageError(f"--hours must be under the period's {period_h:g}, not {longest:g}")
        if self.show == "hours" and not self.heights:
            raise UsageError("--show hours needs --height, such as --height 2,4")
        if self.mean is None:
            if self.std is not None:
                raise UsageError("--std goes with --mean; a station's record gives its own")
        elif self.is_given:
            raise UsageError(
                "--mean stands in for a record; leave out either it or the station and dates"
            )
        elif len(self.periods) > 1:
            raise UsageError("one --mean describes one period; leave out --by, or name a --month")

    @property
    def grain(self) -> str:
        return self.by if self.month is None else "month"

    @property
    def periods(self) -> dict[str, tuple[int, ...]]:
        every = PERIODS[self.grain]
        return (
            every
            if self.month is None
            else {(name := MONTHS[parse_month(str(self.month)) - 1]): every[name]}
        )

    @property
    def durations(self) -> tuple[float, ...]:
        return numbers("hours", self.hours) or (1.0, 6.0, 12.0, 24.0, 100.0)

    @cached_property
    def heights(self) -> tuple[float, ...]:
        return numbers("height", self.height)

    @property
    def metres(self) -> float:
        return _METRES_PER[self.unit]

    @property
    def table(self) -> str:
        return self.show or ("hours" if self.heights and self.hours is None else "heights")
