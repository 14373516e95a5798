"""The rows of each table of a study of extremes."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from wavedb.analytics.extremes.estimates import Estimate, FittedCurve
from wavedb.analytics.shared.arrays import finite
from wavedb.tables import Row, Table

_EMPTY_COLUMNS = {
    "checks": ("check", "statistic", "p_value", "degrees_of_freedom", "finding"),
    "counts": ("year", "n", "expected", "exposure_pct"),
    "poisson": ("storms", "observed", "expected"),
    "periods": ("hs_from_m", "hs_to_m", "tp_from_s", "tp_to_s", "n"),
    "left-out": ("period", "coverage_pct", "peak"),
    "sample": ("peak_utc", "peak"),
}


def rows_of(estimate: Estimate) -> dict[str, list[Row]]:
    """Every table but `compare`."""
    findings, sample = estimate.findings, estimate.sample
    left_out = [
        {
            "period": str(row.get("period", row["year"])),
            "coverage_pct": row["coverage_pct"],
            "peak": row["peak"],
        }
        for row in (sample.left_out if sample else ())
    ]
    return {
        "levels": estimate.levels,
        "fit": [estimate.fit_row],
        "sample": _sample_rows(estimate),
        "checks": findings.checks,
        "counts": findings.counts,
        "poisson": findings.poisson,
        "periods": _height_by_period(sample.events if sample else []),
        "left-out": left_out,
    }


def as_tables(keyed: Sequence[tuple[Row, Mapping[str, list[Row]]]]) -> dict[str, Table]:
    """Each table's rows from all groups, each row led by its group's key."""
    tables = {}
    for name in dict.fromkeys(name for _, parts in keyed for name in parts):
        rows = [key | row for key, parts in keyed for row in parts.get(name, ())]
        widest = sorted(rows, key=len, reverse=True)
        columns = [*keyed[0][0], *(c for row in widest for c in row), *_EMPTY_COLUMNS.get(name, ())]
        tables[name] = Table.of(rows, list(dict.fromkeys(columns)))
    return tables


def _sample_rows(estimate: Estimate) -> list[Row]:
    """Each event with its plotting position, rank / (n + 1), and what the fit says of it."""
    sample, curve = estimate.sample, estimate.curve
    if sample is None or curve is None:
        return []
    values, rate = np.array(sample.values), estimate.fit_row["events_per_year"]
    # Of the three largest, only the largest follows the distribution that was fitted.
    plotted = np.ones(len(values), dtype=bool)
    if sample.blocks:
        unmatched = Counter(block[0] for block in sample.blocks)
        for place, value in enumerate(values):
            plotted[place] = unmatched[value] > 0
            unmatched[value] -= 1
    rank = np.full(len(values), np.nan)
    rank[plotted] = np.argsort(np.argsort(-values[plotted], kind="stable")) + 1
    count = plotted.sum() * rate / sample.events_per_year
    periods = (count + 1) / rank / rate
    model_exceedance = (
        curve.fit.exceedance(values)
        if isinstance(curve, FittedCurve)
        else np.minimum(1 / (rate * curve.periods(values)), 1)
    )
    columns = {
        "return_period_yr": periods,
        "exceedance": rank / (count + 1),
        "model_exceedance": model_exceedance,
        "model": curve.levels(periods),
    }
    return [
        {
            name: event.get(name)
            for name in (
                "peak_utc",
                "peak",
                "peak_tp_s",
                "peak_dir_deg",
                "duration_h",
                "touches_gap",
                "is_cut",
            )
        }
        | {name: finite(column[place]) for name, column in columns.items()}
        | {"unit": sample.record.unit}
        for place, event in enumerate(sample.events)
    ]


def _height_by_period(events: list[Row]) -> list[Row]:
    """Counts in cells of 1 m by 1 s that include their lower edges."""
    cells = Counter(
        (math.floor(e["peak"]), math.floor(e["peak_tp_s"]))
        for e in events
        if e["peak_tp_s"] is not None
    )
    return [
        {"hs_from_m": hs, "hs_to_m": hs + 1, "tp_from_s": tp, "tp_to_s": tp + 1, "n": n}
        for (hs, tp), n in sorted(cells.items())
    ]
