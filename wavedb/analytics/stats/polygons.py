"""Closed curves in a plane, as a row for each corner: across, then up."""

import numpy as np

from wavedb.analytics.stats.family import Flags, Floats


def box(across: tuple[float, float], up: tuple[float, float]) -> Floats:
    """Clockwise from the lower left."""
    return np.array([(across[x], up[y]) for x, y in ((0, 0), (0, 1), (1, 1), (1, 0))])


def clipped(corners: Floats, normals: Floats, levels: Floats) -> Floats:
    """The part of a convex polygon where no projection on a normal is above its level."""
    for normal, level in zip(normals, levels, strict=True):
        over, kept = corners @ normal - level, []
        for here, there in enumerate(np.roll(np.arange(len(corners)), -1)):
            if over[here] <= 0:
                kept.append(corners[here])
            if over[here] * over[there] < 0:
                share = over[here] / (over[here] - over[there])
                kept.append(corners[here] + share * (corners[there] - corners[here]))
        corners = np.array(kept).reshape(-1, 2)
    return corners


def with_points(corners: Floats, count: int) -> Floats:
    """With about so many more points along the sides."""
    ends = np.roll(corners, -1, axis=0)
    lengths = np.hypot(*((ends - corners) / np.ptp(corners, axis=0)).T)
    steps = np.ceil(count * lengths / lengths.sum()).astype(int)
    sides = zip(corners, ends, steps, strict=True)
    return np.vstack([np.linspace(start, end, n, endpoint=False) for start, end, n in sides])


def upper_side(corners: Floats) -> Flags:
    """Which corners of a clockwise curve run over its top, from left to right."""
    across, up = corners.T
    first, last = np.lexsort((-up, across))[0], np.lexsort((up, across))[-1]
    return np.asarray((np.arange(len(up)) - first) % len(up) <= (last - first) % len(up))


def top_of(corners: Floats) -> int:
    """The place of the highest corner; of a level top, the middle one."""
    highest = np.flatnonzero(corners[:, 1] >= corners[:, 1].max() * (1 - 1e-9))
    return int(highest[len(highest) // 2])


def top_at(corners: Floats, across: Floats) -> Floats:
    """The height of the upper side, or NaN beyond its ends."""
    side = corners[upper_side(corners)]
    side = side[np.argsort(side[:, 0], kind="stable")]
    return np.asarray(np.interp(across, side[:, 0], side[:, 1], left=np.nan, right=np.nan))


def holds(corners: Floats, points: Floats) -> Flags:
    """By the number of sides that a line up from each point crosses."""
    (x0, y0), (x1, y1) = corners.T, np.roll(corners, -1, axis=0).T
    x, y = points.T[:, :, None]
    spans = (x0 <= x) != (x1 <= x)
    with np.errstate(all="ignore"):
        is_over = y0 + (x - x0) * (y1 - y0) / (x1 - x0) >= y
    return np.asarray((spans & is_over).sum(axis=1) % 2 == 1)
