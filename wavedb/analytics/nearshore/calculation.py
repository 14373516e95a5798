"""Shoaling, refraction, attenuation and breaking of a station's return levels."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from wavedb.analytics.attenuation import attenuation
from wavedb.analytics.nearshore.options import NearshoreOptions, Site
from wavedb.analytics.shared.reliability import NONE
from wavedb.errors import NotEnoughData
from wavedb.store import Store
from wavedb.tables import Row, Table

STEPS = {
    "offshore_m": "Offshore",
    "shoaling": "Ks",
    "shoaled_m": "Shoaled",
    "refraction": "Kr",
    "refracted_m": "Refracted",
    "attenuation": "Ka",
    "attenuated_m": "Attenuated",
    "breaking_limit_m": "Breaks at",
}
_AT_SITE = ("level", "lower", "upper", "is_depth_limited")
_HANDED_ON = ("unit", "n", "events_per_year", "observed_years", "warnings")
_IF_GIVEN = ("reliability", "sea_state_h", "composite_return_period_yr", "reason")
_SURF = ("hmax_m", "equivalent_deep_m", "slope")
# Goda's Hmax over Hs, for waves that do not break.
_UNBROKEN_HMAX = 1.8


@dataclass(frozen=True)
class Factor:
    """An attenuation factor, and the half-width of its interval as a share of it."""

    value: float = 1.0
    margin: float = 0.0
    highest_outer_m: float = math.inf
    note: str | None = None
    warnings: tuple[str, ...] = ()


def attenuation_factor(store: Store, asked: NearshoreOptions) -> Factor:
    outer, inner = asked.outer, asked.inner
    if outer is None or inner is None:
        return Factor(asked.attenuation or 1.0)
    found = attenuation(store, outer=outer, inner=inner, confidence=asked.confidence)
    (fit,) = found
    if fit["slope"] <= 0:
        raise NotEnoughData(
            f"heights at {inner} do not rise with those at {outer}; give --attenuation"
        )
    upper = fit["slope_upper_serial"] or fit["slope_upper"]
    return Factor(
        fit["slope"],
        upper / fit["slope"] - 1,
        max(found.tables["pairs"].column("outer_hs_m")),
        f"Ka is the slope of {inner} on {outer} over {fit['n']:,} pairs; their intercept of "
        f"{fit['intercept']:.2f} m is left out. Its error is in the limits.",
        tuple(found.warnings),
    )


def carried(store: Store, offshore: Table, asked: NearshoreOptions, factor: Factor) -> Table:
    """Each level at the site. Among groups, one that has none keeps its row, with the reason."""
    rows = []
    for row in offshore:
        angle = asked.angle_of(row.get("group_name"))
        known = row | {"tp_s": asked.period or row.get("tp_s"), "angle_deg": angle}
        known |= {"offshore_m": row["level"], "slope": asked.bed_slope}
        known |= {f"offshore_{side}_m": row.get(side) for side in ("lower", "upper")}
        try:
            rows.append(known | _at_site(store, known, asked, factor))
        except NotEnoughData as reason:
            if not asked.by:
                raise
            why = row["reason"] if row["level"] is None and abs(angle) < 90 else str(reason)
            rows.append(known | dict.fromkeys(_AT_SITE) | {"reason": why, "reliability": NONE})
    columns = [
        *(name for name in ("station_id", "group_name") if name in offshore.columns),
        *("return_period_yr", "tp_s", *STEPS, *_AT_SITE, "offshore_lower_m", "offshore_upper_m"),
        *(*_HANDED_ON, *_SURF, "angle_deg"),
        *(name for name in _IF_GIVEN if name in offshore.columns),
    ]
    return Table.of(rows, columns)


def _at_site(store: Store, offshore: Row, site: Site, factor: Factor) -> Row:
    level, period, angle = offshore["level"], offshore["tp_s"], offshore["angle_deg"]
    if abs(angle) >= 90:
        raise NotEnoughData("from the land")
    if level is None:
        raise NotEnoughData(f"no {offshore['return_period_yr']:g}-year level: {offshore['reason']}")
    if period is None and (site.depth or site.bed_slope is not None):
        raise NotEnoughData(f"station {offshore['station_id']} has no peak periods; give --period")
    shoaling, refraction, from_deep = (
        _coefficients(store, period, angle, site) if site.depth else (1.0, 1.0, 1.0)
    )
    gain = shoaling * refraction * factor.value

    def unbroken(offshore_limit: float | None, side: int) -> float | None:
        """The errors of the level and of the factor are independent, so they add in quadrature."""
        if offshore_limit is None:
            return None
        margin = math.hypot(offshore_limit - level, level * factor.margin)
        return float(max(0.0, (level + side * margin) * gain))

    heights = [level * gain, unbroken(offshore["lower"], -1), unbroken(offshore["upper"], 1)]
    sea, lower, upper = _broken(store, heights, period, from_deep, site)
    steps = (level, shoaling, level * shoaling, refraction, level * shoaling * refraction)
    return (
        dict(zip(STEPS, (*steps, factor.value, level * gain, sea.limit), strict=True))
        | {"level": sea.hs, "lower": lower.hs, "upper": upper.hs, "hmax_m": sea.hmax}
        | {"is_depth_limited": sea.limit is not None and level * gain > sea.limit}
        | {"equivalent_deep_m": level * gain / from_deep}
    )


def _coefficients(
    store: Store, period: float, angle: float, site: Site
) -> tuple[float, float, float]:
    """Ks and Kr from the station to the site, and Ks from deep water to the site."""
    start = site.from_depth or 1e6
    (ks_start, speed_start), (ks_site, speed_site) = store.query(
        "select shoaling($1, depth), tanh(relative_depth($1, depth)) "
        "from (values (1, $2::double), (2, $3::double)) as ends (place, depth) order by place",
        [period, start, site.depth],
    ).rows
    deep_sine = abs(math.sin(math.radians(angle))) / speed_start
    # A sector's angle is what the station measured, whether or not deep water could have sent it.
    if site.angle and deep_sine >= 1:
        raise NotEnoughData(
            f"no {period:.1f} s wave from deep water is at {angle:g}° in {start:g} m; "
            "give a smaller --angle"
        )
    if (sine := deep_sine * speed_site) >= 1:
        raise NotEnoughData(f"waves at {angle:g}° turn back before they reach {site.depth:g} m")
    refraction = math.sqrt(math.cos(math.radians(angle)) / math.sqrt(1 - sine**2))
    return ks_site / ks_start, refraction, ks_site


class _Sea(NamedTuple):
    hs: float | None
    hmax: float | None = None
    limit: float | None = None


def _broken(
    store: Store, heights: list[float | None], period: float | None, ks: float, site: Site
) -> list[_Sea]:
    """What breaking leaves of each height, which has shoaled by `ks` since deep water."""
    if not site.controlling_depth:
        return [_Sea(height, height and _UNBROKEN_HMAX * height) for height in heights]
    if site.breaking_ratio:
        limit = store.value(
            "select breaking_height(?, ratio := ?)", [site.controlling_depth, site.breaking_ratio]
        )
        return [_Sea(height and min(height, limit), None, limit) for height in heights]
    # As surf_hs and surf_hmax, but the waves have already shoaled, and with the peak period.
    found = store.query(
        """
        with seas as (
            select unnest($1::double[]) as unbroken, unbroken / $2 as h0,
                significant_period($3) as t, $4::double as h, $5::double as m, $6::double as b
        ),
        limited as (
            select *, surf_hs_limit(h0, t, h, slope := m, breaking_depth_m := b) as most from seas
        ),
        broken as (select *, least(unbroken, most) as hs from limited)
        select
            hs,
            least($7 * unbroken, surf_hmax_limit(h0, t, h, hs, slope := m, breaking_depth_m := b)),
            most
        from broken
        """,
        [heights, ks, period, site.depth, site.bed_slope, site.breaking_depth, _UNBROKEN_HMAX],
    )
    return [_Sea(*row) for row in found.rows]
