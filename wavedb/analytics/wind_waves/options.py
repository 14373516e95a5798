"""The options of `wind-waves`."""

from typing import Annotated, Literal

from wavedb.analytics.shared.options import Duration
from wavedb.analytics.wind_extremes.options import Winds
from wavedb.command.options import Numbers, Option, Options
from wavedb.errors import UsageError

_OF_A_STATION = (
    *("station", "directions", "terrain", "distribution", "method", "shape", "drop_smallest"),
    *("interval", "return_periods", "all", "start", "end", "keep_flagged"),
)


class WindAndWater(Options, panel="Wind and water"):
    wind: Annotated[
        float | None, Option("This speed at 10 m, in place of a station's.", "SPEED")
    ] = None
    adjusted: Annotated[bool, Option("--wind is already the stress factor.")] = False
    anemometer_height: Annotated[
        float | None, Option("--wind is at this height.", "METRES", 1, 200)
    ] = None
    fetch: Annotated[float | None, Option("Unlimited if left out.", "KM", 0.001, 20000)] = None
    depth: Annotated[float | None, Option("Deep water if left out.", "METRES", 0.01, 11000)] = None


class WindWavesOptions(WindAndWater, Winds):
    durations: Annotated[Numbers | None, Option("How long it blows, as 3 or 6,12,24.", "HOURS")] = (
        None
    )
    duration: Duration = None
    show: Annotated[Literal["waves", "checks"], Option("The table.")] = "waves"

    def check(self) -> None:
        super().check()
        named = [name.replace("_", "-") for name in _OF_A_STATION if getattr(self, name)]
        named += ["stability record"] * (self.stable == "record")
        if self.wind is not None and named:
            raise UsageError(f"--{named[0]} is for a station's winds; leave it or --wind out")
        if self.wind is None and (self.adjusted or self.anemometer_height is not None):
            raise UsageError("--adjusted and --anemometer-height describe a given wind; add --wind")

    @property
    def is_stress(self) -> bool:
        return not self.adjusted
