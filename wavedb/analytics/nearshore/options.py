"""The options of `nearshore`."""

from functools import cached_property
from typing import Annotated

from wavedb.analytics.extremes.options import ExtremesOptions, Fitting, Sampling
from wavedb.analytics.shared.options import ReturnPeriods
from wavedb.analytics.shared.quantities import BREAKING_RATIO
from wavedb.command.options import Numbers, Option, Options
from wavedb.command.selection import Scope
from wavedb.errors import UsageError

_HANDED_ON = Option("As in extremes; the levels do not depend on it.", python_only=True)
_DEPTHS = (0.1, 11_000)


class Site(Options, panel="Site"):
    depth: Annotated[float | None, Option("That the waves shoal to.", "METRES", *_DEPTHS)] = None
    period: Annotated[
        float | None, Option("Peak period; each level's own if left out.", "SECONDS", 0.5, 40)
    ] = None
    angle: Annotated[
        float, Option("Of the crests to the contours; 0 is straight in.", "DEG", -89, 89)
    ] = 0
    from_depth: Annotated[
        float | None, Option("Depth at the station; deep if left out.", "METRES", *_DEPTHS)
    ] = None
    attenuation: Annotated[float | None, Option("Inner over outer Hs.", "FACTOR", 0.001, 3)] = None
    outer: Annotated[
        str | None, Option("Fit the factor from this station, with --inner.", "ID")
    ] = None
    inner: Annotated[str | None, Option("The sheltered station of that fit.", "ID")] = None
    breaking_depth: Annotated[
        float | None, Option("Controlling depth, if not --depth.", "METRES", *_DEPTHS)
    ] = None
    breaking_ratio: Annotated[
        float, Option("Height over depth at which waves break.", "RATIO", 0.1, 1.5)
    ] = BREAKING_RATIO

    def check(self) -> None:
        if self.depth is None and (self.angle or self.from_depth):
            raise UsageError("--angle and --from-depth need --depth")
        if not (self.controlling_depth or self.attenuation or self.inner):
            raise UsageError("give the site's --depth, or an --attenuation factor")
        pair = (self.outer, self.inner)
        if pair != (None, None) and (self.attenuation or None in pair):
            raise UsageError(
                "give either --attenuation, or both --outer and --inner to fit it from"
            )

    @property
    def controlling_depth(self) -> float | None:
        return self.breaking_depth or self.depth


class NearshoreOptions(Fitting, Sampling, Site, Scope):
    return_periods: ReturnPeriods = None
    design_life: Annotated[Numbers | None, _HANDED_ON] = None
    borgman: Annotated[bool, _HANDED_ON] = False
    sectors: Annotated[int, _HANDED_ON] = ExtremesOptions.sectors

    @cached_property
    def offshore(self) -> ExtremesOptions:
        return ExtremesOptions.of(self)
