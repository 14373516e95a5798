"""The page and warnings of `windows`."""

from wavedb.analytics.windows.calculation import Windows
from wavedb.analytics.windows.options import WindowsOptions
from wavedb.command.result import Result
from wavedb.tables import Row, Section, Table
from wavedb.wording import counted, hours_text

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
    windows, is_one = found.tables[asked.hours[0]], len(asked.hours) == 1
    if not is_one:
        windows = Table.of(
            row | {"duration_h": h} for h, table in found.tables.items() for row in table
        )
    result = Result({"windows": windows}, asked.show)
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
    for hours, table in found.tables.items():
        (whole,) = table.where(period="all")
        result.page += _page(title, [span, job_text(hours, asked)], table, whole)
        about = "" if is_one else f"{hours:g} h: "
        result.warnings += [about + text for text in _cautions(table, whole, hours)]
    return result


def job_text(hours: float, asked: WindowsOptions) -> str:
    return f"A job of {hours:g} h with {_limits_text(asked)}"


def _limits_text(asked: WindowsOptions) -> str:
    limits = (("Hs", asked.max_hs, "m"), ("wind", asked.max_wind, "m/s"), ("Tp", asked.max_tp, "s"))
    rule = ", ".join(f"{name} ≤ {top:g} {unit}" for name, top, unit in limits if top is not None)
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


def _cautions(table: Table, whole: Row, duration: float) -> list[str]:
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
    if months := _periods(table, "wait_mean_is_lower_bound"):
        cautions.append(
            f"the mean wait is only a lower bound for {months}: the longest wait ran into an "
            "outage or the end of the record"
        )
    return cautions
