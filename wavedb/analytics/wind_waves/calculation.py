"""The sea that a wind raises, by the Shore Protection Manual (1984)."""

from collections.abc import Sequence
from dataclasses import dataclass

from wavedb.analytics.extremes import extremes
from wavedb.analytics.extremes.options import ExtremesOptions
from wavedb.analytics.wind_extremes.adjustments import outside_law
from wavedb.analytics.wind_extremes.calculation import WindLevels, wind_levels
from wavedb.analytics.wind_extremes.formulas import evaluate
from wavedb.analytics.wind_extremes.options import UNITS_MS, Winds
from wavedb.analytics.wind_waves.options import WindWavesOptions
from wavedb.command.options import within
from wavedb.command.result import Result
from wavedb.command.selection import Scope, Selection
from wavedb.errors import NotEnoughData, UsageError
from wavedb.store import Store
from wavedb.tables import Row, Table

SEA = ("hs_m", "tp_s", "limited_by", "fetch_needed_km", "duration_needed_h")
_FASTEST_MS = 250


@dataclass(frozen=True)
class Seas:
    """`own` has the levels of the station's waves, or else why there are none."""

    winds: WindLevels
    rows: list[Row]
    governing: list[Row]
    own: Result | NotEnoughData


def from_wind(wind: float, asked: WindWavesOptions) -> Table:
    to_ms, height = UNITS_MS[asked.unit], asked.anemometer_height
    applied = asked.describe(height is not None)
    ua_ms = within("wind", wind, 0, _FASTEST_MS / to_ms) * to_ms
    if asked.is_stress:
        arguments = asked.arguments()
        del arguments["terrain"], arguments["by_temperature"]
        ua_ms = evaluate(
            "stress_factor($factor * hourly_wind_over_water("
            "wind_at_10m($speed * $calibration, $height::double, $level_law), "
            "$sample_s, $from_land))",
            speed=ua_ms,
            height=height,
            **arguments,
        )
    elif applied != "none":
        raise UsageError("--adjusted says that the wind is the stress factor; give no adjustments")
    if ua_ms is None and height and asked.level_law == "power":
        raise UsageError(outside_law("power", height))
    if ua_ms is None or ua_ms > _FASTEST_MS:
        raise UsageError(f"the stress factor is over {_FASTEST_MS} m/s; check --wind and --unit")
    hours: list[float | None] = [None] if asked.durations is None else [*asked.hours]
    shared = {"wind": float(wind), "unit": asked.unit, "ua_ms": ua_ms}
    return Table.of(
        {"duration_h": h} | sea | shared | _water(asked) | {"adjustments": applied}
        for h, sea in zip(hours, _seas([ua_ms] * len(hours), hours, asked), strict=True)
    )


def from_station(store: Store, selection: Selection, asked: WindWavesOptions) -> Seas:
    found = wind_levels(store, selection, asked)
    winds = [r | {"duration_h": h} for h, one in found.estimates.items() for r in one.levels]
    hours, to_ms = [row["duration_h"] for row in winds], UNITS_MS[asked.unit]
    seas = [
        _seas([row[name] and row[name] * to_ms for row in winds], hours, asked)
        for name in ("level", "lower", "upper")
    ]
    own = _own_levels(store, selection, asked)
    by_period = {row["return_period_yr"]: row for row in own} if isinstance(own, Result) else {}
    rows = [
        {"station_id": selection.station_id}
        | {name: row[name] for name in ("duration_h", "return_period_yr")}
        | sea
        | {"hs_lower_m": lower["hs_m"], "hs_upper_m": upper["hs_m"], "governs": False}
        | {"stress_factor": row["level"], "unit": asked.unit, "n": row["n"]}
        | {
            f"station_{name}_m": by_period.get(row["return_period_yr"], {}).get(source)
            for name, source in (("hs", "level"), ("lower", "lower"), ("upper", "upper"))
        }
        | _water(asked)
        | {"adjustments": found.adjustments, "reason": row["reason"], "warnings": row["warnings"]}
        | {"reliability": row["reliability"]}
        for row, sea, lower, upper in zip(winds, *seas, strict=True)
    ]
    return Seas(found, rows, _mark_governing(rows), own)


def _water(asked: WindWavesOptions) -> Row:
    return {
        "fetch_km": asked.fetch and float(asked.fetch),
        "depth_m": asked.depth and float(asked.depth),
    }


def _seas(
    winds_ms: Sequence[float | None], hours: Sequence[float | None], asked: WindWavesOptions
) -> list[Row]:
    """The sea of each stress factor and duration."""
    found = evaluate(
        "list(wind_waves(ua, duration_h := h, fetch_km := f, depth_m := d) order by place) "
        "from (select unnest($winds::double[]) ua, unnest($hours::double[]) h, "
        "unnest(range($count)) place, $fetch_km::double f, $depth_m::double d)",
        winds=list(winds_ms),
        hours=list(hours),
        count=len(hours),
        **_water(asked),
    )
    return [sea or dict.fromkeys(SEA) for sea in found]


def _own_levels(store: Store, selection: Selection, asked: Winds) -> Result | NotEnoughData:
    periods = asked.plan.questions.return_periods
    same = {
        "directions": asked.directions,
        "confidence": asked.confidence,
        "return_periods": periods,
    }
    try:
        return extremes.function(
            store, ExtremesOptions.of(Scope.of(asked), **same).alone(selection)
        )
    except NotEnoughData as error:
        return error


def _mark_governing(rows: list[Row]) -> list[Row]:
    """For each return period, the shortest of the durations that give the highest sea."""
    highest: dict[float, Row] = {}
    for row in rows:
        period = row["return_period_yr"]
        if row["hs_m"] is not None and row["hs_m"] > highest.setdefault(period, row)["hs_m"]:
            highest[period] = row
    for row in highest.values():
        row["governs"] = True
    return list(highest.values())
