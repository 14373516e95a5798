"""Signs of a sensor that still reports but no longer measures, which would pass for a calm."""

import numpy as np

from wavedb.ingest.layout import Floats, Integers, Mask

HOUR = 3600
NEIGHBOUR_S = 6 * HOUR

NOISE_M, LOW_M, SEA_M = 0.1, 0.25, 0.5
NOISE_PERIOD_S = 18
STILL_MS, STILL_GUST_MS, STRONG_MS = 0.1, 0.5, 12
FINE_STEP_M = 0.045
_DAY_S, _CONTEXT_S = 24 * HOUR, 120 * HOUR


def is_out_of_the_sea(times: Integers, heights: Floats, periods: Floats) -> Mask:
    """Hours of centimetres that are an instrument's noise, as on a deck or a quay.

    Either their periods are those of noise, or the days around have a full sea and hardly anything
    between the two. A real calm is reached by degrees, and a sheltered site has more low seas.
    """
    is_tiny = heights <= NOISE_M
    at = np.flatnonzero(is_tiny)

    def near(marked: Mask, reach_s: int) -> Integers:
        return _count_near(times, marked, at, reach_s)

    tiny = near(is_tiny, _DAY_S // 2)
    is_noise = 2 * near(is_tiny & (periods >= NOISE_PERIOD_S), _DAY_S // 2) > tiny
    between = near(~is_tiny & (heights <= LOW_M), _CONTEXT_S)
    is_abrupt = 3 * between < near(is_tiny, _CONTEXT_S)
    is_abrupt &= 10 * between < near(heights >= SEA_M, _CONTEXT_S)
    # NDBC writes a low sea as zero, and a record stored to 0.1 m cannot show noise.
    is_abrupt &= near((heights > 0) & (heights < NOISE_M / 2), _DAY_S) >= 3
    is_tiny[at] = (tiny >= 6) & (is_noise | is_abrupt)
    return is_tiny


def has_stopped(times: Integers, speeds: Floats, gusts: Floats) -> Mask:
    """Three or more dead calms in a row, within 3 h of a strong wind. A storm's eye has gusts."""
    is_still = (speeds <= STILL_MS) & ~(gusts > STILL_GUST_MS)
    spacings = np.diff(times)
    runs = np.cumsum(np.append(True, (is_still[1:] != is_still[:-1]) | (spacings > NEIGHBOUR_S)))
    is_sudden = (spacings < 3 * HOUR) & (np.maximum(speeds[1:], speeds[:-1]) >= STRONG_MS)
    sudden = np.append(runs[1:][is_sudden & is_still[1:]], runs[:-1][is_sudden & is_still[:-1]])
    return is_still & np.isin(runs, sudden[np.bincount(runs)[sudden] >= 3])


def is_finely_stored(times: Integers, heights: Floats, asked: Mask) -> Mask:
    """For the values asked about, whether the days around show changes of a few centimetres."""
    is_fine, changes = asked.copy(), np.abs(np.diff(heights, prepend=heights[0]))
    is_small = (changes > 1e-6) & (changes < FINE_STEP_M)
    is_fine[asked] = _count_near(times, is_small, np.flatnonzero(asked), _CONTEXT_S) > 0
    return is_fine


def _count_near(times: Integers, marked: Mask, at: Integers, reach_s: int) -> Integers:
    """How many marked values lie within reach of each of those at `at`."""
    own = times[marked] if len(at) else times[:0]
    return np.searchsorted(own, times[at] + reach_s, "right") - np.searchsorted(
        own, times[at] - reach_s
    )
