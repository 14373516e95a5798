"""Totals and means under a storm list, which would otherwise pass for storms."""

import re

import numpy as np

from wavedb.ingest.layout import Floats, Reading, Times
from wavedb.ingest.readers.table import headings
from wavedb.ingest.readers.table.text_columns import Cells

_LABEL = re.compile(
    r"total|sum|summe|somme|suma|mean|average|avg|mittelwert|moyenne|media|median|count"
    r"|max(imum|imo)?|min(imum|imo)?|std|stdev|deviation"
)
_LAST_ROWS = 12
_ROUNDING_M = 0.006


def reject_summaries(cells: Cells, times: Times, peaks: Floats, reading: Reading) -> None:
    """Reject the undated rows at the end that are labelled as summaries, or sum all the others."""
    undated = np.isnat(times)
    rows = np.flatnonzero(cells.kept)
    is_summary = np.zeros(len(times), np.bool_)
    for row in rows[: -_LAST_ROWS - 1 : -1]:
        if not undated[row]:
            break
        above = peaks[rows[rows < row]]
        is_sum = len(above) > 2 and abs(above.sum() - peaks[row]) < _ROUNDING_M
        is_summary[row] = is_sum or any(map(_LABEL.fullmatch, headings.words(cells.line(row))))
    cells.reject(is_summary, "the line is a total or other summary, not a storm")
    if 0 < (count := int((undated & cells.kept).sum())) < cells.kept.sum():
        reading.warnings.append(
            f"no date is given for {count:,} of the peaks; remove any that is a total or a mean"
        )
