"""The options of `idf`."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Literal

from wavedb.analytics.shared.options import Resampling, ReturnPeriods, Save, Years
from wavedb.command.options import Numbers, Option, numbers
from wavedb.command.selection import Scope

DURATIONS = (*range(1, 13), *range(15, 37, 3), *range(42, 73, 6), *range(84, 145, 6))
_PERIODS = (2.0, 5.0, 10.0, 25.0, 50.0, 100.0)


@dataclass(frozen=True)
class Settings:
    """What the options come to. Saved curves hold these fields as `settings`."""

    distribution: str
    sample: str
    durations: tuple[float, ...]
    return_periods: tuple[float, ...]
    interval: str
    confidence: float
    resamples: int
    seed: int
    year_start: int
    min_coverage_pct: float
    part_blocks: bool


class IdfOptions(Resampling, Years, Scope):
    distribution: Annotated[
        Literal["gumbel", "frechet", "weibull", "lognormal"], Option("Fitted at each duration.")
    ] = "gumbel"
    sample: Annotated[
        Literal["top3", "annual"], Option("Each year's three largest monthly values, or one.")
    ] = "top3"
    durations: Annotated[
        Numbers | None, Option("From 1 to 144, as 1,6,24; 37 durations if left out.", "HOURS")
    ] = None
    return_periods: ReturnPeriods = None
    interval: Annotated[Literal["bootstrap", "none"], Option("The band.")] = "bootstrap"
    show: Annotated[
        Literal["curves", "parameters", "smoothness", "sample", "checks"],
        Option("The table; smoothness compares the four distributions."),
    ] = "curves"
    save: Save = False

    @cached_property
    def settings(self) -> Settings:
        from wavedb.analytics.stats import check_interval_options

        check_interval_options("mle", self.interval, self.confidence, self.resamples, self.seed)
        return Settings(
            self.distribution,
            self.sample,
            numbers("durations", self.durations, 1, DURATIONS[-1]) or DURATIONS,
            numbers("return-periods", self.return_periods, 1.01) or _PERIODS,
            self.interval,
            self.confidence,
            self.resamples,
            self.seed,
            int(self.year_start),
            float(self.min_coverage),
            self.part_blocks,
        )
