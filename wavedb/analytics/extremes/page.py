"""The page of `extremes`."""

from collections.abc import Mapping

from wavedb.analytics.extremes.calculation import Extremes
from wavedb.analytics.extremes.compare import plausible
from wavedb.analytics.extremes.estimates import PARAMETERS, Estimate
from wavedb.analytics.extremes.options import ExtremesOptions
from wavedb.analytics.extremes.samples import Sample
from wavedb.analytics.extremes.settings import Plan
from wavedb.analytics.shared.months import ALL_MONTHS
from wavedb.command.result import Result
from wavedb.tables import Row, Section, Table
from wavedb.wording import some_of

_IN_UNIT = (
    *("level", "lower", "upper", "threshold", "peak", "model", "level_spread", "upper_bound"),
    *("standard_error", "borgman_error", "bootstrap_error"),
)
_COMPARED = (
    *("distribution", "shape", "aic", "delta_aic", "correlation", "mir_ratio"),
    *("anderson_darling", "p_value", "is_rejected", "level"),
)


def present(found: Extremes, asked: ExtremesOptions) -> Result:
    main, (_, first) = _section(found.tables, asked.show, found.record.unit), found.estimates[0]
    lines = [found.record.describe()]
    main.title, main.lines = found.record.selection.title, lines
    if first.sample and not asked.by:
        lines.append(first.sample.description[0].upper() + first.sample.description[1:])
        if asked.show == "compare":
            main.notes = _comparison_notes(list(found.tables["compare"]))
        else:
            lines.append(_fit_line(first.fit_row))
    result = Result(found.tables, asked.show, [main], _warnings(found.estimates))
    if asked.show == "levels":
        _add_notes(result, asked.plan, [one for _, one in found.estimates])
    return result


def saved_as(ids: list[int]) -> Section:
    return Section(lines=[f"Saved in fits and return_levels as fit_id {some_of(ids)}."])


def _warnings(found: list[tuple[Row, Estimate]]) -> list[str]:
    """Each warning once, with the groups that it is about."""
    about: dict[str, list[str]] = {}
    for key, one in found:
        for warning in one.warnings:
            about.setdefault(warning, []).append(key.get("group_name", ""))
    return [
        text if len(groups) == len(found) else f"{some_of(groups, 12)}: {text}"
        for text, groups in about.items()
    ]


def _add_notes(result: Result, plan: Plan, found: list[Estimate]) -> None:
    fitted = [one for one in found if one.sample and one.fit]
    if not fitted or not fitted[0].levels:
        return
    row, notes = fitted[0].levels[0], []
    if plan.groups:
        notes.append(
            f"Each group is {row['distribution']} by {row['method']}, on {plan.rule.sample}."
        )
        notes.append("A group's R-year level is exceeded once in R years within that group alone.")
    if row["interval_method"] != "none":
        notes.append(
            f"Limits are the {100 * row['confidence']:g}% {row['interval_method']} interval."
        )
    if row["tp_s"] is not None and not plan.groups:
        notes[-1:] = [" ".join([*notes[-1:], "The range of Tp holds 90% of such storms."])]
    if plan.questions.borgman:
        notes.append(
            "Borgman's error is a rough rule that is far too small; design on the bootstrap's."
        )
    if not plan.groups and fitted[0].sample:
        notes += _sample_notes(fitted[0].sample)
        if checks := result.tables["checks"]:
            shown = checks.select("check", "p_value", "finding")
            result.page.append(
                Section("Checks", table=shown, headings={"p_value": "p"}, decimals={"p_value": 3})
            )
    result.page[0].notes = notes


def _sample_notes(sample: Sample) -> list[str]:
    rule = sample.rule
    if rule.sample == "monthly" and rule.months == ALL_MONTHS:
        return ["Calm and stormy months are mixed here; --months takes the storm season."]
    if sample.threshold is None or rule.threshold is not None:
        return []
    return [
        f"The threshold of {sample.threshold:g} {sample.record.unit} was chosen for you: "
        "`wavedb thresholds` says how, and --threshold sets another."
    ]


def _section(tables: Mapping[str, Table], show: str, unit: str) -> Section:
    """One table as it is shown on the page."""
    table = tables[show]
    hidden = {"station_id", "unit", "warnings", "variable", "sample"}
    if show == "levels":
        hidden |= {"method", "distribution", "interval_method", "confidence", "standard_error"}
        hidden |= {"observed_years", "events_per_year"}
        hidden |= (
            {"tp_lower_s", "tp_upper_s"} if "group_name" in table.columns else {"n", "threshold"}
        )
    elif show == "compare":
        hidden |= set(table.columns) - {*_COMPARED, "group_name"}
        table = table.where(status="ok") if "status" in table.columns else table
    shown = table.select(*(name for name in table.columns if name not in hidden)).filled()
    return Section(
        table=shown,
        headings={
            "group_name": "Group",
            "p_value": "p",
            "is_rejected": "Rejected",
            "mir_ratio": "MIR",
            "anderson_darling": "Anderson Darling",
        },
        units=dict.fromkeys(_IN_UNIT, unit),
        decimals={
            "p_value": 3,
            "statistic": 3,
            "aic": 1,
            "delta_aic": 1,
            "correlation": 4,
            "threshold": 2,
        },
        verbatim=show == "fit" and len(table) == 1,
    )


def _fit_line(row: Row) -> str:
    parts = [
        f"{name} {row[name]:.3f}" + (f" ± {row[f'{name}_se']:.3f}" if row[f"{name}_se"] else "")
        for name in PARAMETERS
        if row[name] is not None
    ]
    return f"{row['distribution']} by {row['method']}: {', '.join(parts)}"


def _comparison_notes(compared: list[Row]) -> list[str]:
    """How far the level spreads, and which models could not be fitted."""
    fitted = [row for row in compared if row["level"] is not None]
    notes = [
        f"No {row['distribution']}: {row['status']}." for row in compared if row["status"] != "ok"
    ]
    if not fitted:
        return notes
    spread = (
        f"The {fitted[0]['return_period_yr']:g}-year level is {_range(fitted)} over all the models"
    )
    kept = plausible(fitted)
    if kept[0]["is_rejected"]:
        spread += ", every one of which is rejected"
    elif len(kept) < len(fitted):
        spread += f", and {_range(kept)} over those not rejected"
    return [f"{spread}. The p-values allow for the fitting.", *notes]


def _range(rows: list[Row]) -> str:
    levels = sorted(row["level"] for row in rows)
    ends = dict.fromkeys(f"{level:.2f}" for level in (levels[0], levels[-1]))
    return f"{' to '.join(ends)} {rows[0]['unit']}"
