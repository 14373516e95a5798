"""The options of `extremes`."""

from dataclasses import replace
from functools import cached_property
from typing import Annotated, Literal

from wavedb.analytics.extremes.settings import Method, Plan, Questions, Rule, default_distribution
from wavedb.analytics.shared.feet import Unit
from wavedb.analytics.shared.months import ALL_MONTHS, PERIODS, Months, parse_months
from wavedb.analytics.shared.options import (
    MaxGap,
    Resampling,
    ReturnPeriods,
    Save,
    Window,
    Years,
)
from wavedb.analytics.shared.quantities import macro_name, unit_of
from wavedb.analytics.shared.sectors import compass_sectors, parse_sector
from wavedb.analytics.shared.thresholds import threshold_text
from wavedb.command.options import Numbers, Option, Options, numbers, within
from wavedb.command.selection import Scope, SeaState
from wavedb.errors import UsageError

# A test holds these to the registries in `stats`, which are too slow to import for a page of help.
Distributions = Literal[
    "gumbel", "gev", "gpd", "exponential", "weibull", "weibull3", "lognormal", "frechet"
]
Methods = Literal["bayes", "mle", "lmoments", "moments", "least-squares", "goda"]
Intervals = Literal["posterior", "profile", "bootstrap", "delta", "none"]
Show = Literal[
    "levels", "fit", "sample", "compare", "checks", "counts", "poisson", "periods", "left-out"
]
Measured = Annotated[
    Literal[
        "waves", "hs", "wind", "gust", "water-level", "hmax", "sea-hs", "swell-hs",
        "tp", "tm01", "tm02", "te", "sea-tp", "swell-tp",
        "pressure", "air-temp", "water-temp", "dewpoint",
    ],
    Option("Wave height (waves or hs), wind, water-level, gust, or any other.", "NAME"),
]  # fmt: skip
Threshold = Annotated[
    str | float | None, Option("Height or percent exceedance; chosen if left out.", "HEIGHT")
]
Distribution = Annotated[
    Distributions | None, Option("Chosen to suit the sample if left out.", "NAME")
]
Criteria = Annotated[
    Literal["unadjusted", "norsok", "equal-risk"],
    Option(
        "Each of m groups at the return period R, at mR/2 but at most the overall level, or at mR."
    ),
]


class Peaks(SeaState, panel="Sample"):
    """How storm peaks are told apart and counted."""

    max_gap: MaxGap = 48
    months: Annotated[Months | None, Option("Only these, as 10-4, 12,1,2 or DJF.", "MONTHS")] = None
    directions: Window = None
    exposure: Annotated[
        Literal["observed", "seasonal", "span"] | None,
        Option(
            "Count storms over observed time, month by month, or over the span; seasonal for "
            "bayes, else observed."
        ),
    ] = None


class Sampling(Years, Peaks, panel="Sample"):
    sample: Annotated[
        Literal["storms", "annual", "monthly", "top3"] | None,
        Option("Storm peaks if left out, block maxima, or each year's 3 largest monthly maxima."),
    ] = None
    threshold: Threshold = None
    direction_of: Annotated[
        Literal["peak", "records"] | None,
        Option(
            "Put a storm where it peaked, or take its highest record in the window, as bayes does."
        ),
    ] = None

    def rule_for(self, variable: str, estimator: str) -> Rule:
        sample = self.sample or "storms"
        has_one_model = (estimator, sample) == ("bayes", "storms")
        return Rule(
            sample,
            variable,
            None if self.threshold is None else threshold_text("threshold", self.threshold),
            float(self.max_gap),
            self.exposure or ("seasonal" if has_one_model else "observed"),
            int(self.year_start),
            float(self.min_coverage),
            parse_months(self.months),
            parse_sector(self.directions),
            self.direction_of or ("records" if has_one_model else "peak"),
            self.part_blocks,
        )


class Model(Resampling, panel="Fit"):
    distribution: Distribution = None
    method: Annotated[
        Methods | None,
        Option("bayes, unless --sample or another option of the model is given; then mle.", "NAME"),
    ] = None
    shape: Annotated[float | None, Option("Hold the shape at this value.", "NUMBER")] = None
    interval: Annotated[Intervals | None, Option("The method's own if left out.")] = None


class Fitting(Model, panel="Fit"):
    total_storms: Annotated[
        int | None, Option("Goda's NT: all the storms, those not in the sample too.", "N")
    ] = None

    def method_for(self, rule: Rule, estimator: str) -> Method:
        name = self.distribution or default_distribution(rule.sample, estimator, self.shape)
        sampling = (self.interval, self.confidence, self.resamples, self.seed)
        method = Method(name, estimator, self.shape, self.total_storms, *sampling)
        method.check(rule)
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


class Grouping(Options, panel="Groups"):
    by: Annotated[
        Literal["sector", "direction", "month", "season"] | None,
        Option("A level for each group; direction means sector."),
    ] = None
    sectors: Annotated[int, Option("How many, for --by sector.", "N")] = 8
    criteria: Criteria = "unadjusted"


class ExtremesOptions(Asking, Grouping, Fitting, Sampling, Scope):
    variable: Measured = "waves"
    unit: Unit = "m"

    def check(self) -> None:
        if self.unit == "ft" and unit_of(self.variable) != "m":
            raise UsageError(f"--unit ft is for heights, and {self.variable} is none")

    @cached_property
    def plan(self) -> Plan:
        named = (self.distribution, self.shape, self.interval, self.sample)
        is_default = self.interval == "posterior" or all(option is None for option in named)
        estimator = self.method or ("bayes" if is_default else "mle")
        rule = self.rule_for(macro_name(self.variable), estimator)
        questions = Questions(
            numbers("return-periods", self.return_periods, 0.001),
            numbers("level", self.level, 0.001),
            numbers("design-life", self.design_life, 0.001),
            self.borgman,
        )
        plan = Plan(
            rule, self.method_for(rule, estimator), questions, self._groups(rule), self.criteria
        )
        if self.criteria != "unadjusted" and not (plan.groups and plan.has_one_model):
            raise UsageError("--criteria goes with --by and the default model")
        return plan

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
