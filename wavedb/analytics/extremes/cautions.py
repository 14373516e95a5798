"""What a sample and its fit give cause to warn of."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean

from wavedb.analytics import stats
from wavedb.analytics.extremes.samples import Sample
from wavedb.analytics.extremes.settings import Rule
from wavedb.analytics.shared.months import month_names
from wavedb.analytics.shared.part_blocks import high_peak_warning, upper_quartile
from wavedb.analytics.shared.record import ListRecord, Record, year_of
from wavedb.analytics.shared.reliability import FEW_EVENTS
from wavedb.analytics.stats.checks import discordancy
from wavedb.tables import Row
from wavedb.wording import counted, some_of

_FEWEST_INDEPENDENT_H, _LONGEST_STORM_H, _MOST_A_YEAR = 12, 20 * 24, 20
_STORMY_MONTHS, _STORMY_SHARE = 4, 0.3
_MOST_DISCORDANT, _DISCORDANT_P = 5, 0.02
_CLOSE_BOUND = 1.1


def sample_warnings(sample: Sample) -> list[str]:
    if isinstance(sample.record, ListRecord):
        return []
    return (_storm_warnings if sample.rule.sample == "storms" else _block_warnings)(sample)


def _storm_warnings(sample: Sample) -> list[str]:
    record, rule, warnings = sample.record, sample.rule, []
    if (usual := record.patchy_coverage_pct) and rule.exposure != "span":
        warnings.append(
            f"a typical month is only {usual:.0f}% observed: gaps shorter than a storm hide few "
            "storms yet shorten the observed time, so the levels may be too high"
        )
    never = [month for month in rule.months if not record.years_of(month)]
    if never:
        warnings.append(
            f"seasonal coverage is uneven: nothing was observed in {month_names(never)}, "
            "so storms of those months are unknown"
        )
    elif rule.exposure != "seasonal" and (uneven := record.unevenness(rule.months)):
        warnings.append(f"{uneven}, which biases the storm rate; use --exposure seasonal")
    if rule.exposure == "span" and record.coverage_pct < 95:
        warnings.append(
            f"--exposure span counts outages ({100 - record.coverage_pct:.0f}% of the time) as "
            "calm, which lowers the levels"
        )
    if rule.max_gap_h < _FEWEST_INDEPENDENT_H:
        warnings.append(
            f"peaks only {rule.max_gap_h:g} h apart are not independent; raise --max-gap"
        )
    longest_h = max(event["duration_h"] for event in sample.events)
    if longest_h > _LONGEST_STORM_H or sample.events_per_year > _MOST_A_YEAR:
        warnings.append(
            f"the threshold is too low for extremes, with {sample.events_per_year:.3g} storms a "
            f"year of up to {longest_h / 24:.0f} days; raise it"
        )
    highest = max((m["peak"] or 0 for m in record.months if m["month"] in rule.months), default=0)
    if rule.sector and rule.direction_of == "peak" and highest > max(sample.values):
        warnings.append(
            f"a storm that peaked outside the window reached {highest:.2f} {record.unit} inside "
            "it, above every peak fitted; --direction-of records counts such storms too"
        )
    return warnings


def _block_warnings(sample: Sample) -> list[str]:
    record, rule = sample.record, sample.rule
    block = "month" if rule.sample == "monthly" else "year"
    if rule.part_blocks:
        return []
    high = upper_quartile(row["peak"] for row in sample.covered if row["peak"] is not None)
    warnings = high_peak_warning(sample.left_out, lambda row: row["peak"] >= high, record.unit)
    warnings += left_out_warning(sample.left_out, block, rule.min_coverage_pct)
    if uneven := record.unevenness(rule.months):
        warnings.append(uneven)
    if block == "year":
        warnings += _missed_storm_season(record, rule, [row["year"] for row in sample.covered])
    return warnings


def left_out_warning(left_out: Sequence[Row], block: str, min_coverage_pct: float) -> list[str]:
    if not left_out:
        return []
    listed = [f"{row.get('period', row['year'])} ({row['coverage_pct']:.0f}%)" for row in left_out]
    return [
        f"{counted(len(left_out), block)} left out for coverage under {min_coverage_pct:g}%: "
        + some_of(listed)
    ]


def _missed_storm_season(record: Record, rule: Rule, years: list[int]) -> list[str]:
    """A year can have enough coverage, and yet have missed the months that matter."""
    peaks: dict[int, list[float]] = defaultdict(list)
    for row in record.months:
        if row["month"] in rule.months:
            peaks[row["month"]].append(row["peak"] or 0)
    stormy = sorted(peaks, key=lambda month: -fmean(peaks[month]))[:_STORMY_MONTHS]
    share = dict.fromkeys(years, 0.0)
    for row in record.months:
        year = year_of(row["year"], row["month"], rule.year_start)
        if row["month"] in stormy and year in share:
            share[year] += row["coverage_pct"] / 100 / len(stormy)
    missed = [year for year in years if share[year] < _STORMY_SHARE]
    in_order = sorted(stormy, key=lambda month: (month - rule.year_start) % 12)
    return [
        f"{some_of(missed)} missed most of the stormiest months ({month_names(in_order)}), so "
        "their maxima are too low; --part-blocks allows for that"
    ] * bool(missed)


def extrapolation_warning(
    observed_years: float, periods: Sequence[float | None], reach: float = 2
) -> list[str]:
    """Told where a period is over `reach` times the record."""
    is_beyond = any(period and period > reach * observed_years for period in periods)
    return [
        f"levels beyond {2 * observed_years:.3g} years extrapolate past twice the record"
    ] * is_beyond


def apart_warnings(sample: Sample, fit: stats.Fit) -> list[str]:
    """Of a few storms that stand far above the rest, and of peaks that the default cannot bound."""
    unit, peaks, warnings = sample.record.unit, sorted(sample.values, reverse=True), []
    advice = "check the long levels against a hindcast or nearby records"
    chance, count = min((discordancy(peaks, n), n) for n in range(1, _MOST_DISCORDANT + 1))
    if fit.posterior and (months := fit.posterior.apart_months):
        own = max(event["peak"] for event in sample.events if event["peak_utc"].month in months)
        warnings.append(
            f"the storms of {month_names(months)} (up to {own:.2f} {unit}) stand apart from the "
            f"rest, as hurricanes do, and are given a tail of their own; {advice}"
        )
    elif chance < _DISCORDANT_P:
        warnings.append(
            f"the highest {counted(count, 'storm')} (up to {peaks[0]:.2f} {unit}) "
            f"{'stand' if count > 1 else 'stands'} apart from the rest (up to {peaks[count]:.2f} "
            f"{unit}), and may need a heavier tail; {advice}"
        )
    if sample.evidence.censored is None:
        warnings.append("most peaks lie next to a gap of 6 h or more, so the levels may be too low")
    return warnings


def fit_warnings(sample: Sample, fit: stats.Fit, interval: str) -> list[str]:
    cautions, highest, unit = [], max(sample.values), sample.record.unit
    if (count := len(sample.blocks or sample.events)) < FEW_EVENTS:
        cautions.append(f"few events: a fit to only {count} is unreliable")
    if not fit.posterior and fit.upper_bound < _CLOSE_BOUND * highest:
        cautions.append(
            f"the fitted upper bound of {fit.upper_bound:.2f} {unit} is close to the record of "
            f"{highest:.2f} {unit}, so the long periods are probably too low; see --show compare"
        )
    if (
        sample.threshold is not None
        and fit.distribution in ("gev", "frechet")
        and fit.method != "goda"
    ):
        cautions.append(
            f"{fit.distribution} describes maxima, and on peaks cut at a threshold it overstates "
            "the tail; use gpd"
        )
    is_narrow = interval in ("bootstrap", "delta") and fit.distribution in ("gev", "gpd")
    if is_narrow and fit.method == "mle":
        cautions.append(
            f"the {interval} interval is too narrow for {fit.distribution}; profile is safer"
        )
    return cautions


def misfit(sample: Sample, fit: stats.Fit) -> str:
    finding = f"{fit.distribution} does not fit the sample"
    if (ties := sum(value == sample.threshold for value in sample.values)) > 2:
        return f"{finding}, perhaps only because {ties} rounded peaks equal the threshold"
    return f"{finding}; see --show compare"
