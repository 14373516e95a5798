"""The page and warnings of `nearshore`."""

from wavedb.analytics.nearshore.calculation import STEPS, Factor
from wavedb.analytics.nearshore.options import Site
from wavedb.command.result import Result
from wavedb.command.selection import find_stations
from wavedb.store import Store
from wavedb.tables import Section, Table

# Waves feel the bottom to any effect once it changes their height by this share.
_FELT = 0.02


def present(store: Store, offshore: Result, table: Table, site: Site, factor: Factor) -> Result:
    result = Result.of("levels", table, _section(offshore.page[0], table, site, factor))
    result.warnings = [*offshore.warnings, *factor.warnings, *_cautions(store, table, site, factor)]
    return result


def _section(heading: Section, table: Table, site: Site, factor: Factor) -> Section:
    idle = set() if site.angle else {"refraction", "refracted_m"}
    idle |= {"tp_s"} if site.period else set()
    idle |= set() if site.depth else {"shoaling", "shoaled_m"}
    idle |= {"attenuation", "attenuated_m"} if factor == Factor() else set()
    shown = table.select(
        "return_period_yr",
        *(s for s in ("tp_s", *STEPS) if s not in idle),
        "level",
        "lower",
        "upper",
    )
    notes = [factor.note] if factor.note else []
    notes += [f"The period is {site.period:g} s."] if site.period else []
    if site.depth:
        start = f"{site.from_depth:g} m" if site.from_depth else "deep water"
        notes.append(
            f"Linear theory over straight, parallel contours, from {start} to {site.depth:g} m."
        )
    if site.controlling_depth:
        notes.append(
            f"Waves break at {site.breaking_ratio:g} times {site.controlling_depth:g} m; that "
            "depth must include tide and surge."
        )
    return Section(
        heading.title,
        heading.lines,
        shown.filled(),
        notes,
        headings=STEPS | {"level": "At site"},
        units=dict.fromkeys(("level", "lower", "upper"), "m"),
        decimals=dict.fromkeys(("shoaling", "refraction", "attenuation"), 3),
    )


def _cautions(store: Store, table: Table, site: Site, factor: Factor) -> list[str]:
    *_, last = table
    (station,) = find_stations(store, last["station_id"])
    cautions = []
    if site.depth and not site.from_depth and station["depth_m"]:
        felt = store.value("select shoaling(?, ?)", [last["tp_s"], station["depth_m"]])
        if abs(felt - 1) > _FELT:
            cautions.append(
                f"station {last['station_id']} is in {station['depth_m']:g} m, which is not deep "
                f"for {last['tp_s']:.1f} s waves, but its levels are taken as deep-water ones; "
                f"give --from-depth {station['depth_m']:g}"
            )
    if last["refracted_m"] > factor.highest_outer_m:
        cautions.append(
            f"the attenuation factor was fitted to outer heights up to "
            f"{factor.highest_outer_m:.2f} "
            f"m, and is used at {last['refracted_m']:.2f} m"
        )
    return cautions
