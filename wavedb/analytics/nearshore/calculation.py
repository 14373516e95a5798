"""Shoaling, refraction, attenuation and breaking of a station's return levels."""

import math
from dataclasses import dataclass

from wavedb.analytics.attenuation import attenuation
from wavedb.analytics.nearshore.options import NearshoreOptions, Site
from wavedb.errors import NotEnoughData
from wavedb.store import Store
from wavedb.tables import Row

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


def _coefficients(store: Store, period: float, site: Site) -> tuple[float, float]:
    """Ks and Kr from the station to the site: each is a ratio of two from deep water."""
    start = site.from_depth or 1e6
    shoaling, speed_share = store.query(
        "select shoaling($1, $2) / shoaling($1, $3), tanh(relative_depth($1, $3))",
        [period, site.depth, start],
    ).rows[0]
    deep_sine = math.sin(math.radians(site.angle)) / speed_share
    if abs(deep_sine) >= 1:
        raise NotEnoughData(
            f"no {period:.1f} s wave from deep water is at {site.angle:g}° in {start:g} m; "
            "give a smaller --angle"
        )
    refraction = store.value(
        "select refraction($1, $2, $4) / refraction($1, $3, $4)",
        [period, site.depth, start, math.degrees(math.asin(deep_sine))],
    )
    return shoaling, refraction


def carried(store: Store, offshore: Row, site: Site, factor: Factor) -> Row:
    level, period = offshore["level"], site.period or offshore["tp_s"]
    if level is None:
        raise NotEnoughData(f"no {offshore['return_period_yr']:g}-year level: {offshore['reason']}")
    if site.depth and period is None:
        raise NotEnoughData(f"station {offshore['station_id']} has no peak periods; give --period")
    shoaling, refraction = _coefficients(store, period, site) if site.depth else (1.0, 1.0)
    limit = store.value(
        "select breaking_height(?, ratio := ?)", [site.controlling_depth, site.breaking_ratio]
    )
    gain = shoaling * refraction * factor.value

    def at_site(offshore_limit: float | None, side: int) -> float | None:
        """The errors of the level and of the factor are independent, so they add in quadrature."""
        if offshore_limit is None:
            return None
        margin = math.hypot(offshore_limit - level, level * factor.margin)
        return float(min(max(0.0, (level + side * margin) * gain), limit or math.inf))

    steps = (level, shoaling, level * shoaling, refraction, level * shoaling * refraction)
    return (
        {
            "station_id": offshore["station_id"],
            "return_period_yr": offshore["return_period_yr"],
            "tp_s": period,
        }
        | dict(zip(STEPS, (*steps, factor.value, level * gain, limit), strict=True))
        | {"level": min(level * gain, limit or math.inf)}
        | {"lower": at_site(offshore["lower"], -1), "upper": at_site(offshore["upper"], 1)}
        | {"is_depth_limited": limit is not None and level * gain > limit}
        | {"offshore_lower_m": offshore["lower"], "offshore_upper_m": offshore["upper"]}
        | {
            name: offshore[name]
            for name in ("unit", "n", "events_per_year", "observed_years", "warnings")
        }
    )
