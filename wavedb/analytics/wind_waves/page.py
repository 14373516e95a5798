"""The page and warnings of `wind-waves`."""

from collections.abc import Sequence

from wavedb.analytics.wind_extremes.page import by_duration, lines_of
from wavedb.analytics.wind_waves.calculation import SEA, Seas
from wavedb.analytics.wind_waves.options import WindWavesOptions
from wavedb.command.result import Result
from wavedb.command.selection import Selection
from wavedb.tables import Row, Section, Table


def of_wind(table: Table, asked: WindWavesOptions) -> Result:
    first = next(iter(table))
    title = f"A wind of {asked.wind:g} {asked.unit}: stress factor {first['ua_ms']:.2f} m/s"
    lines = [_water(asked), f"Adjustments: {first['adjustments']}"]
    result = Result.of(
        "waves", table, Section(title, lines, table.select("duration_h", *SEA).filled())
    )
    if asked.durations is None and asked.fetch is None:
        result.warnings.append(
            "with no --duration or --fetch this is the most that the wind raises"
        )
    return result


def of_station(selection: Selection, found: Seas, asked: WindWavesOptions) -> Result:
    warnings = found.winds.warnings + _end_warnings(found.governing, asked.hours)
    note = f"No wave extremes to compare with: {found.own}."
    if isinstance(found.own, Result):
        note = (
            "The station's Hs is from its own waves, swell included, as `wavedb extremes` gives it."
        )
        warnings += [f"`wavedb extremes` on its waves: {text}" for text in found.own.warnings]
    grid = by_duration("Hs in m and Tp in s, by duration and return period", found.rows, _sea_cell)
    grid.notes = ["* The governing duration."]
    page = [Section(selection.title, [*lines_of(found.winds, asked), _water(asked)]), grid]
    page += [_comparison(found.governing, [note])] if found.governing else []
    return Result({"waves": Table.of(found.rows)}, "waves", page, warnings)


def _water(asked: WindWavesOptions) -> str:
    depth = f"Water {asked.depth:g} m deep" if asked.depth else "Deep water"
    fetch = f"a fetch of {asked.fetch:g} km" if asked.fetch else "unlimited fetch"
    return f"{depth}, {fetch}; growth by the Shore Protection Manual (1984)"


def _end_warnings(governing: list[Row], durations: Sequence[float]) -> list[str]:
    warnings = []
    if any(r["duration_h"] == durations[-1] and r["limited_by"] == "duration" for r in governing):
        warnings.append(
            f"the longest duration, {durations[-1]:g} h, governs and the sea is still growing; "
            "add longer ones with --duration, or limit it with --fetch"
        )
    if any(r["duration_h"] == durations[0] > 2 * r["duration_needed_h"] for r in governing):
        warnings.append(
            f"the sea needs less than half of the shortest duration, {durations[0]:g} h, so a "
            "shorter and stronger wind may raise a higher one"
        )
    return warnings


def _sea_cell(row: Row) -> str | None:
    if not row["hs_m"]:
        return None
    return f"{row['hs_m']:.1f}, {row['tp_s']:.1f}{'*' * row['governs']}"


def _comparison(governing: list[Row], notes: list[str]) -> Section:
    headings = {
        "return_period_yr": "Period",
        "duration_h": "Duration",
        "limited_by": "Limit",
        "tp_s": "Tp",
        "hs_m": "Hs",
        "hs_lower_m": "Lower",
        "hs_upper_m": "Upper",
        "station_hs_m": "Station Hs",
        "station_lower_m": "Lower",
        "station_upper_m": "Upper",
    }
    notes = ["The limits of Hs carry the wind's interval only, not the formula's error.", *notes]
    table = Table.of(governing, list(headings)).filled()
    return Section("The governing sea", table=table, notes=notes, headings=headings)
