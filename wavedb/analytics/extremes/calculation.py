"""One station's estimates, one for each group, and their saved form."""

from dataclasses import dataclass, replace

from wavedb.analytics.extremes.blocks import draw_blocks
from wavedb.analytics.extremes.compare import compare
from wavedb.analytics.extremes.estimates import Estimate, estimate, no_estimate
from wavedb.analytics.extremes.samples import Sample, draw_storms
from wavedb.analytics.extremes.settings import (
    STANDARD_PERIODS,
    Plan,
    Rule,
)
from wavedb.analytics.extremes.tables import as_tables, rows_of
from wavedb.analytics.shared.cautions import flag_warnings
from wavedb.analytics.shared.quantities import unit_of
from wavedb.analytics.shared.record import Record, read_record
from wavedb.analytics.shared.saved import as_json, save_fits
from wavedb.command.selection import Selection
from wavedb.errors import NotEnoughData
from wavedb.store import Store
from wavedb.tables import Row, Table

FEWEST_IN_GROUP = 10


def draw(store: Store, selection: Selection, rule: Rule) -> Sample:
    record = read_record(store, selection, rule.variable, rule.sector)
    if not record.years_of(*rule.months):
        raise NotEnoughData("nothing was observed in those months")
    sample = (draw_storms if rule.sample == "storms" else draw_blocks)(store, record, rule)
    sample.warnings += flag_warnings(store, selection, min(sample.values), rule.variable)
    return sample


def saved_form(key: Row, found: Estimate, plan: Plan, limits: Row) -> tuple[Row, list[Row]]:
    """A row of `fits`, and its rows of `return_levels`."""
    settings = vars(plan.rule) | vars(plan.method) | vars(plan.questions) | limits
    diagnostics = {"checks": found.findings.checks, **(found.fit.statistics if found.fit else {})}
    fit = key | found.fit_row | {"seed": plan.method.seed, "diagnostics": as_json(diagnostics)}
    fit["settings"] = as_json(settings | {"groups": list(plan.groups)})
    once = {(row["return_period_yr"], row["level"]): key | row for row in found.levels}
    return fit, list(once.values())


def _estimate_group(store: Store, selection: Selection, rule: Rule, plan: Plan) -> Estimate:
    # The same periods in every group, defined there or not.
    asked = plan.questions
    if not asked.return_periods and not asked.levels:
        asked = replace(asked, return_periods=(10.0, 50.0, 100.0))
    count = 0
    try:
        sample = draw(store, selection, rule)
        if (count := len(sample.events)) < FEWEST_IN_GROUP:
            raise NotEnoughData(f"too few events: {count}, and a level needs {FEWEST_IN_GROUP}")
        return estimate(sample, plan.method, asked)
    except NotEnoughData as error:
        return no_estimate(str(error), rule, plan.method, asked, unit_of(rule.variable), count)


@dataclass(frozen=True)
class Extremes:
    """Each estimate with the columns that lead its rows: the station, and the group if any."""

    record: Record
    estimates: list[tuple[Row, Estimate]]
    tables: dict[str, Table]


def find(store: Store, selection: Selection, plan: Plan, compares: bool) -> Extremes:
    station: Row = {"station_id": selection.station_id}
    if plan.groups:
        sector = next(iter(plan.groups.values())).sector
        record = read_record(store, selection, plan.rule.variable, sector)
        found = [
            (station | {"group_name": name}, _estimate_group(store, selection, rule, plan))
            for name, rule in plan.groups.items()
        ]
    else:
        sample = draw(store, selection, plan.rule)
        try:
            only = estimate(sample, plan.method, plan.questions)
        except NotEnoughData as error:
            if not compares:
                raise
            # Other models may fit where the one that was asked for does not.
            only = no_estimate(
                str(error), plan.rule, plan.method, plan.questions, sample.record.unit
            )
            only.sample = sample
        record, found = sample.record, [(station, only)]
    parts = [(key, rows_of(one)) for key, one in found]
    longest = max(plan.questions.return_periods or STANDARD_PERIODS)
    for (_, one), (_, rows) in zip(found, parts, strict=True) if compares else ():
        rows["compare"] = compare(one.sample, plan.method, longest) if one.sample else []
    return Extremes(record, found, as_tables(parts))


def save(store: Store, found: Extremes, plan: Plan) -> list[int]:
    fits = [saved_form(*pair, plan, found.record.selection.limits) for pair in found.estimates]
    with store.transaction():
        return save_fits(store, fits, "extremes")
