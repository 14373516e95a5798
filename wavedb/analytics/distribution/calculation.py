"""The climate of each period: from a station's record, or from a mean alone."""

from dataclasses import replace

import numpy as np

from wavedb.analytics.distribution.climate import Climate
from wavedb.analytics.distribution.options import DistributionOptions
from wavedb.analytics.shared.arrays import floats
from wavedb.analytics.shared.covered_months import CoveredMonths, covered_months
from wavedb.analytics.shared.months import hours_in
from wavedb.analytics.stats.family import Floats
from wavedb.analytics.stats.sea_states import NAGS_HEAD, Observed, RatioModel, fit_ratios
from wavedb.command.selection import Selection
from wavedb.errors import NotEnoughData
from wavedb.store import Store
from wavedb.tables import Table


def _given_model(given: dict[str, float]) -> tuple[RatioModel, str]:
    """The model, and where its parameters come from."""
    model = replace(NAGS_HEAD, **given)
    if not given:
        return model, "Nags Head (Thompson 1981)"
    rest = [name for name in vars(model) if name not in given]
    return model, "given" + (f", with {' and '.join(rest)} of Nags Head" if rest else "")


def from_mean(asked: DistributionOptions) -> Climate:
    ((name, months),), (model, source) = asked.periods.items(), _given_model(asked.given)
    return Climate(name, hours_in(months), asked.depth, asked.mean, asked.std, model, source)


def from_record(
    store: Store, selection: Selection, asked: DistributionOptions
) -> tuple[CoveredMonths, list[Climate]]:
    covered = covered_months(store, selection, asked.min_coverage)
    model, source = _given_model(asked.given) if asked.given else (None, None)
    found = store.query(
        """
        select period, measure, list(value order by value) as value,
            list(exceedance order by value) as exceedance,
            sum(n) as n, sum(observed_h) as observed_h
        from height_exceedance(?, ?, min_coverage := ?, since := ?, until := ?, keep_flagged := ?)
        group by period, measure
        """,
        [selection.station_id, asked.grain, asked.min_coverage, *selection.limits.values()],
    )
    means = _monthly_means(store, selection, asked) if asked.model == "mixed" else None
    depth_m, climates = selection.station["depth_m"], []
    depth = asked.depth or (depth_m and depth_m / asked.metres)
    for name, months in asked.periods.items():
        coverage_pct = covered.coverage_pct(*months)
        blank = Climate(
            name, hours_in(months), depth, model=model, source=source, coverage_pct=coverage_pct
        )
        if means:
            blank = replace(blank, months=_mixture(means, months, asked.metres))
        climates.append(_observe(blank, found.where(period=name), asked.metres))
    if not any(climate.model and climate.mean for climate in climates):
        reason = next((c for c in climates if c.heights), climates[0]).reason
        raise NotEnoughData(f"{reason}; choose a longer time or lower --min-coverage")
    return covered, climates


def _monthly_means(store: Store, selection: Selection, asked: DistributionOptions) -> Table:
    """The very means that the ratios were taken to.

    Twelve calendar means would lose the difference between one winter and another, which the
    ratios no longer hold either.
    """
    return store.query(
        """
        select month(min(time_utc)) as month, min(month_mean_m) as mean_m,
            cast(sum(weight_s) as double) as weight_s
        from normalised_heights(?, min_coverage := ?, since := ?, until := ?, keep_flagged := ?)
        group by month_number(time_utc)
        order by month_number(time_utc)
        """,
        [selection.station_id, asked.min_coverage, *selection.limits.values()],
    )


def _mixture(means: Table, months: tuple[int, ...], metres: float) -> tuple[Floats, Floats] | None:
    is_in = np.isin(means.column("month"), months)
    weights = floats(means, "weight_s")[is_in]
    if not weights.any():
        return None
    return floats(means, "mean_m")[is_in] / metres, weights / weights.sum()


def _observe(blank: Climate, found: Table, metres: float) -> Climate:
    if not found.rows:
        return replace(blank, reason="no month with waves and enough coverage")
    heights, ratios = (
        Observed(np.array(row["value"]) / divisor, np.array(row["exceedance"]), int(row["n"]))
        for measure, divisor in (("height", metres), ("ratio", 1))
        for row in found.where(measure=measure)
    )
    climate = replace(
        blank,
        mean=heights.mean,
        std=heights.std,
        heights=heights,
        ratios=ratios,
        observed_h=found.column("observed_h")[0],
    )
    if climate.model:
        return climate
    try:
        model, correlation = fit_ratios(ratios)
    except NotEnoughData as reason:
        return replace(climate, reason=str(reason))
    return replace(climate, model=model, source="fitted", correlation=correlation)
