"""Checks of a sample against what a return level assumes."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field

from wavedb.analytics.extremes.samples import Sample, monthly_rates
from wavedb.analytics.shared.record import ListRecord, year_of
from wavedb.analytics.stats.checks import Test, dispersion, poisson_cells, trend
from wavedb.tables import Row

SIGNIFICANCE = 0.05
_FEWEST_YEARS = 5


@dataclass
class Findings:
    """Rows for the tables `checks`, `counts` (a year each) and `poisson` (a cell each)."""

    checks: list[Row] = field(default_factory=list)
    counts: list[Row] = field(default_factory=list)
    poisson: list[Row] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def add(self, name: str, test: Test, passed: str, failed: str) -> None:
        if math.isnan(test.p_value):
            return
        has_failed = test.p_value < SIGNIFICANCE
        self.checks.append(
            {"check": name, **vars(test), "finding": failed if has_failed else passed}
        )
        if has_failed:
            self.warnings.append(f"{failed} (p = {test.p_value:.2g})")


def check_sample(sample: Sample) -> Findings:
    findings = Findings()
    if any(event["peak_utc"] is None for event in sample.events):
        return findings
    year_start = _year_start(sample)
    peaks: dict[int, list[float]] = defaultdict(list)
    for event in sample.events:
        moment = event["peak_utc"]
        peaks[year_of(moment.year, moment.month, year_start)].append(event["peak"])
    maxima = {year: max(values) for year, values in peaks.items()}
    if sample.rule.sample == "storms":
        shares = _shares(sample, year_start, sorted(peaks))
        _check_counts(findings, {year: len(peaks.get(year, ())) for year in shares}, shares)
        # A year without a storm had its maximum somewhere below all the others.
        well_covered = [
            y for y, share in shares.items() if 100 * share >= sample.rule.min_coverage_pct
        ]
        maxima = {year: maxima.get(year, min(sample.values) - 1e-6) for year in well_covered}
    if len(maxima) >= _FEWEST_YEARS:
        slope, test = trend(list(maxima), list(maxima.values()))
        size = f"{10 * slope:+.2f} {sample.record.unit} a decade"
        findings.add(
            "trend (Mann-Kendall)",
            test,
            f"no clear trend in the annual maxima ({size})",
            f"the annual maxima have a trend of {size}, which the levels ignore",
        )
    return findings


def _year_start(sample: Sample) -> int:
    """A list covers whole years, and calendar years unless it fits in the rule's."""
    record, start = sample.record, sample.rule.year_start
    if not isinstance(record, ListRecord):
        return start
    years = [
        year_of(p["peak_utc"].year, p["peak_utc"].month, start)
        for p in record.peaks
        if p["peak_utc"]
    ]
    return start if max(years) - min(years) < round(record.years) else 1


def _shares(sample: Sample, year_start: int, stormy_years: list[int]) -> dict[int, float]:
    """For each year, the share of a year's storms that its observed time could have caught."""
    record = sample.record
    if isinstance(record, ListRecord):
        first = stormy_years[0]
        return dict.fromkeys(
            range(first, max(first + round(record.years), stormy_years[-1] + 1)), 1.0
        )
    rates = monthly_rates(record, sample.events)
    expected: Counter[int] = Counter()
    for month in record.months:
        if month["month"] in rates:
            year = year_of(month["year"], month["month"], year_start)
            expected[year] += rates[month["month"]] * month["coverage_pct"] / 100
    return {year: mean / sum(rates.values()) for year, mean in sorted(expected.items()) if mean}


def _check_counts(findings: Findings, counts: dict[int, int], shares: dict[int, float]) -> None:
    rate = sum(counts.values()) / sum(shares.values())
    means = [rate * share for share in shares.values()]
    findings.counts = [
        {"year": year, "n": counts[year], "expected": rate * share, "exposure_pct": 100 * share}
        for year, share in shares.items()
    ]
    if len(counts) < _FEWEST_YEARS:
        return
    cells, test = poisson_cells(list(counts.values()), means)
    findings.poisson = [
        {"storms": f"{c.lowest}-{c.highest}", "observed": c.observed, "expected": c.expected}
        for c in cells
    ]
    findings.add(
        "Poisson (chi-square)",
        test,
        "yearly counts agree with Poisson's law",
        "yearly storm counts do not follow Poisson's law",
    )
    findings.add(
        "Poisson (dispersion)",
        dispersion(list(counts.values()), means),
        "storms do not cluster in some years",
        "storms cluster in some years, so the intervals are too narrow",
    )
