"""The tables, page and cautions of the `distribution` command."""

from collections.abc import Callable, Sequence

from wavedb.analytics.distribution.climate import Climate
from wavedb.analytics.distribution.options import DistributionOptions
from wavedb.analytics.shared.cautions import flag_warnings
from wavedb.analytics.shared.covered_months import CoveredMonths
from wavedb.analytics.shared.quantities import BREAKING_RATIO
from wavedb.command.result import Result
from wavedb.store import Store
from wavedb.tables import Row, Section, Table

_KINDS = {
    "observed": "Observed",
    "model": "Model",
    "exponential2": "Exponential 2",
    "exponential1": "Exponential 1",
}
_HEADINGS = {
    **{f"{kind}_{what}": name for kind, name in _KINDS.items() for what in ("height", "h")},
    "depth_over_height": "Depth/height",
    "h_min": "h_min",
}


def of_mean(climate: Climate, asked: DistributionOptions) -> Result:
    head = Section(
        "Distribution of significant height, from a mean", [f"Parameters: {climate.source}."]
    )
    result = _present([climate], asked, None, head)
    if None in (asked.h_min, asked.scale, asked.shape):
        result.warnings.append(
            "the default parameters are those of a pier gauge at Nags Head, North Carolina, and "
            "can be far too low elsewhere; give --h-min, --scale and --shape from a nearby record"
        )
    return result


def of_record(
    store: Store, covered: CoveredMonths, climates: list[Climate], asked: DistributionOptions
) -> Result:
    selection, lines = covered.record.selection, covered.describe()
    if asked.given:
        lines.append(f"Parameters: {climates[0].source}.")
    if not climates[0].depth:
        lines.append("The depth is unknown, so breaking is not checked; give --depth.")
    result = _present(climates, asked, selection.station_id, Section(selection.title, lines))
    if asked.grain == "all" and (uneven := covered.record.unevenness()):
        result.warnings.append(f"{uneven}; compare --by season")
    if asked.grain == "season" and (never := covered.never()):
        result.warnings.append(f"{', '.join(never)} never observed: their seasons are incomplete")
    tabulated = [height for height in result.tables["heights"].column("observed_height") if height]
    lowest = min(tabulated) * asked.metres if tabulated else covered.record.highest["peak"]
    result.warnings += flag_warnings(store, selection, lowest)
    return result


def _present(
    climates: Sequence[Climate], asked: DistributionOptions, station_id: str | None, head: Section
) -> Result:
    def table(rows_of: Callable[[Climate], list[Row]]) -> Table:
        return Table.of(
            {
                "station_id": station_id,
                "period": climate.period,
                **row,
                "unit": asked.unit,
                "n": climate.heights.n if climate.heights else 0,
                "coverage_pct": climate.coverage_pct,
                "reason": climate.reason,
            }
            for climate in climates
            for row in rows_of(climate)
        )

    tables = {
        "heights": table(lambda climate: climate.height_rows(asked.durations)),
        "parameters": table(lambda climate: [climate.parameter_row()]),
        "exceedance": table(Climate.curve_rows),
    }
    if asked.heights:
        tables["hours"] = table(lambda climate: [climate.hours_row(h) for h in asked.heights])
    page = [head, *_sections(tables, asked)]
    return Result(tables, asked.table, page, _warnings(climates, tables, asked.unit))


def _sections(tables: dict[str, Table], asked: DistributionOptions) -> list[Section]:
    heights = [f"{kind}_height" for kind in _KINDS]
    lengths = [*heights, "height", "mean", "std"]

    def section(title: str, name: str, *columns: str) -> Section:
        return Section(
            title,
            table=tables[name].select("period", *columns).filled(),
            headings=_HEADINGS,
            units=dict.fromkeys(lengths, asked.unit),
            decimals=dict.fromkeys([*lengths, "depth_over_height"], 2)
            | dict.fromkeys(("h_min", "scale", "shape"), 3),
        )

    fitted = ["n", "coverage_pct"] if any(tables["parameters"].column("n")) else []
    parameters = [*fitted, "mean", "std", "h_min", "scale", "shape", "reason"]
    sections = [section("Parameters", "parameters", *parameters)]
    name = "exceedance" if asked.table == "exceedance" else "heights"
    title = "Height equalled or exceeded for so many hours of the period"
    sections.append(section(title, name, "hours", *heights, "depth_over_height"))
    if "hours" in tables:
        hours = [f"{kind}_h" for kind in _KINDS]
        title = "Hours of the period at or above a height"
        sections.append(section(title, "hours", "height", *hours))
    is_mixed = any(tables["parameters"].column("months_mixed"))
    over = ", averaged over the means of all the observed months" if is_mixed else ""
    sections[-1].notes = [
        f"Model: P(Hs >= h) = exp(-((h/mean - h_min)/scale)^shape){over}. Exponential 2 uses the "
        "mean and the standard deviation, Exponential 1 the mean alone. These are not return "
        "levels: for a design wave use `wavedb extremes`."
    ]
    return sections


def _warnings(climates: Sequence[Climate], tables: dict[str, Table], unit: str) -> list[str]:
    warnings = []
    short = {c.period: pct for c in climates if (pct := c.shortfall_pct() or 0) >= 0.5}
    if short:
        where = ", ".join(f"{pct:.0f}% ({period})" for period, pct in short.items())
        warnings.append(
            f"the model is below the data in the top 1 percent of the time, by up to {where}; "
            "prefer the observed heights there"
        )
    if beyond := [r for r in tables["heights"] if r["n"] and r["observed_height"] is None]:
        warnings.append(
            f"the record is too short or too coarse to show {max(r['hours'] for r in beyond):g} h "
            "a period; without an observed height, the model's is an extrapolation"
        )
    asked = [row for name in ("heights", "hours") for row in tables.get(name, ())]
    depth = climates[0].depth
    if depth and any(row["depth_limited"] for row in asked):
        warnings.append(
            f"waves of {BREAKING_RATIO * depth:.2f} {unit} and more break in {depth:g} {unit} of "
            "water, which the models ignore; their values from there up are too high"
        )
    return warnings
