"""The options of `extremes`."""

from dataclasses import replace
from functools import cached_property
from typing import Annotated, Literal

from wavedb.analytics.extremes.settings import Method, Plan, Questions, Rule, default_distribution
from wavedb.analytics.shared.months import ALL_MONTHS, PERIODS, Months, parse_months
from wavedb.analytics.shared.options import (
    MaxGap,
    Resampling,
    ReturnPeriods,
    Save,
    Variable,
    Window,
    Years,
)
from wavedb.analytics.shared.sectors import compass_sectors, parse_sector
from wavedb.analytics.shared.thresholds import threshold_text
from wavedb.command.options import Numbers, Option, Options, numbers, within
from wavedb.command.selection import Scope
from wavedb.errors import UsageError

# A test holds these to the registries in `stats`, which are too slow to import for a page of help.
Distributions = Literal[
    "gumbel", "gev", "gpd", "exponential", "weibull", "weibull3", "lognormal", "frechet"
]
Methods = Literal["mle", "lmoments", "moments", "least-squares", "goda"]
Intervals = Literal["profile", "bootstrap", "delta", "none"]
Show = Literal[
    "levels", "fit", "sample", "compare", "checks", "counts", "poisson", "periods", "left-out"
]
Threshold = Annotated[
    str | float | None, Option("Height or percent exceedance; chosen if left out.", "HEIGHT")
]
Distribution = Annotated[
    Distributions | None, Option("Chosen to suit the sample if left out.", "NAME")
]


class Peaks(Options, panel="Sample"):
    """How storm peaks are told apart and counted."""

    max_gap: MaxGap = 48
    months: Annotated[Months | None, Option("Only these, as 10-4, 12,1,2 or DJF.", "MONTHS")] = None
    directions: Window = None
    exposure: Annotated[
        Literal["observed", "seasonal", "span"],
        Option("The time that storms are counted over: observed, month by month, or all."),
    ] = "observed"


class Sampling(Years, Peaks, panel="Sample"):
    sample: Annotated[
        Literal["storms", "annual", "monthly", "top3"],
        Option("Storm peaks, block maxima, or each year's 3 largest monthly maxima."),
    ] = "storms"
    threshold: Threshold = None
    direction_of: Annotated[
        Literal["peak", "records"],
        Option("Put a storm where it peaked, or take its highest record in the window."),
    ] = "peak"

    def rule_for(self, variable: str) -> Rule:
        return Rule(
            self.sample,
            variable,
            None if self.threshold is None else threshold_text("threshold", self.threshold),
            float(self.max_gap),
            self.exposure,
            int(self.year_start),
            float(self.min_coverage),
            parse_months(self.months),
            parse_sector(self.directions),
            self.direction_of,
        )


class Model(Resampling, panel="Fit"):
    distribution: Distribution = None
    method: Annotated[Methods | None, Option("The estimator; mle if left out.", "NAME")] = None
    shape: Annotated[float | None, Option("Hold the shape at this value.", "NUMBER")] = None
    interval: Annotated[
        Intervals | None, Option("The default is profile for mle, delta for goda, else bootstrap.")
    ] = None


class Fitting(Model, panel="Fit"):
    total_storms: Annotated[
        int | None, Option("Goda's NT: all the storms, those not in the sample too.", "N")
    ] = None

    def method_for(self, sample: str) -> Method:
        estimator = self.method or "mle"
        name = self.distribution or default_distribution(sample, estimator, self.shape)
        sampling = (self.interval, self.confidence, self.resamples, self.seed)
        method = Method(name, estimator, self.shape, self.total_storms, *sampling)
        method.check(sample)
        return method


class Asking(Options, panel="Results"):
    return_periods: ReturnPeriods = None
    level: Annotated[
        Numbers | None, Option("Give the return periods of these heights.", "HEIGHTS")
    ] = None
    design_life: Annotated[
        Numbers | None, Option("Give the chance of meeting each level in this time.", "YEARS")
    ] = None
    borgman: Annotated[bool, Option("Borgman's error beside the bootstrap's.")] = False
    show: Annotated[Show, Option("The table.", "TABLE")] = "levels"
    save: Save = False


class ExtremesOptions(Asking, Fitting, Sampling, Scope):
    variable: Variable = "waves"
    by: Annotated[
        Literal["sector", "direction", "month", "season"] | None,
        Option("A fit for each group; direction means sector."),
    ] = None
    sectors: Annotated[int, Option("How many, for --by sector.", "N")] = 8

    @cached_property
    def plan(self) -> Plan:
        rule = self.rule_for(self.variable)
        questions = Questions(
            numbers("return-periods", self.return_periods, 0.001),
            numbers("level", self.level, 0.001),
            numbers("design-life", self.design_life, 0.001),
            self.borgman,
        )
        return Plan(rule, self.method_for(rule.sample), questions, self._groups(rule))

    def _groups(self, rule: Rule) -> dict[str, Rule]:
        if self.by is None:
            return {}
        if self.by in ("sector", "direction"):
            if rule.sector:
                raise UsageError("give --by sector or --directions, not both")
            every = compass_sectors(int(within("sectors", self.sectors, 2, 36)))
            return {name: replace(rule, sector=sector) for name, sector in every.items()}
        if rule.months != ALL_MONTHS:
            raise UsageError(f"give --by {self.by} or --months, not both")
        return {name: replace(rule, months=months) for name, months in PERIODS[self.by].items()}
