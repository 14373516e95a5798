"""The options of `calibrate`."""

import re
from dataclasses import field
from functools import cached_property
from typing import Annotated, Literal

from wavedb.analytics.shared.sectors import Sector, compass_sectors
from wavedb.command.options import Option
from wavedb.command.selection import Records, station_name
from wavedb.errors import UsageError


class CalibrateOptions(Records):
    """`start` and `end` limit the pairs. The whole hindcast is corrected."""

    station: Annotated[str | int, Option("The hindcast.", "ID", short="-s")] = field(kw_only=False)
    against: Annotated[str | int, Option("The buoy, taken as the truth.", "ID")]
    save_as: Annotated[str | int | None, Option("Store the result as this station.", "ID")] = None
    by: Annotated[
        Literal["sector", "direction"] | None,
        Option("A line for each sector of the hindcast's direction."),
    ] = None
    sectors: Annotated[int, Option("How many, for --by sector.", "N", 2, 36)] = 8
    fit_years: Annotated[
        str | int | None,
        Option("Fit only these, and test on the others; else all, after a test.", "FROM-TO"),
    ] = None
    sea_state: Annotated[
        float | None,
        Option("Average both over this time; the longer step if left out.", "HOURS", 0.1, 72),
    ] = None
    tolerance: Annotated[
        float, Option("Records at most this far apart can pair.", "MINUTES", 0, 24 * 60)
    ] = 30
    show: Annotated[Literal["validation", "quantiles", "lines", "pairs"], Option("The table.")] = (
        "validation"
    )

    @cached_property
    def name(self) -> str | None:
        return None if self.save_as is None else station_name(self.save_as)

    @cached_property
    def years(self) -> range | None:
        if self.fit_years is None:
            return None
        if not (ends := re.fullmatch(r"(\d{4})(?:-(\d{4}))?", str(self.fit_years).strip())):
            raise UsageError(f"--fit-years needs years such as 2014-2016, not {self.fit_years!r}")
        return range(int(ends[1]), int(ends[2] or ends[1]) + 1)

    @property
    def groups(self) -> dict[str, Sector]:
        return compass_sectors(int(self.sectors)) if self.by else {}
