"""The page of `thresholds`."""

from wavedb.analytics.shared.record import ListRecord, Record
from wavedb.command.result import Result
from wavedb.tables import Row, Section, Table

_SHOWN = (
    *("threshold", "n", "events_per_year", "mean_excess", "modified_scale"),
    *("shape", "shape_lower", "shape_upper", "p_value", "level", "lower", "upper"),
)
_IN_UNIT = ("threshold", "mean_excess", "modified_scale", "level", "lower", "upper")


def present(record: Record, chosen: float, table: Table) -> Result:
    parts = table.split("return_period_yr").items()
    result = Result.of("thresholds", table, *(_section(record, chosen, *part) for part in parts))
    result.warnings += record.level_warnings()
    return result


def _section(record: Record, chosen: float, years: float, table: Table) -> Section:
    return Section(
        record.selection.title,
        [record.describe(), f"Generalised Pareto on storm peaks, with the {years:g}-year level"],
        table.select(*_SHOWN).filled(),
        _explanation(list(table), chosen, record.unit, isinstance(record, ListRecord)),
        headings={"p_value": "Fit p"},
        units=dict.fromkeys(_IN_UNIT, record.unit),
        decimals={"events_per_year": 1, "p_value": 2, "threshold": 2}
        | dict.fromkeys(("shape", "shape_lower", "shape_upper"), 2),
    )


def _explanation(rows: list[Row], chosen: float, unit: str, is_list: bool) -> list[str]:
    if is_list:
        notes = [f"With no threshold, `extremes` uses every listed peak, from {chosen:g} {unit}."]
    else:
        notes = [
            f"The automatic choice is {chosen:g} {unit}: the level that about four storms a year "
            "reach, or up to twelve a year in a short record. That is high enough for the tail "
            "to govern and leaves enough peaks to fit. It lies between two round values, so that "
            "no peak ties with it."
        ]
    notes += [f"At {row['threshold']:g} {unit}: {row['reason']}." for row in rows if row["reason"]]
    levels = [row["level"] for row in rows if row["threshold"] >= chosen and row.get("level")]
    if len(levels) > 1:
        notes.append(
            f"From there up, the level runs from {min(levels):.2f} to {max(levels):.2f} {unit}."
        )
    return [
        *notes,
        "Above a sound threshold the mean excess is a straight line, and the shape, the modified "
        "scale and the level stay within their limits.",
        "These fits by mle are for judging the threshold; design on `wavedb extremes`.",
    ]
