"""The records that have both variables: how many there are, and their storms."""

from dataclasses import dataclass

import numpy as np

from wavedb.analytics.shared.months import ALL_MONTHS, hours_in
from wavedb.analytics.shared.quantities import YEAR_S, macro_name, values_name
from wavedb.analytics.stats.family import Floats
from wavedb.command.selection import SAMPLES, Selection
from wavedb.errors import NotEnoughData
from wavedb.store import Store
from wavedb.tables import Row, Table
from wavedb.variables import column_named

PERIODS = ("tp", "tm02", "te")
_JOINT = "joint_values($1, $5, since := $2, until := $3, keep_flagged := $4, sea_state_h := $6)"


@dataclass(frozen=True)
class Pairs:
    """`spread` describes all of them, and `month_years` says how often each month was observed."""

    store: Store
    selection: Selection
    against: str
    spread: Row
    month_years: dict[int, float]

    @property
    def column(self) -> str:
        return column_named(self.against)

    @property
    def years(self) -> float:
        return float(self.spread["observed_s"]) / YEAR_S

    def points(self) -> Floats:
        """A row for each record: the other variable, then Hs."""
        query = f"select other, hs_m from {_JOINT} order by time_utc"
        found = self.store.connection.execute(query, _arguments(self.selection, self.against))
        return np.column_stack(list(found.fetchnumpy().values()))

    def peaks(self, normals: Floats, most: int) -> Table:
        along_other, along_hs = normals.T.tolist()
        return self.store.call(
            "projected_peaks",
            *(self.selection.station_id, self.against, along_hs, along_other),
            most=most,
            **self.selection.limits,
        )


def _arguments(selection: Selection, against: str) -> list[object]:
    return [*selection.arguments, against, selection.sea_state_h]


def read_pairs(store: Store, selection: Selection, against: str | None) -> Pairs:
    if selection.list_years:
        raise NotEnoughData(selection.lacks("sea states"))
    against = against or _fullest_period(store, selection)
    found = store.query(
        f"""
        select month(time_utc) as month, sum(weight_s) as observed_s, count(*) as n,
            stddev(hs_m) as hs_deviation, stddev(other) as deviation, avg(other) as mean,
            min(other) as lowest
        from {_JOINT} group by rollup (month)
        """,
        _arguments(selection, against),
    )
    months = {row["month"]: row for row in found}
    if not (spread := months.pop(None))["deviation"]:
        what = values_name(macro_name(against))
        raise NotEnoughData(
            f"{selection.lacks(f'wave heights together with varying {what}')}; "
            "load them, or give another --against"
        )
    years = {
        month: months[month]["observed_s"] / 3600 / hours_in([month]) if month in months else 0
        for month in ALL_MONTHS
    }
    return Pairs(store, selection, against, spread, years)


def _fullest_period(store: Store, selection: Selection) -> str:
    counts = ", ".join(f"count({column_named(name)} + hs_m)" for name in PERIODS)
    (found,) = store.query(f"select {counts} from {SAMPLES}", selection.arguments).rows
    return next(name for name, n in zip(PERIODS, found, strict=True) if n >= 0.8 * max(found))
