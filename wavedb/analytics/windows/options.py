"""The options of `windows`."""

from collections.abc import Sequence
from functools import cached_property
from itertools import product
from typing import Annotated, Literal, NamedTuple

from wavedb.analytics.shared.options import Duration
from wavedb.analytics.shared.quantities import YEAR_H
from wavedb.analytics.windows.limits import HsByTp, Limit, parse_hs_by_tp, parse_limit
from wavedb.command.options import Numbers, Option, listed, numbers
from wavedb.command.selection import Scope
from wavedb.errors import UsageError

_MOST_JOBS = 200


class Job(NamedTuple):
    """Named as the parameters of `weather_windows`."""

    max_hs_m: float | None
    max_wind_ms: float | None
    max_tp_s: float | None
    duration_h: float


class WindowsOptions(Scope):
    max_hs: Annotated[
        Numbers | None, Option("Highest workable significant height, as 1.5 or 1,1.5,2.", "METRES")
    ] = None
    max_wind: Annotated[Numbers | None, Option("Highest workable mean wind at 10 m.", "M/S")] = None
    max_tp: Annotated[Numbers | None, Option("Longest workable peak period.", "SECONDS")] = None
    max_hs_by_tp: Annotated[
        HsByTp | None, Option("Highest Hs at each Tp, as 6:2.5,10:2, or a file of them.", "TABLE")
    ] = None
    limit: Annotated[
        str | Sequence[str],
        Option("On any variable, as 'gust<=15' or 'air_temp>=-5'.", "LIMIT", repeats=True),
    ] = ()
    durations: Annotated[Numbers, Option("How long the job takes, as 24 or 6,12,24.", "HOURS")] = 12
    duration: Duration = None
    max_gap: Annotated[
        float, Option("Bridge gaps between records at most this far apart.", "HOURS", 0)
    ] = 0
    show: Annotated[
        Literal["windows", "spells"], Option("Statistics by month, or every calm spell.")
    ] = "windows"

    @cached_property
    def hours(self) -> tuple[float, ...]:
        return numbers("durations", self.durations, 0.01, YEAR_H)

    @cached_property
    def hs_by_tp(self) -> list[list[float]] | None:
        return None if self.max_hs_by_tp is None else parse_hs_by_tp(self.max_hs_by_tp)

    @cached_property
    def limits(self) -> list[Limit]:
        return [parse_limit(text) for text in listed(self.limit)]

    @cached_property
    def jobs(self) -> list[Job]:
        """Every combination of the listed values."""
        given = {"max-hs": self.max_hs, "max-wind": self.max_wind, "max-tp": self.max_tp}
        tops = (numbers(option, values) or (None,) for option, values in given.items())
        jobs = [Job._make(values) for values in product(*tops, self.hours)]
        if len(jobs) > _MOST_JOBS:
            raise UsageError(f"the lists make {len(jobs)} jobs; give at most {_MOST_JOBS}")
        return jobs

    @cached_property
    def variables(self) -> list[str]:
        has_waves = any(top is not None for top in (self.max_hs, self.max_tp, self.hs_by_tp))
        limited = ["waves"] * has_waves + ["wind"] * (self.max_wind is not None)
        if not (limited := limited + [limit.variable for limit in self.limits]):
            raise UsageError("give at least one limit: --max-hs, --max-wind, --max-tp or --limit")
        return list(dict.fromkeys(limited))

    @property
    def compares_limits(self) -> bool:
        return len(self.jobs) > len(self.hours)

    @property
    def varying(self) -> list[str]:
        """The fields in which the jobs differ."""
        return [name for name in Job._fields if len({getattr(j, name) for j in self.jobs}) > 1]
