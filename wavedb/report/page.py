"""The report as HTML. The template escapes every value."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import UTC, datetime

from jinja2 import Environment, PackageLoader, StrictUndefined

import wavedb
from wavedb.command.selection import Selection
from wavedb.output.rounding import format_columns
from wavedb.output.text import printable
from wavedb.report.findings import findings, highest_storms
from wavedb.report.plan import STORMS
from wavedb.report.provenance import provenance
from wavedb.report.studies import Outcome
from wavedb.store import Store
from wavedb.tables import Section

_MOST_STORMS = 20


def render(
    store: Store, selection: Selection, outcomes: Mapping[str, Outcome], command: str
) -> str:
    environment = Environment(
        loader=PackageLoader("wavedb.report", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(columns=format_columns, printable=printable, sentence=_sentence)
    return environment.get_template("report.html").render(
        selection=selection,
        findings=findings(store, selection, outcomes),
        done=[
            (one, _sections(one, selection)) for one in outcomes.values() if one.result is not None
        ],
        not_done=[one for one in outcomes.values() if one.result is None],
        provenance=provenance(store, selection),
        command=command,
        version=wavedb.__version__,
        today=datetime.now(UTC).date(),
    )


def _sections(outcome: Outcome, selection: Selection) -> list[Section]:
    """The study's own page, without the station's name and with only the highest storms."""
    sections = []
    for section in outcome.result.page if outcome.result is not None else ():
        shown = replace(section, title="") if section.title == selection.title else replace(section)
        if outcome.study.key == STORMS and shown.table and len(shown.table) > _MOST_STORMS:
            shown.table = highest_storms(shown.table, _MOST_STORMS)
            shown.notes = [f"The table has the {_MOST_STORMS} highest.", *shown.notes]
        sections.append(shown)
    return sections


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + ("" if text.endswith(".") else ".")
