"""The page and warnings of `nearshore`."""

from wavedb.analytics.nearshore.calculation import STEPS, Factor
from wavedb.analytics.nearshore.options import Site
from wavedb.command.result import Result
from wavedb.command.selection import find_stations
from wavedb.store import Store
from wavedb.tables import Row, Section, Table

# Waves feel the bottom to any effect once it changes their height by this share.
_FELT = 0.02
# The steepest that seas get: Hs over the deep-water wavelength of the peak period.
_STEEPEST = 1 / 15


def present(store: Store, offshore: Result, table: Table, site: Site, factor: Factor) -> Result:
    result = Result.of("levels", table, _section(offshore.page[0], table, site, factor))
    result.tables["checks"] = offshore.tables["checks"]
    result.warnings = [*_cautions(store, table, site, factor), *factor.warnings, *offshore.warnings]
    return result


def _section(heading: Section, table: Table, site: Site, factor: Factor) -> Section:
    idle = set() if any(table.column("angle_deg")) else {"refraction", "refracted_m"}
    idle |= {"angle_deg"} if site.shore_normal is None else set()
    idle |= {"tp_s"} if site.period else set()
    idle |= set() if site.depth else {"shoaling", "shoaled_m"}
    idle |= {"attenuation", "attenuated_m"} if factor == Factor() else set()
    if is_grouped := "group_name" in table.columns:
        # The coefficients say the same, and the page needs room for the group.
        idle |= {"shoaled_m", "refracted_m", "attenuated_m", "breaking_limit_m"}
    shown = table.select(
        *["group_name"] * is_grouped,
        "return_period_yr",
        *(s for s in ("tp_s", "angle_deg", *STEPS) if s not in idle),
        *("level", "lower", "upper", "hmax_m"),
        "reliability",
    )
    notes = _reasons(table) if is_grouped else []
    notes += [factor.note] if factor.note else []
    notes += [f"The period is {site.period:g} s."] if site.period else []
    if site.depth:
        start = f"{site.from_depth:g} m" if site.from_depth else "deep water"
        notes.append(
            f"Linear theory over straight, parallel contours, from {start} to {site.depth:g} m."
        )
    if site.shore_normal is not None:
        notes.append(
            f"The shore faces {site.shore_normal:g}°. A sector's angle is that of its direction "
            "nearest to this."
        )
    elif site.depth and is_grouped:
        notes.append(
            f"Every group comes in at {site.angle:g}°; with --by sector, --shore-normal gives each "
            "its own angle."
        )
    if site.bed_slope is not None:
        assumed = " (assumed; give --slope)" if site.slope is None else ""
        notes.append(
            f"Breaking is by Goda's formulas, on a slope of {site.bed_slope:g}{assumed}, in "
            f"{site.controlling_depth:g} m; that depth must include tide and surge."
        )
    elif site.controlling_depth:
        notes.append(
            f"Waves break at {site.breaking_ratio:g} times {site.controlling_depth:g} m; that "
            "depth must include tide and surge."
        )
    if any(table.column("hmax_m")):
        notes.append("Hmax is the mean of the highest 1 in 250 waves.")
    return Section(
        heading.title,
        heading.lines,
        shown.filled(),
        notes,
        headings=STEPS | {"level": "At site", "hmax_m": "Hmax", "group_name": "Group"},
        units=dict.fromkeys(("level", "lower", "upper"), "m"),
        decimals=dict.fromkeys(("shoaling", "refraction", "attenuation"), 3) | {"angle_deg": 1},
    )


def _reasons(table: Table) -> list[str]:
    return [
        f"No level for {', '.join(rows.split('group_name'))}: {reason}."
        for reason, rows in table.where(level=None).split("reason").items()
    ]


def _cautions(store: Store, table: Table, site: Site, factor: Factor) -> list[str]:
    rows = [row for row in table if row["level"] is not None]
    if not rows:
        return ["no group has a level at the site"]
    last = max(rows, key=lambda row: row["offshore_m"])
    (station,) = find_stations(store, last["station_id"])
    cautions = _surf_cautions(store, rows, site)
    if site.depth and not site.from_depth and station["depth_m"]:
        felt = store.value("select shoaling(?, ?)", [last["tp_s"], station["depth_m"]])
        if abs(felt - 1) > _FELT:
            cautions.append(
                f"station {last['station_id']} is in {station['depth_m']:g} m, which is not deep "
                f"for {last['tp_s']:.1f} s waves, but its levels are taken as deep-water ones; "
                f"give --from-depth {station['depth_m']:g}"
            )
    if (highest := max(row["refracted_m"] for row in rows)) > factor.highest_outer_m:
        cautions.append(
            f"the attenuation factor was fitted to outer heights up to "
            f"{factor.highest_outer_m:.2f} "
            f"m, and is used at {highest:.2f} m"
        )
    return cautions


def _surf_cautions(store: Store, rows: list[Row], site: Site) -> list[str]:
    depth, cautions = site.controlling_depth, []
    if site.bed_slope is None or depth is None:
        return []
    highest = max(row["equivalent_deep_m"] for row in rows)
    if depth < highest / 2:
        cautions.append(
            f"{depth:g} m is under half the deep-water height of {highest:.1f} m. Set-up and surf "
            "beat carry the waves there, so Hs can pass the still-water depth; Goda advises "
            f"designing on the waves in {highest / 2:.1f} m"
        )
    if site.period and highest > _STEEPEST * store.value(
        "select deep_wavelength(?)", [site.period]
    ):
        cautions.append(
            f"no sea of {highest:.1f} m has a period as short as {site.period:g} s; give a longer "
            "--period, or leave it out"
        )
    return cautions
