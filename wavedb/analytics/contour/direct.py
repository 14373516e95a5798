"""Direct IFORM (Mackay and de Hauteclocque 2023): the curve inside each projection's level.

A period and Hs are projected as logarithms, so each projection is a product Hs × Tᵖ. Near any one
period, a linear response is such a product.
"""

import math

import numpy as np

from wavedb.analytics import stats
from wavedb.analytics.contour.pairs import PERIODS, Pairs
from wavedb.analytics.extremes.settings import Method
from wavedb.analytics.shared.record import month_weights
from wavedb.analytics.shared.reliability import FEWEST_EVENTS
from wavedb.analytics.stats import polygons
from wavedb.analytics.stats.family import Floats
from wavedb.analytics.stats.samples import Evidence
from wavedb.tables import Table
from wavedb.variables import GRAVITY

_POWERS = (-3, -2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2, 3, 4, 6, 10)
# From the axis of Hs towards that of the other variable. The rest would only bound calms.
_ANGLES = {"wind": range(-60, 136, 15), "water-level": range(-105, 106, 15)}
# Hs over the deep-water length of each period: DNV-RP-C205's limits for short seas.
_STEEPEST = {"tm02": 1 / 10, "te": 1 / 12, "tp": 1 / 15}
_LOWEST_M, _FAR, _POINTS = 0.01, 1000, 80


def normals_of(pairs: Pairs) -> Floats:
    """A row for each projection: its weight on the other variable, then on Hs."""
    if pairs.against in PERIODS:
        # A high power is taken to a root, so that its tail is about as heavy as that of Hs.
        return np.array([*(np.array([p, 1]) / max(1, abs(p) / 2) for p in _POWERS), (1, 0)])
    angles = np.radians(_ANGLES[pairs.against])
    deviations = pairs.spread["deviation"], pairs.spread["hs_deviation"]
    return np.asarray(np.column_stack([np.sin(angles), np.cos(angles)]).round(12) / deviations)


def storms_wanted(years: float) -> int:
    """As the default threshold has it."""
    return int(max(4 * years, min(30, 12 * years)))


def plane_levels(pairs: Pairs, peaks: Table, periods: Floats, method: Method) -> Floats:
    """By projection, then estimate, lower and upper limit, and then period."""
    is_log, found = pairs.against in PERIODS, []
    centre = pairs.spread["mean"] * (pairs.against == "water-level")
    for normal, own in zip(normals_of(pairs), peaks.split("direction_no").values(), strict=True):
        values = np.array(own.column("projection")) - centre * normal[0]
        months = np.array([time.month for time in own.column("time_utc")])
        levels = _levels(np.exp(values) if is_log else values, months, pairs, periods, method)
        found.append((np.log(levels) if is_log else levels) + centre * normal[0])
    return np.array(found)


def _levels(
    falling: Floats, months: Floats, pairs: Pairs, periods: Floats, method: Method
) -> Floats:
    lowest = falling[min(storms_wanted(pairs.years), len(falling) - 1) - 1]
    # Periods come in bands and so repeat. The threshold lies between two values.
    below = falling[falling < lowest]
    threshold = (lowest + below[0]) / 2 if len(below) else lowest
    values, months = falling[falling > threshold], months[falling > threshold]
    if len(values) < FEWEST_EVENTS or len(np.unique(values)) < FEWEST_EVENTS / 2:
        return np.tile(
            falling[np.minimum(pairs.years // periods, len(falling) - 1).astype(int)], (3, 1)
        )
    weight_of = month_weights(pairs.month_years)
    weights = np.array([weight_of[month] for month in months.tolist()])
    evidence, rate = Evidence(months, weights=weights), float(weights.sum())
    fit = stats.fit(values, "gpd", "bayes", threshold=threshold, evidence=evidence)
    limits = stats.return_interval(
        *(values, fit, periods, rate),
        interval=method.interval,
        confidence=method.confidence,
        observed_years=rate / float(weights @ weights),
    )
    return np.array([stats.return_level(fit, periods, rate), limits.lower, limits.upper])


def outline(pairs: Pairs, levels: Floats, highest_m: float) -> tuple[Floats, float]:
    """The curve inside all the levels, and the factor that brought its top to `highest_m`."""
    normals, lowest = normals_of(pairs), pairs.spread["lowest"]
    if pairs.against not in PERIODS:
        start = polygons.box((0 if pairs.against == "wind" else -_FAR, _FAR), (0, _FAR))
        corners = polygons.clipped(start, normals, levels)
        factor = highest_m / corners[:, 1].max()
        return polygons.with_points(corners * (1, factor), _POINTS), factor
    start = np.log(polygons.box((lowest, _FAR), (_LOWEST_M, _FAR)))
    factor = highest_m / math.exp(polygons.clipped(start, normals, levels)[:, 1].max())
    raised = levels + normals[:, 1] * math.log(factor)
    steepest = math.log(_STEEPEST[pairs.against] * GRAVITY / (2 * math.pi))
    planes = np.vstack([normals, (-2, 1)]), np.append(raised, steepest)
    return np.exp(polygons.with_points(polygons.clipped(start, *planes), _POINTS)), factor
