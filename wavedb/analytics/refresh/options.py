"""The options of `refresh`."""

from typing import Annotated

from wavedb.analytics.idf.options import IdfOptions
from wavedb.command.options import Option, Tracked
from wavedb.command.selection import SomeStations


class Standard(Tracked):
    # Fewer than `idf` takes, because the band is most of the time that a station needs.
    resamples: Annotated[int, Option("For the bands of the IDF curves.", "N")] = 200

    def check(self) -> None:
        IdfOptions(resamples=self.resamples)


class RefreshOptions(Standard, SomeStations):
    force: Annotated[bool, Option("Redo stations that have not changed.")] = False
