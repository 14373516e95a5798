"""Providers' quality flags. The schemes agree on 3 and 4, and on little else."""

import numpy as np

from wavedb.ingest.layout import Mask, Reading
from wavedb.ingest.readers.table import providers
from wavedb.ingest.readers.table.plan import Plan
from wavedb.ingest.readers.table.text_columns import Cells, distinct
from wavedb.variables import BY_COLUMN


def _scheme(**verdicts: str) -> dict[str, str]:
    return {flag: verdict for verdict, flags in verdicts.items() for flag in flags.split(",")}


# 0 is unchecked or good, and 2 is not evaluated (QARTOD) or probably good (Copernicus).
_USUAL = _scheme(
    kept=",nan,0,1,2,5,7,good,g,ok,pass,passed,valid,probably good,not evaluated,unchecked",
    suspect="3,8,suspect,questionable,doubtful,probably bad,interpolated,estimated",
    failed="4,9,bad,b,fail,failed,invalid,erroneous,error,rejected,missing",
)
_MEDS = _scheme(kept=",0,1,5,6,8,9", suspect="3,7", failed="4")


def read_flags(
    cells: Cells, plan: Plan, variables: list[str], reading: Reading
) -> tuple[dict[str, Mask], dict[str, Mask]]:
    """The failed and the suspect rows of each variable. An unknown flag counts as suspect."""
    scheme = _MEDS if plan.provider is providers.MEDS else _USUAL
    marked: dict[str, dict[str, Mask]] = {"failed": {}, "suspect": {}}
    for role, column in plan.flags.items():
        flags, places = distinct(cells.columns[column.place])
        flags = [flag.lower().replace("_", " ").removesuffix(".0") for flag in flags]
        verdicts = np.array([scheme.get(flag, "suspect") for flag in flags])[places]
        seen = sorted({flags[place] for place in np.unique(places[cells.kept])} - {"", "nan"})
        waves_only = scheme is _MEDS or column.key.startswith("wave")
        judged = [
            v
            for v in variables
            if v == role or not (role or (waves_only and not BY_COLUMN[v].is_wave))
        ]
        for verdict, masks in marked.items():
            if (rows := verdicts == verdict).any():
                masks.update({name: rows | masks.get(name, False) for name in judged})
        meanings = ", ".join(f"{flag[:20]} {scheme.get(flag, 'suspect')}" for flag in seen[:12])
        scope = role or ("the waves" if waves_only else "the row")
        reading.notes.append(f"{column.name} -> quality flag of {scope}: {meanings or 'empty'}")
        if set(seen) - scheme.keys() or (seen == ["0", "1"] and scheme is _USUAL):
            reading.warnings.append(
                f"the flags in {column.name!r} follow no certain scheme, and were read as "
                f"{meanings}; if any of them marks bad data, remove those rows"
            )
    return marked["failed"], marked["suspect"]
