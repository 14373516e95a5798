"""What the options of a study of extremes come to. Saved fits hold these fields as `settings`."""

from dataclasses import dataclass, replace

from wavedb.analytics.shared.months import ALL_MONTHS
from wavedb.analytics.shared.quantities import is_from_zero
from wavedb.analytics.shared.sectors import Sector
from wavedb.errors import UsageError

STANDARD_PERIODS = (1.0, 2.0, 5.0, 10.0, 25.0, 50.0, 100.0)


@dataclass(frozen=True)
class Rule:
    """How the events are picked."""

    sample: str
    variable: str
    threshold: str | None
    max_gap_h: float
    exposure: str
    year_start: int
    min_coverage_pct: float
    months: tuple[int, ...]
    sector: Sector | None
    direction_of: str
    part_blocks: bool

    def __post_init__(self) -> None:
        if self.sample != "storms" and (self.threshold or self.exposure != "observed"):
            raise UsageError("--threshold and --exposure go with --sample storms")
        if self.sample == "storms" and self.part_blocks:
            raise UsageError("--part-blocks goes with --sample annual, monthly or top3")

    @property
    def is_whole(self) -> bool:
        return self.months == ALL_MONTHS and self.sector is None

    @property
    def whole(self) -> "Rule":
        return replace(self, months=ALL_MONTHS, sector=None, direction_of="peak")


@dataclass(frozen=True)
class Method:
    """How they are fitted. With no distribution, Goda's method chooses one."""

    distribution: str | None
    method: str
    shape: float | None
    total_storms: int | None
    interval: str | None
    confidence: float
    resamples: int
    seed: int

    def check(self, rule: Rule) -> None:
        from wavedb.analytics import stats

        sample = rule.sample
        name = self.distribution or "gumbel"
        threshold = 0 if sample == "storms" else None
        stats.check_fit_options(name, self.method, threshold=threshold, shape=self.shape)
        interval = self.interval or ("posterior" if self.method == "bayes" else "bootstrap")
        stats.check_interval_options(
            self.method, interval, self.confidence, self.resamples, self.seed
        )
        if self.total_storms is not None and (self.method, sample) != ("goda", "storms"):
            raise UsageError("--total-storms goes with --method goda on storm peaks")
        if sample == "top3" and self.method != "mle":
            raise UsageError("--sample top3 is fitted by its joint likelihood; use --method mle")
        if rule.part_blocks and self.method not in ("mle", "bayes"):
            raise UsageError("--part-blocks needs a likelihood; use --method mle")


@dataclass(frozen=True)
class Questions:
    """What is asked of the fit. With no periods and no levels, the standard periods."""

    return_periods: tuple[float, ...] = ()
    levels: tuple[float, ...] = ()
    design_lives: tuple[float, ...] = ()
    borgman: bool = False


@dataclass(frozen=True)
class Plan:
    """All that is asked, for any station. `groups` is empty for one fit to everything."""

    rule: Rule
    method: Method
    questions: Questions
    groups: dict[str, Rule]
    criteria: str

    @property
    def rules(self) -> dict[str, Rule]:
        """Each group's, or else the one rule, with no name."""
        return self.groups or {"": self.rule}

    @property
    def has_one_model(self) -> bool:
        """Whether months and directions are parts of one model, and not fitted apart."""
        is_whole = self.rule.is_whole and not self.groups
        can_share = is_whole or is_from_zero(self.rule.variable)
        return can_share and (self.method.method, self.rule.sample) == ("bayes", "storms")


def default_distribution(sample: str, method: str, shape: float | None) -> str | None:
    if method == "bayes":
        return "gpd" if sample == "storms" else "gev"
    if method in ("goda", "least-squares") and shape is not None:
        return "weibull3"
    if method == "goda":
        return None
    if method in ("least-squares", "moments") or sample in ("monthly", "top3"):
        return "gumbel"
    return "gpd" if sample == "storms" else "gev"
