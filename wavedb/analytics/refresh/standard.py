"""The standard set of results for a station: the defaults of `extremes` and `idf`, as saved rows.

A station that cannot be fitted gets rows with the reason. No database is needed here.
"""

import zlib
from collections.abc import Callable, Sequence

from wavedb.analytics.extremes.calculation import saved_form
from wavedb.analytics.extremes.estimates import estimate, no_estimate
from wavedb.analytics.extremes.options import ExtremesOptions
from wavedb.analytics.extremes.samples import Sample
from wavedb.analytics.idf.calculation import saved_rows
from wavedb.analytics.idf.curves import draw_curves
from wavedb.analytics.idf.options import IdfOptions
from wavedb.analytics.storms.options import DEFAULT_THRESHOLD, StormRule
from wavedb.errors import NotEnoughData
from wavedb.tables import Row

RULE = ExtremesOptions().plan.rule
STORM_RULE = {"threshold": DEFAULT_THRESHOLD, "max_gap_h": StormRule.max_gap}
_WHOLE_RECORD = {"since": None, "until": None, "keep_flagged": False}


def station_seed(station_id: str) -> int:
    """The same for a station wherever, and beside whichever others, it is worked out."""
    return zlib.crc32(station_id.lower().encode())


def standard_levels(station_id: str, draw: Callable[[], Sample]) -> tuple[Row, list[Row]]:
    """A row of `fits` and its rows of `return_levels`. `draw` gives the sample by `RULE`."""
    plan = ExtremesOptions(seed=station_seed(station_id)).plan
    count = 0
    try:
        sample = draw()
        count = len(sample.events)
        found = estimate(sample, plan.method, plan.questions)
    except NotEnoughData as error:
        found = no_estimate(str(error), RULE, plan.method, plan.questions, "m", count)
    return saved_form({"station_id": station_id}, found, plan, _WHOLE_RECORD)


def standard_curves(
    station_id: str, maxima: Sequence[Row], years: Sequence[Row], resamples: int
) -> list[Row]:
    """Rows of `idf_curves`, from those of `triple_annual_maxima` and `annual_maxima`."""
    settings = IdfOptions(resamples=resamples, seed=station_seed(station_id)).settings
    key = {"station_id": station_id}
    try:
        return saved_rows(key, draw_curves(maxima, years, settings), settings, _WHOLE_RECORD)
    except NotEnoughData as error:
        return [
            key
            | {
                "distribution": settings.distribution,
                "sample": settings.sample,
                "reason": str(error),
            }
        ]
