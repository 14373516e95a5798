"""One station's estimates, one for each group, and their saved form."""

from dataclasses import dataclass, replace
from functools import cache

from wavedb.analytics.extremes.compare import compare
from wavedb.analytics.extremes.estimates import (
    Estimate,
    FittedCurve,
    TooShort,
    estimate,
    no_estimate,
)
from wavedb.analytics.extremes.groups import estimate_parts, group_questions
from wavedb.analytics.extremes.settings import (
    STANDARD_PERIODS,
    Plan,
)
from wavedb.analytics.extremes.storm_model import (
    DEFAULT,
    StormModel,
    coming_default,
    default_curves,
    default_model,
    draw,
    draw_whole,
)
from wavedb.analytics.extremes.tables import as_tables, rows_of
from wavedb.analytics.shared.record import Record, read_record
from wavedb.analytics.shared.reliability import FEWEST_EVENTS
from wavedb.analytics.shared.saved import as_json, save_fits
from wavedb.command.selection import Selection
from wavedb.errors import NotEnoughData
from wavedb.store import Store
from wavedb.tables import Row, Table


def saved_form(key: Row, found: Estimate, plan: Plan, limits: Row) -> tuple[Row, list[Row]]:
    """A row of `fits`, and its rows of `return_levels`."""
    settings = vars(plan.rule) | vars(plan.method) | vars(plan.questions) | limits
    diagnostics = {"checks": found.findings.checks, **found.statistics}
    fit = key | found.fit_row | {"seed": plan.method.seed, "diagnostics": as_json(diagnostics)}
    fit["settings"] = as_json(settings | {"groups": list(plan.groups), "criteria": plan.criteria})
    once = {(row["return_period_yr"], row["level"]): key | row for row in found.levels}
    return fit, list(once.values())


@dataclass(frozen=True)
class Extremes:
    """Each estimate with the columns that lead its rows: the station, and the group if any.

    `whole` is the overall estimate that they are parts of, if they are.
    """

    record: Record
    estimates: list[tuple[Row, Estimate]]
    whole: Estimate | None
    tables: dict[str, Table]


def _of_one_model(
    store: Store, selection: Selection, plan: Plan
) -> tuple[Record, dict[str, Estimate], Estimate | None]:
    sample, asked = draw_whole(store, selection, plan.rule), group_questions(plan)
    record, rules = sample.record, plan.rules
    # A threshold or a gap of the user's own can move even this model far from the default.
    is_default = (sample.rule, plan.method.distribution, plan.method.shape) == (
        replace(DEFAULT.rule.whole, variable=record.variable),
        DEFAULT.method.distribution,
        None,
    )
    default = None if is_default else default_model(store, selection, record.variable, record)
    try:
        whole = estimate(sample, plan.method, asked, default.curve if default else None)
    except TooShort as reason:
        count, none = len(sample.events), {}
        for name, rule in rules.items():
            none[name] = no_estimate(str(reason), rule, plan.method, asked, record.unit, count)
            none[name].warnings = [f"no level: {reason}"]
        return record, none, None
    if not plan.groups and plan.rule.is_whole:
        return record, {"": whole}, None
    assert isinstance(whole.curve, FittedCurve)
    return record, estimate_parts(StormModel(store, sample, whole.curve), whole, plan), whole


def _fitted_apart(
    store: Store, selection: Selection, plan: Plan, compares: bool
) -> tuple[Record, dict[str, Estimate], None]:
    asked, sector, found = group_questions(plan), next(iter(plan.rules.values())).sector, {}
    with coming_default(store, selection, plan.rule.variable) as finish:
        record = read_record(store, selection, plan.rule.variable, sector)
        # Not waited for until a sample of our own has been drawn.
        defaults = cache(lambda: default_curves(finish(None if sector else record), plan.rules))
        for name, rule in plan.rules.items():
            sample = None
            try:
                sample = draw(store, selection, rule, record if rule.sector == sector else None)
                if plan.groups and len(sample.events) < FEWEST_EVENTS:
                    raise NotEnoughData(
                        f"too few events: {len(sample.events)}, and a level needs {FEWEST_EVENTS}"
                    )
                found[name] = estimate(sample, plan.method, asked, defaults().get(name))
            except NotEnoughData as error:
                if not (plan.groups or (compares and sample)):
                    raise
                count = len(sample.events) if sample and plan.groups else 0
                found[name] = no_estimate(str(error), rule, plan.method, asked, record.unit, count)
                # Other models may fit where the one that was asked for does not.
                found[name].sample = None if plan.groups else sample
    return record, found, None


def find(store: Store, selection: Selection, plan: Plan, compares: bool) -> Extremes:
    if plan.has_one_model:
        record, by_name, whole = _of_one_model(store, selection, plan)
    else:
        record, by_name, whole = _fitted_apart(store, selection, plan, compares)
    station: Row = {"station_id": selection.station_id}
    found = [
        (station | ({"group_name": name} if name else {}), one) for name, one in by_name.items()
    ]
    parts = [(key, rows_of(one)) for key, one in found]
    longest = max(plan.questions.return_periods or STANDARD_PERIODS)
    for (_, one), (_, rows) in zip(found, parts, strict=True) if compares else ():
        rows["compare"] = compare(one, plan.method, longest)
    return Extremes(record, found, whole, as_tables(parts))


def save(store: Store, found: Extremes, plan: Plan) -> list[int]:
    fits = [saved_form(*pair, plan, found.record.selection.limits) for pair in found.estimates]
    with store.transaction():
        return save_fits(store, fits, "extremes")
