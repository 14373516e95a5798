"""The concurrent records of two stations, and why there may be too few."""

from wavedb.analytics.attenuation.options import AttenuationOptions
from wavedb.analytics.stats.paired_line import FEWEST_PAIRS
from wavedb.command.selection import Selection
from wavedb.errors import NotEnoughData
from wavedb.store import Store
from wavedb.tables import Table
from wavedb.wording import counted, minute


def read_pairs(store: Store, outer: Selection, inner: Selection, rule: AttenuationOptions) -> Table:
    """The rows of `paired_records`, if there are enough to fit a line."""
    for selection in (outer, inner):
        if selection.list_years:
            raise NotEnoughData(selection.lacks("wave heights"))
    stations = (outer.station_id, inner.station_id)
    pairs = store.call("paired_records", *stations, **rule.limits, **outer.limits)
    if len(pairs) >= FEWEST_PAIRS:
        return pairs
    _check_overlap(store, outer, inner)
    unlimited = store.call(
        "paired_records", *stations, tolerance_min=rule.tolerance, **outer.limits
    )
    if len(unlimited) < FEWEST_PAIRS:
        raise NotEnoughData(
            f"stations {' and '.join(stations)} have {counted(len(unlimited), 'pair')} of heights "
            f"within {rule.tolerance:g} minutes, and a fit needs {FEWEST_PAIRS}; "
            "raise --tolerance, or load more records"
        )
    for is_used, column, what, options in (
        (
            (rule.min_tp, rule.max_tp) != (None, None),
            "outer_tp_s",
            "peak period",
            "--min-tp, --max-tp",
        ),
        (rule.sector is not None, "outer_dir_deg", "wave direction", "--directions"),
    ):
        if is_used and all(value is None for value in unlimited.column(column)):
            raise NotEnoughData(
                f"station {outer.station_id} has no {what} in these pairs; leave out {options}"
            )
    raise NotEnoughData(
        f"the limits ({rule.limits_text}) leave {len(pairs)} of {counted(len(unlimited), 'pair')}, "
        f"and a fit needs {FEWEST_PAIRS}; widen them"
    )


def _check_overlap(store: Store, *selections: Selection) -> None:
    spans, texts = [], []
    for one in selections:
        ((first, last),) = store.query(
            """
            select min(time_utc), max(time_utc)
            from samples(?, since := ?, until := ?, keep_flagged := ?) where hs_m is not null
            """,
            [one.station_id, one.since, one.until, one.keep_flagged],
        ).rows
        if first is None:
            raise NotEnoughData(one.lacks("wave heights"))
        spans.append((first, last))
        texts.append(f"{one.station_id} runs from {minute(first)} to {minute(last)}")
    if max(first for first, _ in spans) > min(last for _, last in spans):
        raise NotEnoughData(
            f"the wave heights do not overlap: {' and '.join(texts)}; load records of the same time"
        )
