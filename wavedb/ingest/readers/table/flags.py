"""A table's columns of quality flags, applied to its values."""

import re

import numpy as np

from wavedb.ingest.layout import Floats, Mask, Reading, ReadOptions, option_name
from wavedb.ingest.readers.common import flags
from wavedb.ingest.readers.table import numbers
from wavedb.ingest.readers.table.plan import Column, Plan
from wavedb.ingest.readers.table.text_columns import Cells, distinct
from wavedb.variables import BY_COLUMN
from wavedb.wording import some_of

Marks = dict[str, Mask]

_ABOUT_FLAGS = re.compile(r"flag|quality|\bq[ac]\b", re.IGNORECASE)
_COMPONENTS = {"eastward", "northward"}


def read_flags(
    cells: Cells, plan: Plan, values: dict[str, Floats], options: ReadOptions, reading: Reading
) -> tuple[Marks, Marks]:
    """The failed and the suspect rows of each variable."""
    marked: dict[str, Marks] = {flags.BAD: {}, flags.SUSPECT: {}}
    if options.flags and not plan.flags:
        reading.warnings.append("--flags is not used: name the column with --column flag=NAME")
    for column, roles in plan.flags:
        # A total that is made of parts, or a speed of components, is judged with them.
        worked_out = [
            role for role in values.keys() - plan.roles.keys() if _is_made_of(role, roles)
        ]
        judged = [role for role in (*roles, *worked_out) if role in values and role in BY_COLUMN]
        if not judged:
            continue
        texts, places = distinct(cells.columns[column.place])
        in_use = cells.kept & ~np.isnan([values[role] for role in judged]).all(axis=0)
        rows: dict[str, Mask] = {}
        for place in np.unique(places[in_use]).tolist()[:200]:
            if not numbers.is_missing(texts[place]) or texts[place].lower() in ("m", "missing"):
                code = flags.plain_code(texts[place])
                rows[code] = (places == place) | rows.get(code, False)
        counts = {code: int((own & in_use).sum()) for code, own in rows.items()}
        counts[""] = int(in_use.sum()) - sum(counts.values())
        legend = _legend(column, plan)
        known = plan.provider.flags or ({} if legend else flags.likely_scheme(column.name, counts))
        meanings = {code: legend.get(code, "") for code in rows}
        verdicts = flags.judge(column.name, meanings, known, options, reading)
        for own, verdict in zip(rows.values(), verdicts, strict=True):
            for role in filter(verdict.judges, judged if verdict.severity in marked else ()):
                masks = marked[verdict.severity]
                masks[role] = (own & ~np.isnan(values[role])) | masks.get(role, False)
        told = [
            f"{code[:20]} {_short(verdict)}" for code, verdict in zip(rows, verdicts, strict=True)
        ]
        scope = "the row" if len(judged) > 3 else ", ".join(map(option_name, judged))
        reading.use("flag", column.name, f"of {scope}: {some_of(told, 12) or 'empty'}")
    return marked[flags.BAD], marked[flags.SUSPECT]


def _is_made_of(role: str, parts: list[str]) -> bool:
    if BY_COLUMN.get(role) and BY_COLUMN[role].is_wave:
        return bool({"sea_hs_m", "swell_hs_m"} & set(parts))
    return role.startswith("wind_") and bool(_COMPONENTS & set(parts))


def _short(verdict: flags.Verdict) -> str:
    return f"{verdict.severity} (the waves)" if len(verdict.only) > 3 else str(verdict)


def _legend(column: Column, plan: Plan) -> dict[str, str]:
    """From the heading, a line that names it, or the title from where it speaks of flags."""
    start = next((at for at, line in enumerate(plan.title) if _ABOUT_FLAGS.search(line)), None)
    own = [line for line in plan.title if re.search(rf"\b{re.escape(column.name)}\b", line)]
    places = ([column.name, column.unit_cell], own, [] if start is None else plan.title[start:])
    return next(filter(None, map(flags.legend_in, places)), {})
