"""Finds what each column of flags, or of units, is about."""

import re

from wavedb.ingest.layout import Reading, ReadOptions
from wavedb.ingest.readers.common import units
from wavedb.ingest.readers.common.flags import subject_columns
from wavedb.ingest.readers.table import headings
from wavedb.ingest.readers.table.headings import KINDS
from wavedb.ingest.readers.table.plan import Column, Plan
from wavedb.variables import BY_COLUMN


def attach(plan: Plan, options: ReadOptions, reading: Reading) -> None:
    """Fill the plan's `flags` and `units`."""
    measured = [role for role in plan.roles if role in KINDS]
    named = [column for column, _ in plan.flags]
    plan.flags = [(column, measured) for column in named]
    for column in plan.columns:
        if column.heading.role == "flag" and column not in named and _holds_codes(column):
            if (roles := _owners(plan, column, measured)) is None:
                column.is_explained = True
                reading.warnings.append(
                    f"{column.name!r} may be a flag, and is not applied; if it judges the rows, "
                    f"give --column 'flag={column.name}'"
                )
            elif roles:
                plan.flags.append((column, roles))
        elif column.heading.role == "unit":
            for role in _owners(plan, column, measured) or ():
                is_own = column.heading.subject or "parameter" in plan.roles
                if is_own or any(units.knows(cell, KINDS[role]) for cell in set(column.sample)):
                    plan.units[role] = column
            if "hs_m" not in options.units:
                _warn_if_of_another(plan, column, reading)


def _warn_if_of_another(plan: Plan, column: Column, reading: Reading) -> None:
    """A bare `units` after the depth may be of the depth alone."""
    before = plan.columns[column.place - 1]
    is_of_length = bool(re.search("depth|level|(sensor|anemometer)height|elev", before.key))
    is_metres = set(column.sample) <= {"m", ""}
    if (
        plan.units.get("hs_m") is column
        and is_of_length
        and "parameter" not in plan.roles
        and not (column.heading.subject or is_metres)
    ):
        reading.warnings.append(
            f"{column.name!r} is taken as the unit of the wave heights too; if it is only of "
            f"{before.name!r}, give --unit hs=m"
        )


def _holds_codes(column: Column) -> bool:
    """`Hs_QC` can as well be the heights after quality control."""
    return not any(re.fullmatch(r"-?\d*[.,]\d*[1-9]\d*", cell) for cell in set(column.sample))


def _owners(plan: Plan, column: Column, measured: list[str]) -> list[str] | None:
    """The roles that the column is about, which may be none; None if that is not clear."""
    subject, kind = column.heading.subject, column.heading.role
    others = [other for other in plan.columns if other.heading.role not in ("flag", "unit")]
    alike = [c for c in plan.columns if c.heading.role == kind and c.key == column.key]
    if not subject and len(alike) > 1:  # each follows its own column
        subjects = [other for other in others if other.place < column.place][-1:]
    else:
        subjects = [other for other in others if subject and other.key == subject]
    if any(one in plan.time.values() for one in subjects):
        return measured
    if subjects and subjects[0].heading.role != "value":
        return [role for role in measured if plan.roles[role] in subjects]
    if (columns := subject_columns(subject)) is not None:
        return [
            role for role in measured if role in columns or (role not in BY_COLUMN and not subject)
        ]
    if role := headings.understand(subject).role:
        return [role] if role in measured else measured if role == "value" else []
    return None
