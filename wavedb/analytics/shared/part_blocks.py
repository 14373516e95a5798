"""Years and months that were observed only in part: leaving them out, or using their exposure."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from statistics import median

from wavedb.analytics.shared.months import ALL_MONTHS
from wavedb.analytics.shared.record import Record, year_of
from wavedb.tables import Row
from wavedb.wording import some_of

# Less of a block than this says nothing of its maximum, unless it caught a storm.
LEAST_EXPOSURE = 0.05
_STORMS_A_YEAR = 2


def split_by_coverage(
    blocks: Sequence[Row], min_coverage_pct: float
) -> tuple[list[Row], list[Row]]:
    """The blocks with enough coverage, and the others."""
    kept: list[Row] = []
    left_out: list[Row] = []
    for row in blocks:
        (kept if row["n"] and row["coverage_pct"] >= min_coverage_pct else left_out).append(row)
    return kept, left_out


def split_by_exposure(
    blocks: Sequence[Row], exposure_of: Callable[[Row], float]
) -> tuple[list[Row], list[Row]]:
    """The blocks that can be used, each with its `exposure`, and the others."""
    usual = median([row["peak"] for row in blocks if row["peak"] is not None] or [0])
    kept, left_out = [], []
    for row in blocks:
        exposure = exposure_of(row) if row["n"] else 0
        if exposure >= LEAST_EXPOSURE or (row["n"] and (row["peak"] or 0) > usual):
            kept.append(row | {"exposure": min(1, max(exposure, LEAST_EXPOSURE))})
        else:
            left_out.append(row)
    return kept, left_out


def month_exposure(month: Row) -> float:
    return float(month["coverage_pct"]) / 100


def year_exposure(
    record: Record, year_start: int, months: Sequence[int] = ALL_MONTHS
) -> Callable[[Row], float]:
    """The share of a year's storms that its observed time could have caught.

    The highest monthly maxima say how the storms fall among the months.
    """
    rows = [row for row in record.months if row["month"] in months]
    rising = sorted(rows, key=lambda row: row["peak"] or 0)
    storms = Counter(
        row["month"] for row in rising[-math.ceil(_STORMS_A_YEAR * record.observed_years) :]
    )
    # One storm is spread over all the months, so that none counts for nothing.
    rates = {m: (storms[m] + 1 / len(months)) / max(record.years_of(m), 1) for m in months}
    exposures: dict[int, float] = defaultdict(float)
    for row in rows:
        share = rates[row["month"]] / sum(rates.values())
        exposures[year_of(row["year"], row["month"], year_start)] += share * month_exposure(row)
    return lambda year: exposures[year["year"]]


def high_peak_warning(
    left_out: Sequence[Row], is_high: Callable[[Row], bool], unit: str
) -> list[str]:
    high = sorted(
        (row for row in left_out if row["peak"] and is_high(row)), key=lambda row: -row["peak"]
    )
    named = [f"{row['peak']:.2f} {unit} in {row.get('period', row['year'])}" for row in high]
    return [
        f"{'high peaks are' if named[1:] else 'a high peak is'} left out for low coverage "
        f"({some_of(named, 5)}), so the levels may be too low; --part-blocks uses such blocks"
    ] * bool(named)


def upper_quartile(peaks: Iterable[float]) -> float:
    rising = sorted(peaks)
    return rising[3 * len(rising) // 4] if rising else 0
