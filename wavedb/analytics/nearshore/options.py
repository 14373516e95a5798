"""The options of `nearshore`."""

from functools import cached_property
from typing import Annotated, Literal

from wavedb.analytics.extremes.options import ExtremesOptions, Fitting, Grouping, Sampling
from wavedb.analytics.shared.options import ReturnPeriods
from wavedb.analytics.shared.sectors import compass_sectors, parse_sector
from wavedb.command.options import Numbers, Option, Options
from wavedb.command.selection import Scope
from wavedb.errors import UsageError

_HANDED_ON = Option("As in extremes; the levels do not depend on it.", python_only=True)
_DEPTHS = (0.1, 11_000)
# 1 in 50: a sandy foreshore, within the 1 in 100 to 1 in 10 of Goda's formulas.
_USUAL_SLOPE = 0.02


class Site(Options, panel="Site"):
    depth: Annotated[float | None, Option("That the waves shoal to.", "METRES", *_DEPTHS)] = None
    period: Annotated[
        float | None, Option("Peak period; each level's own if left out.", "SECONDS", 0.5, 40)
    ] = None
    angle: Annotated[
        float, Option("Of the crests to the contours; 0 is straight in.", "DEG", -89, 89)
    ] = 0
    shore_normal: Annotated[
        float | None,
        Option(
            "Where waves that run straight in come from; sets each sector's angle.", "DEG", 0, 360
        ),
    ] = None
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
    slope: Annotated[
        float | None, Option("Of the bed, rise over run; 0.02 if left out.", "SLOPE", 0, 0.1)
    ] = None
    breaking_ratio: Annotated[
        float | None,
        Option(
            "Cap Hs at this share of the depth, in place of Goda's formulas.", "RATIO", 0.1, 1.5
        ),
    ] = None

    def check(self) -> None:
        if self.slope is not None and self.breaking_ratio:
            raise UsageError("give --slope, for Goda's formulas, or --breaking-ratio, not both")
        if self.slope is not None and not self.controlling_depth:
            raise UsageError("--slope needs --depth or --breaking-depth")
        if self.shore_normal is not None and (self.angle or self.depth is None):
            raise UsageError("--shore-normal needs --depth, and takes the place of --angle")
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

    @property
    def bed_slope(self) -> float | None:
        """The slope for Goda's formulas, or None if they are not used."""
        if self.breaking_ratio or not self.controlling_depth:
            return None
        return _USUAL_SLOPE if self.slope is None else self.slope


class NearshoreOptions(Grouping, Fitting, Sampling, Site, Scope):
    return_periods: ReturnPeriods = None
    design_life: Annotated[Numbers | None, _HANDED_ON] = None
    borgman: Annotated[bool, _HANDED_ON] = False
    show: Annotated[Literal["levels", "checks"], Option("The table.", "TABLE")] = "levels"

    def check(self) -> None:
        super().check()
        if self.shore_normal is not None and not (self.is_by_sector or self.directions):
            raise UsageError("--shore-normal needs --by sector or --directions; or give --angle")

    @property
    def is_by_sector(self) -> bool:
        return self.by in ("sector", "direction")

    def angle_of(self, group: str | None) -> float:
        """Of the sector's direction nearest the normal, which loses the least by refraction."""
        if self.shore_normal is None:
            return self.angle
        if self.is_by_sector:
            sector = compass_sectors(self.sectors).get(group or "")
        else:
            sector = parse_sector(self.directions)
        if sector is None or sector.holds(self.shore_normal):
            return 0.0
        edges = (sector.from_deg, sector.to_deg)
        nearest: float = min(
            ((edge - self.shore_normal + 180) % 360 - 180 for edge in edges), key=abs
        )
        return round(nearest, 5)

    @cached_property
    def offshore(self) -> ExtremesOptions:
        return ExtremesOptions.of(self, show="levels")
