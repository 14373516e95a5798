"""What a reader needs first: design levels, the worst storms, coverage and cautions."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from wavedb.analytics.shared.record import Record, read_record
from wavedb.analytics.shared.reliability import NONE
from wavedb.command.result import Result
from wavedb.command.selection import Selection
from wavedb.errors import NotEnoughData
from wavedb.report.plan import COMPARISON, DESIGN, STORMS, WIND
from wavedb.report.studies import Outcome
from wavedb.store import Store
from wavedb.tables import Section, Table
from wavedb.wording import minute

_WORST = 5
# No level is put in large type whose return period is over this many times the record.
_REACH = 5
_PEAK = ("peak_utc", "peak_hs_m", "peak_tp_s", "peak_dir_deg", "touches_gap")


@dataclass(frozen=True)
class Headline:
    label: str
    value: str
    detail: str


@dataclass(frozen=True)
class Findings:
    """`cautions` are the warnings of the study that gives the design values."""

    headlines: list[Headline]
    design: list[Section]
    cautions: list[str]
    background: list[Section]


def findings(store: Store, selection: Selection, outcomes: Mapping[str, Outcome]) -> Findings:
    records = []
    for variable in ("waves", "wind"):
        with suppress(NotEnoughData):
            records.append(read_record(store, selection, variable))
    headlines = _record_headlines(records[0]) if records else []
    design, cautions = [], []
    if (levels := outcomes[DESIGN].result) is not None:
        headlines.insert(0, _design_headline(levels))
        compared = outcomes[COMPARISON].result
        spread = compared.page[0].notes[:1] if compared else []
        notes = [*levels.page[0].notes, *spread]
        design.append(replace(levels.page[0], title="Design wave heights", notes=notes))
        cautions = levels.warnings
    else:
        design.append(Section("Design wave heights", [f"None: {outcomes[DESIGN].reason}."]))
        if winds := outcomes[WIND].result:
            design.append(replace(winds.page[0], title="Design wind speeds"))
            cautions = winds.warnings
    background = []
    if storms := outcomes[STORMS].result:
        worst = highest_storms(storms.table, _WORST).select(*_PEAK).filled()
        is_cut = any(row.get("touches_gap") for row in worst)
        notes = ["A storm that touches a gap may have peaked unseen."] if is_cut else []
        background.append(Section("The worst storms", table=worst, notes=notes))
    if records:
        background.append(Section("Coverage", [_coverage(record) for record in records]))
    return Findings(headlines, design, cautions, background)


def highest_storms(storms: Table, most: int) -> Table:
    peak = storms.columns.index("peak_hs_m")
    return replace(storms, rows=sorted(storms.rows, key=lambda row: -row[peak])[:most])


def _design_headline(levels: Result) -> Headline:
    rows = [
        row
        for row in levels
        if row["reliability"] != NONE and row["return_period_yr"] <= _REACH * row["observed_years"]
    ]
    if not rows:
        return Headline("Design Hs", "Uncertain", "the record is short for the periods below")
    row = max(rows, key=lambda row: row["return_period_yr"])
    lower, upper = (
        "unknown" if row[end] is None else f"{row[end]:.2f} m" for end in ("lower", "upper")
    )
    return Headline(
        f"{row['return_period_yr']:,g}-year Hs",
        f"{row['level']:.2f} m",
        f"{100 * row['confidence']:g}% interval {lower} to {upper}",
    )


def _record_headlines(record: Record) -> list[Headline]:
    highest, years = record.highest, record.observed_years
    is_waves = record.variable == "waves"
    return [
        Headline(
            "Highest Hs on record" if is_waves else "Highest wind on record",
            f"{highest['peak']:.{2 if is_waves else 1}f} {record.unit}",
            f"{minute(highest['peak_utc'])} UTC" if highest["peak_utc"] else "undated",
        ),
        Headline(
            "Observed time",
            f"{years:.1f} years" if years >= 1 else f"{years * 365.25:.1f} days",
            "storm peaks only"
            if record.selection.list_years
            else f"{record.coverage_pct:.1f}% of the time from first to last",
        ),
    ]


def _coverage(record: Record) -> str:
    uneven = record.unevenness()
    return f"{record.variable.capitalize()}. {record.describe()}{f'; {uneven}' if uneven else ''}."
