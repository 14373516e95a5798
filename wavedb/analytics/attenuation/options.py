"""The options of `attenuation`."""

from functools import cached_property
from typing import Annotated, Literal

from wavedb.analytics.shared.options import Certainty
from wavedb.analytics.shared.sectors import Directions, Sector, parse_sector, sector_arguments
from wavedb.command.options import Option
from wavedb.command.selection import Records
from wavedb.errors import UsageError

_Period = Annotated[float | None, Option("Limit on the outer peak period.", "SECONDS", 0)]
_Height = Annotated[float | None, Option("Limit on the outer height.", "METRES", 0)]


class AttenuationOptions(Records):
    """The limits apply to the outer station, ends included."""

    outer: Annotated[
        str | int, Option("The offshore station, or the one taken as the truth.", "ID")
    ]
    inner: Annotated[str | int, Option("The sheltered station, or the hindcast to check.", "ID")]
    tolerance: Annotated[
        float, Option("Records at most this far apart can pair.", "MINUTES", 0, 24 * 60)
    ] = 30
    min_tp: _Period = None
    max_tp: _Period = None
    min_hs: _Height = None
    max_hs: _Height = None
    directions: Annotated[
        Directions | None, Option("Outer wave directions, clockwise: 95-140.", "FROM-TO")
    ] = None
    confidence: Annotated[float, Option("Of the limits.", "FRACTION", 0.5, 0.999)] = (
        Certainty.confidence
    )
    f_to_enter: Annotated[float, Option("For the stepwise regression.", "F", 0)] = 4
    show: Annotated[Literal["fit", "anova", "stepwise", "pairs"], Option("The table.")] = "fit"

    def check(self) -> None:
        for name, low, high in (("tp", self.min_tp, self.max_tp), ("hs", self.min_hs, self.max_hs)):
            if low is not None and high is not None and low > high:
                raise UsageError(f"--min-{name} {low:g} is above --max-{name} {high:g}")

    @cached_property
    def sector(self) -> Sector | None:
        return parse_sector(self.directions)

    @property
    def limits(self) -> dict[str, float | None]:
        """Named as the parameters of `paired_records`."""
        limits = {"min_tp_s": self.min_tp, "max_tp_s": self.max_tp}
        limits |= {"min_hs_m": self.min_hs, "max_hs_m": self.max_hs}
        return {"tolerance_min": self.tolerance, **limits, **sector_arguments(self.sector)}

    @property
    def limits_text(self) -> str:
        periods, heights = (self.min_tp, self.max_tp), (self.min_hs, self.max_hs)
        parts = [
            f"{name} {sign} {limit:g} {unit}"
            for name, limits, unit in (("Tp", periods, "s"), ("Hs", heights, "m"))
            for sign, limit in zip("≥≤", limits, strict=True)
            if limit is not None
        ]
        return ", ".join(parts + ([f"direction {self.sector}°"] if self.sector else []))
