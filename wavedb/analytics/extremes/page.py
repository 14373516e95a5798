"""The page of `extremes`."""

from collections.abc import Mapping
from dataclasses import replace

from wavedb.analytics.extremes.calculation import Extremes
from wavedb.analytics.extremes.compare import plausible
from wavedb.analytics.extremes.estimates import Estimate
from wavedb.analytics.extremes.options import ExtremesOptions
from wavedb.analytics.extremes.samples import Sample, limits_text
from wavedb.analytics.extremes.settings import Plan
from wavedb.analytics.extremes.wording import fit_text, sample_text
from wavedb.analytics.shared.cautions import each_once
from wavedb.analytics.shared.feet import in_feet
from wavedb.analytics.shared.months import ALL_MONTHS
from wavedb.command.result import Result
from wavedb.tables import Row, Section, Table
from wavedb.wording import some_of

_IN_UNIT = (
    *("level", "lower", "upper", "threshold", "peak", "model", "level_spread", "upper_bound"),
    *("standard_error", "borgman_error", "bootstrap_error", "overall_level", "default_level"),
)
_PARAMETERS_IN_UNIT = ("location", "scale", "location_se", "scale_se")
_COMPARED = (
    *("distribution", "method", "shape", "aic", "delta_aic", "correlation", "mir_ratio"),
    *("anderson_darling", "p_value", "is_rejected", "level"),
)


def present(found: Extremes, asked: ExtremesOptions) -> Result:
    unit = "ft" if asked.unit == "ft" else found.record.unit
    found = replace(found, tables={name: _in(unit, table) for name, table in found.tables.items()})
    main, (_, first) = _section(found.tables, asked.show, unit), found.estimates[0]
    lines, fitted = [found.record.describe()], found.whole or (None if asked.by else first)
    main.title, main.lines = found.record.selection.title, lines
    if fitted and fitted.sample:
        text = sample_text(fitted.sample)
        lines.append(text[0].upper() + text[1:])
        if asked.show != "compare":
            lines.append(fit_text(fitted.fit_row))
    if asked.show == "compare" and not asked.by:
        main.notes = _comparison_notes(list(found.tables["compare"]))
    result = Result(found.tables, asked.show, [main], _warnings(found.estimates))
    if asked.show == "levels":
        _add_notes(result, asked.plan, found, unit)
    return result


def _in(unit: str, table: Table) -> Table:
    return in_feet(table, (*_IN_UNIT, *_PARAMETERS_IN_UNIT)) if unit == "ft" else table


def saved_as(ids: list[int]) -> Section:
    return Section(lines=[f"Saved in fits and return_levels as fit_id {some_of(ids)}."])


def _warnings(found: list[tuple[Row, Estimate]]) -> list[str]:
    told = {key.get("group_name", ""): one.warnings for key, one in found}
    return each_once(told, sum(one.curve is not None for _, one in found))


def _add_notes(result: Result, plan: Plan, found: Extremes, unit: str) -> None:
    fitted = next((one for _, one in found.estimates if one.curve and one.levels), None)
    if fitted is None:
        if len(reasons := set(result.table.column("reason"))) == 1:
            result.page[0].table, (reason,) = None, reasons
            result.page[0].notes = [f"No level: {reason}."]
        return
    row, notes, overall = fitted.levels[0], [], found.whole or fitted
    if row["method"] == "bayes":
        notes.append(
            "The fit uses prior knowledge of the tail's shape, which a record alone fixes poorly. "
            "Levels are posterior medians."
        )
    if row["variable"] == "water_level_m":
        notes.append("Levels are above the provider's datum, with the tide and without any trend.")
    if found.whole:
        notes += _part_notes(plan, row)
    elif plan.groups:
        notes.append(
            f"Each group is {row['distribution']} by {row['method']}, on "
            f"{plan.rule.sample}, fitted "
            "apart, so one may exceed the whole. Its R-year level is exceeded once in R years "
            "within that group alone."
        )
    limits = f"Limits are the {100 * row['confidence']:g}% {row['interval_method']} interval. "
    limits *= row["interval_method"] != "none"
    limits += "The range of Tp holds 90% of such storms." * (
        row["tp_s"] is not None and not plan.groups
    )
    notes += [limits.strip()] if limits else []
    if plan.questions.borgman:
        notes.append(
            "Borgman's error is a rough rule that is far too small; design on the bootstrap's."
        )
    if found.whole and plan.groups:
        result.page.append(_overall(found.whole, fitted, unit))
    if overall.sample and (found.whole or not plan.groups):
        notes += _sample_notes(overall.sample)
        if checks := Table.of(overall.findings.checks):
            shown = checks.select("check", "p_value", "finding")
            result.page.append(
                Section("Checks", table=shown, headings={"p_value": "p"}, decimals={"p_value": 3})
            )
    result.page[0].notes = notes


def _part_notes(plan: Plan, row: Row) -> list[str]:
    rule = next(iter(plan.rules.values()))
    subject = "Each group" if plan.groups else f"The sea{limits_text(rule)}"
    note = f"{subject} has its share of that one model of all the storms."
    if rule.sector:
        when = "at any time in a storm" if rule.direction_of == "records" else "at a storm's peak"
        note += (
            f" A direction's level is for {plan.rule.variable} from there {when}, and its share "
            f"is from the {row['observed_years']:.1f} years with directions."
        )
    criteria = {
        "unadjusted": [],
        "norsok": [
            "Each of the m groups is at m/2 times the period, but at most the overall level."
        ],
        "equal-risk": [
            "Each of the m groups is at m times the period, so it may exceed the overall level."
        ],
    }
    return [note, *criteria[plan.criteria]]


def _overall(whole: Estimate, group: Estimate, unit: str) -> Section:
    rows = {
        own["return_period_yr"]: own
        | {"composite_return_period_yr": part["composite_return_period_yr"]}
        for own, part in zip(whole.levels, group.levels, strict=True)
    }
    columns = (
        "return_period_yr",
        "level",
        "lower",
        "upper",
        "reliability",
        "composite_return_period_yr",
    )
    note = (
        "The composite return period is the time between storms that pass any group's level: a "
        "structure built to those levels has that one."
    )
    return Section(
        "All together",
        (),
        _in(unit, Table.of(rows.values(), columns)),
        [note],
        units=dict.fromkeys(_IN_UNIT, unit),
    )


def _sample_notes(sample: Sample) -> list[str]:
    rule = sample.rule
    if rule.sample == "monthly" and rule.months == ALL_MONTHS:
        return ["Calm and stormy months are mixed here; --months takes the storm season."]
    notes = []
    if cut := sum(sample.evidence.censored or ()):
        notes.append(
            f"Peaks next to an outage count as lower bounds: {cut} of {len(sample.events)}."
        )
    if sample.evidence.weights and (uneven := sample.record.unevenness()):
        notes.append(f"{uneven[0].upper()}{uneven[1:]}. The storms are weighted to correct that.")
    if sample.threshold is not None and rule.threshold is None:
        notes.append(
            f"The threshold of {sample.threshold:g} {sample.record.unit} was chosen for you: "
            "`wavedb thresholds` says how, and --threshold sets another."
        )
    return notes


def _section(tables: Mapping[str, Table], show: str, unit: str) -> Section:
    """One table as it is shown on the page."""
    table = tables[show]
    hidden = {"station_id", "unit", "warnings", "variable", "sample"}
    if show == "levels":
        hidden |= {"method", "distribution", "interval_method", "confidence", "standard_error"}
        hidden |= {"observed_years", "events_per_year", "sea_state_h", "composite_return_period_yr"}
        hidden |= {"overall_level", "threshold"} if "group_name" in table.columns else set()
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
            "group_return_period_yr": "Own period",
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


def _comparison_notes(compared: list[Row]) -> list[str]:
    """How far the level spreads, and which models could not be fitted."""
    rivals = [row for row in compared if row["is_rejected"] is not None]
    fitted = [row for row in rivals if row["level"] is not None]
    notes = ["Design on the default, in the first row."] * (len(rivals) < len(compared))
    notes += [
        f"No {row['distribution']}: {row['status']}." for row in compared if row["status"] != "ok"
    ]
    if not fitted:
        return notes
    spread = (
        f"The {fitted[0]['return_period_yr']:g}-year level is {_range(fitted)} over the "
        "ranked models"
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
