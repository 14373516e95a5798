"""A sample and a fit in words."""

from wavedb.analytics.extremes.blocks import LARGEST
from wavedb.analytics.extremes.estimates import PARAMETERS
from wavedb.analytics.extremes.samples import Sample, limits_text
from wavedb.analytics.shared.record import ListRecord
from wavedb.tables import Row
from wavedb.wording import MONTHS, counted

_EXPOSURES = {
    "observed": "of observed time",
    "seasonal": "counted month by month",
    "span": "of the span",
}


def sample_text(sample: Sample) -> str:
    rule, limits = sample.rule, limits_text(sample.rule)
    if rule.sample == "storms":
        text = (
            f"{counted(len(sample.events), 'storm peak')}{limits} at or above {sample.floor:.4g} "
            f"{sample.record.unit}"
        )
        rate = f"{sample.events_per_year:.2f} a year"
        if isinstance(sample.record, ListRecord):
            return f"{text}: {rate}"
        return f"{text}, more than {rule.max_gap_h:g} h apart: {rate} {_EXPOSURES[rule.exposure]}"
    count, start = (
        sum(row["peak"] is not None for row in sample.covered),
        MONTHS[rule.year_start - 1],
    )
    exposed = ", each with its exposure" * rule.part_blocks
    if rule.sample == "top3":
        return (
            f"the {LARGEST} largest monthly maxima{limits} in each of {counted(count, 'year')} "
            f"from {start}{exposed}"
        )
    years = f", of years from {start}" * (rule.sample == "annual")
    maxima = counted(count, f"{rule.sample} maximum", f"{rule.sample} maxima")
    return f"{maxima}{limits}{years}{exposed}"


def fit_text(row: Row) -> str:
    parts = [
        f"{name} {row[name]:.3f}" + (f" ± {row[f'{name}_se']:.3f}" if row[f"{name}_se"] else "")
        for name in PARAMETERS
        if row.get(name) is not None
    ]
    share = row.get("apart_share")
    apart = f"; {share:.0%} of the storms have a tail of their own" if share else ""
    return f"{row['distribution']} by {row['method']}: {', '.join(parts)}{apart}"
