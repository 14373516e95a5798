"""The page and warnings of `windows`."""

from collections.abc import Sequence

from wavedb.analytics.shared.cautions import each_once
from wavedb.analytics.windows.calculation import Windows, told_apart
from wavedb.analytics.windows.options import Job, WindowsOptions
from wavedb.command.result import Result
from wavedb.output.naming import unit_of
from wavedb.tables import Row, Section, Table
from wavedb.wording import MONTHS, counted, hours_text

_COARSEST_H = 6
_MANY_PCT = 20
_WAITS = {
    "period": "Month",
    "coverage_pct": "Coverage",
    "below_limits_pct": "In limits",
    "workability_pct": "Job fits",
    "wait_mean_h": "Mean wait",
    "wait_p10_h": "P10",
    "wait_p50_h": "P50",
    "wait_p90_h": "P90",
    "censored_pct": "Censored",
}
_SPELLS = {
    "period": "Month",
    "n_spells": "Seen",
    "n_spells_cut": "Cut",
    "spells_per_year": "Spells",
    "windows_per_year": "Long enough",
    "spell_mean_h": "Mean",
    "spell_median_h": "Median",
    "spell_max_h": "Longest",
}


def present(found: Windows, asked: WindowsOptions) -> Result:
    title, span = found.records[0].selection.title, found.records[0].describe()
    names = list(dict.fromkeys([*asked.varying, "duration_h"])) if asked.varying else []
    windows = Table.stack([told_apart(table, job, names) for job, table in found.tables.items()])
    result = Result({"windows": windows}, asked.show)
    if names:
        result.tables["matrix"] = _matrix(found, names)
    step = max(record.step_h(0.75) for record in found.records)
    if step > min(max(asked.hours[0] / 2, 1), _COARSEST_H):
        result.warnings.append(
            f"the records are {hours_text(step)} apart, too coarse for a job of "
            f"{asked.hours[0]:g} h: "
            "rough spells between them are missed, so the job seems to fit too often; use a "
            "finer record"
        )
    result.warnings += [text for record in found.records for text in record.level_warnings()]
    if found.spells is not None:
        result.tables = {"spells": found.spells, **result.tables}
        lines = [span, f"Calm spells: {_limits_text(asked)}"]
        result.page = [Section(title, lines, found.spells.without("station_id"))]
        return result
    if uneven := next(filter(None, (record.unevenness() for record in found.records)), None):
        result.warnings.append(f"{uneven}; the row `all` leans to the better observed months")
    if names:
        lines = [span, f"Percent of start times at which the job fits, with {_limits_text(asked)}"]
        decimals = dict.fromkeys([*MONTHS, "all"], 0)
        matrix = result.tables["matrix"].without("station_id")
        result.page.append(Section(title, lines, matrix, decimals=decimals))
    told = {}
    for job, table in found.tables.items():
        (whole,) = table.where(period="all")
        if not asked.compares_limits:
            result.page += _page(title, [span, job_text(job.duration_h, asked)], table, whole)
        told[job_name(job._asdict(), names)] = _cautions(table, whole, job.duration_h, asked)
    if asked.compares_limits:
        result.page[0].notes = ["--format csv gives the waits and spells of each job too."]
    result.warnings += each_once(told, len(told))
    return result


def _matrix(found: Windows, names: list[str]) -> Table:
    return Table.of(
        {"station_id": found.records[0].selection.station_id}
        | {name: getattr(job, name) for name in names}
        | {row["period"]: row["workability_pct"] for row in table}
        for job, table in found.tables.items()
    )


def job_name(job: Row, names: Sequence[str]) -> str:
    return " and ".join(f"{job[name]:g} {unit_of(name)}" for name in names)


def job_text(hours: float, asked: WindowsOptions) -> str:
    return f"A job of {hours:g} h with {_limits_text(asked)}"


def _limits_text(asked: WindowsOptions) -> str:
    parts = []
    for name, field in zip(("Hs", "wind", "Tp"), Job._fields, strict=False):
        if tops := sorted({getattr(job, field) for job in asked.jobs} - {None}):
            parts.append(f"{name} ≤ {' or '.join(f'{top:g}' for top in tops)} {unit_of(field)}")
    if asked.hs_by_tp:
        parts.append("Hs ≤ " + " to ".join(f"{hs:g} m at Tp {tp:g} s" for tp, hs in asked.hs_by_tp))
    rule = ", ".join([*parts, *map(str, asked.limits)])
    return rule + (f"; gaps up to {asked.max_gap:g} h bridged" if asked.max_gap else "")


def _page(title: str, lines: list[str], table: Table, whole: Row) -> list[Section]:
    wait_notes = [
        f"{counted(whole['n'], 'start time')}; {whole['unknown_starts_pct']:.1f}% have an outage "
        "during the job and are left out.",
        "A wait that runs into an outage is censored. A percentile is missing where the record "
        "cannot tell it.",
    ]
    spell_notes = ["Cut spells border an outage. Mean and median allow for that."]
    if months := _periods(table, "spell_mean_is_lower_bound"):
        spell_notes.append(f"The mean is only a lower bound for {months}.")
    return [
        Section(
            title,
            lines,
            table.select(*_WAITS),
            wait_notes,
            _WAITS,
            decimals={name: 1 for name in _WAITS if name.endswith("_h")},
        ),
        Section(
            "Calm spells, by the month in which they begin",
            table=table.select(*_SPELLS),
            notes=spell_notes,
            headings=_SPELLS,
            units={"spells_per_year": "a year", "windows_per_year": "a year"},
            decimals={name: 1 for name in _SPELLS if name.endswith(("_h", "_year"))},
        ),
    ]


def _periods(table: Table, flag: str) -> str:
    return ", ".join(row["period"] for row in table if row[flag])


def _cautions(table: Table, whole: Row, duration: float, asked: WindowsOptions) -> list[str]:
    remedy = "if the gaps are short, bridge them with --max-gap HOURS"
    if whole["workability_pct"] is None:
        return [f"the record never runs for {duration:g} h without an outage; {remedy}"]
    cautions = []
    if whole["workability_pct"] == 0:
        cautions.append("the job never fits in this record; raise a limit or shorten the job")
    elif max(whole["unknown_starts_pct"], whole["censored_pct"]) > _MANY_PCT:
        cautions.append(
            f"outages hide {whole['unknown_starts_pct']:.0f}% of the starts and cut short "
            f"{whole['censored_pct']:.0f}% of the other waits; {remedy}"
        )
    if not asked.compares_limits and (months := _periods(table, "wait_mean_is_lower_bound")):
        cautions.append(
            f"the mean wait is only a lower bound for {months}: the longest wait ran into an "
            "outage or the end of the record"
        )
    return cautions
