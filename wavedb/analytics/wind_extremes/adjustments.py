"""The Shore Protection Manual's wind adjustments as options: checked, named, and passed to SQL."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Annotated, Any, Literal

from wavedb.analytics.shared.sectors import Sector, parse_sector
from wavedb.analytics.wind_extremes.formulas import evaluate
from wavedb.command.options import Option, Options, listed, within
from wavedb.command.selection import Selection
from wavedb.errors import NotEnoughData, UsageError
from wavedb.store import Store

LEVEL_LAWS = {"drag": "drag law", "power": "1/7 power", "none": ""}
Terrain = str | Sequence[str] | Mapping[str, float] | None
Factor = str | float | None
_FACTORS = (0.1, 10)


class Adjustments(Options, panel="Adjustments"):
    level_law: Annotated[
        Literal["drag", "power", "none"], Option("To 10 m by the drag law or the 1/7 power.")
    ] = "drag"
    averaging_time: Annotated[
        float | None, Option("Convert speeds averaged over this time to 1 h.", "SECONDS", 1, 36000)
    ] = None
    land_to_water: Annotated[Factor, Option("A factor, or curve (approximate).", "FACTOR")] = None
    stability: Annotated[
        Factor, Option("A factor, or record to use its temperatures (approximate).", "FACTOR")
    ] = None
    air_minus_sea: Annotated[
        float | None,
        Option("Stability for this temperature difference (approximate).", "DEG_C", -20, 20),
    ] = None
    calibration: Annotated[
        float | None, Option("Multiply every speed by this.", "FACTOR", *_FACTORS)
    ] = None
    terrain: Annotated[
        Terrain, Option("As 315-45=0.85; one or several.", "FROM-TO=FACTOR", repeats=True)
    ] = None

    def check(self) -> None:
        if self.stability is not None and self.air_minus_sea is not None:
            raise UsageError("give --stability or --air-minus-sea, not both")

    @property
    def is_stress(self) -> bool:
        """Whether speeds are taken on to the stress factor."""
        return False

    @cached_property
    def over_water(self) -> Factor:
        return _factor("land-to-water", self.land_to_water, "curve")

    @cached_property
    def stable(self) -> Factor:
        return _factor("stability", self.stability, "record")

    @cached_property
    def sheltered(self) -> tuple[tuple[Sector, float], ...]:
        return _terrain(self.terrain)

    def arguments(self) -> dict[str, Any]:
        """The named arguments of `adjusted_winds`."""
        factor = 1.0
        for given in (self.over_water, self.stable):
            factor *= given if isinstance(given, float) else 1
        return {
            "calibration": float(self.calibration or 1),
            "terrain": [[s.from_deg, s.to_deg, value] for s, value in self.sheltered] or None,
            "level_law": self.level_law,
            "sample_s": float(self.averaging_time or 3600),
            "from_land": self.over_water == "curve",
            "factor": factor * _stability_ratio(self.air_minus_sea),
            "by_temperature": self.stable == "record",
        }

    def describe(self, has_height: bool) -> str:
        """Those that are applied, in their order."""
        applied = [f"calibration × {self.calibration:g}"] if self.calibration else []
        applied += [f"terrain {sector}° × {factor:g}" for sector, factor in self.sheltered]
        if has_height and self.level_law != "none":
            applied.append(f"level to 10 m ({LEVEL_LAWS[self.level_law]})")
        if self.averaging_time:
            applied.append(f"averaging time from {self.averaging_time:g} s to 1 h")
        if self.over_water == "curve":
            applied.append("land to water (approximate curve)")
        elif self.over_water:
            applied.append(f"land to water × {self.over_water:g}")
        if self.stable == "record":
            applied.append("stability from the record's temperatures (approximate curve)")
        elif self.stable:
            applied.append(f"stability × {self.stable:g}")
        elif self.air_minus_sea is not None:
            applied.append(f"stability at {self.air_minus_sea:+g} °C (approximate curve)")
        return "; ".join(applied + ["drag (stress factor)"] * self.is_stress) or "none"

    def check_record(
        self, store: Store, selection: Selection, durations: Sequence[float]
    ) -> list[str]:
        """Warnings for what the record lacks. Refuses heights that the level law cannot take."""
        ((unlevelled, height, no_temperature, no_direction, step_s),) = store.query(
            """
            select
                count(*) - count(speed_ms),
                max(anemometer_height_m) filter (speed_ms is null),
                avg((air_minus_sea_c is null)::int),
                avg((dir_deg is null and speed_ms > 0)::int),
                quantile_disc(step_s, 0.9)
            from adjusted_winds($station, level_law := $law, since := $since, until := $until,
                keep_flagged := $keep_flagged)
            """,
            selection.limits | {"station": selection.station_id, "law": self.level_law},
        ).rows
        if unlevelled and height:
            raise NotEnoughData(outside_law(self.level_law, height))
        warnings = []
        if self.stable == "record" and no_temperature:
            warnings.append(
                f"{100 * no_temperature:.3g}% of the speeds lack an air or water temperature, "
                "and take a stability factor of 1.1"
            )
        if self.sheltered and no_direction:
            warnings.append(
                f"{100 * no_direction:.3g}% of the speeds lack a direction, and take no terrain "
                "factor"
            )
        if step_s and step_s > 3600 * min(durations):
            warnings.append(
                f"a tenth or more of the records are {step_s / 3600:g} h apart, so shorter "
                "averages are single readings there and their maxima are too low"
            )
        return warnings


def outside_law(level_law: str, height_m: float) -> str:
    remedy = "use --level-law drag" if level_law == "power" else "check the height"
    return f"the {LEVEL_LAWS[level_law]} does not hold at {height_m:g} m; {remedy}"


def _stability_ratio(air_minus_sea: float | None) -> float:
    if air_minus_sea is None:
        return 1.0
    return float(evaluate("stability_ratio($difference)", difference=air_minus_sea))


def _factor(option: str, given: Factor, word: str) -> Factor:
    if given is None or str(given).lower() == word:
        return None if given is None else word
    try:
        factor = float(given)
    except ValueError:
        raise UsageError(f"--{option} needs {word} or a factor, not {given!r}") from None
    return within(option, factor, *_FACTORS)


def _terrain(given: Terrain) -> tuple[tuple[Sector, float], ...]:
    if isinstance(given, Mapping):
        given = [f"{window}={factor}" for window, factor in given.items()]
    sectors = []
    for text in listed(given):
        window, _, factor = str(text).partition("=")
        try:
            sector, value = parse_sector(window), float(factor)
        except ValueError:
            raise UsageError(
                f"--terrain needs FROM-TO=FACTOR, such as 315-45=0.85, not {text!r}"
            ) from None
        assert sector is not None
        sectors.append((sector, within("terrain", value, *_FACTORS)))
    return tuple(sectors)
