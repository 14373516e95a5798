"""The options of `rose`."""

from functools import cached_property
from typing import Annotated

from wavedb.analytics.shared.options import NARROWEST_BIN, Compass, Variable
from wavedb.command.options import Option
from wavedb.errors import UsageError

_CLASS_WIDTH = {"waves": 1.0, "wind": 4.0}
_CALM = {"waves": 0.1, "wind": 0.5}


class RoseOptions(Compass):
    variable: Variable = "waves"
    bin_width: Annotated[
        float | None, Option("Of a class; 1 m or 4 m/s if left out.", "WIDTH", NARROWEST_BIN, 100)
    ] = None
    classes: Annotated[int, Option("How many; the last is open above.", "N", 1, 12)] = 5
    calm: Annotated[float | None, Option("Calm is below this; 0.1 m or 0.5 m/s.", "VALUE", 0)] = (
        None
    )

    @property
    def width(self) -> float:
        return self.bin_width or _CLASS_WIDTH[self.variable]

    @cached_property
    def calm_below(self) -> float:
        calm = min(_CALM[self.variable], self.width / 2) if self.calm is None else self.calm
        if calm >= self.width:
            raise UsageError(f"--calm {calm:g} covers the first class; raise --bin-width above it")
        return calm
