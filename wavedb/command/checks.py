"""Keeps a run's warnings few. The table `checks` has them all."""

from itertools import zip_longest

from wavedb.command.result import Result
from wavedb.tables import Section, Table

MOST_WARNINGS = 3


def list_checks(result: Result, is_shown: bool) -> None:
    """A study gives its warnings most important first."""
    parts = result.parts or [result]
    tests = result.tables.get("checks", Table(["station_id", "check", "finding"], []))
    found = list(tests) + [
        {
            "station_id": part.selection and part.selection.station_id,
            "check": "warning",
            "finding": text,
        }
        for part in parts
        for text in part.warnings
    ]
    result.tables["checks"] = table = Table.of(found, tests.columns)
    if result.parts:
        # Each station's first, then each one's second.
        told = iter(result.warnings)
        own = [[next(told) for _ in part.warnings] for part in parts]
        result.warnings = [text for texts in zip_longest(*own) for text in texts if text]
    if (more := len(result.warnings) - MOST_WARNINGS) > 0:
        result.warnings = result.warnings[:MOST_WARNINGS]
        result.warnings[-1] += f" ({more} more in --show checks)"
    if is_shown:
        shown = table.filled() if result.parts else table.without("station_id").filled()
        section = Section(result.subject, table=shown, headings={"p_value": "p"})
        section.decimals = {"statistic": 3, "p_value": 3}
        result.show, result.page = "checks", [section]
