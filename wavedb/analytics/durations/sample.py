"""The storms of one station that the study works on."""

from dataclasses import dataclass

from wavedb.analytics.shared.arrays import floats
from wavedb.analytics.stats.family import Floats
from wavedb.analytics.storms.calculation import Storms
from wavedb.tables import Table


@dataclass(frozen=True)
class StormSample(Storms):
    exclude_gaps: bool

    @property
    def peaks(self) -> Floats:
        return floats(self.storms, "peak_hs_m")

    @property
    def timed(self) -> Table:
        """The storms whose durations are used."""
        rows = [
            storm
            for storm in self.storms
            if storm["duration_h"] is not None and not (self.exclude_gaps and storm["touches_gap"])
        ]
        return Table.of(rows, self.storms.columns)
