"""The options of `scatter`."""

from typing import Annotated, Literal

from wavedb.analytics.shared.options import NARROWEST_BIN, Compass
from wavedb.command.options import Option


class ScatterOptions(Compass):
    against: Annotated[
        Literal["period", "direction"], Option("What the heights are set against.")
    ] = "period"
    period: Annotated[Literal["tp", "tm01", "tm02", "te"], Option("Which period.")] = "tp"
    hs_width: Annotated[float, Option("Width of a height bin.", "METRES", NARROWEST_BIN, 100)] = 0.5
    period_width: Annotated[
        float, Option("Width of a period bin.", "SECONDS", NARROWEST_BIN, 100)
    ] = 1
