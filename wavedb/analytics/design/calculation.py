"""The rows of the design table, from the default storm model."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from wavedb.analytics.design.options import DesignOptions
from wavedb.analytics.design.storms import Histories
from wavedb.analytics.extremes import calculation as extremes
from wavedb.analytics.extremes.estimates import Estimate
from wavedb.analytics.extremes.samples import Sample
from wavedb.analytics.shared.arrays import finite, floats
from wavedb.analytics.shared.cautions import depth_warnings, measured_wind_warning
from wavedb.analytics.shared.quantities import BREAKING_RATIO
from wavedb.analytics.shared.reliability import INDICATIVE, NONE, worst
from wavedb.analytics.stats import single_waves
from wavedb.analytics.stats.checks import associated_values
from wavedb.analytics.stats.family import Floats
from wavedb.command.selection import Selection
from wavedb.errors import NotEnoughData
from wavedb.store import Store
from wavedb.tables import Row, Table

ALL = "all"
COLUMNS = (
    *("station_id", "return_period_yr", "group_name", "hs_m", "hs_lower_m", "hs_upper_m"),
    *("tp_s", "tp_lower_s", "tp_upper_s", "tm02_s", "hmax_m", "hmax_period_s", "crest_m"),
    *(
        "wind_ms",
        "wind_upper_ms",
        "reliability",
        "is_depth_limited",
        "depth_m",
        "sea_state_h",
        "confidence",
    ),
    *("group_return_period_yr", "composite_return_period_yr", "reason"),
)
_SHAPES = 20
_PERIOD_OVER_TP, _MICHE, _MOST_CREST_SHARE = 0.9, 0.142, 0.9


@dataclass(frozen=True)
class Design:
    """`whole` is the overall estimate, and `storms` has a row for each that it was fitted to."""

    levels: extremes.Extremes
    whole: Estimate
    table: Table
    storms: Table
    depth_m: float | None
    wind_warnings: list[str]


def find(store: Store, selection: Selection, asked: DesignOptions) -> Design:
    levels = extremes.find(store, selection, asked.plan, compares=False)
    whole = levels.whole or levels.estimates[0][1]
    if not whole.sample:
        raise NotEnoughData(f"there is no design wave: {whole.fit_row['status']}")
    depth = asked.depth or selection.station["depth_m"]
    site = _Site(store, whole.sample, depth)
    overall = site.rows(whole, ALL)
    groups = [
        site.rows(one, key["group_name"], overall if asked.criteria != "equal-risk" else None)
        for key, one in (levels.estimates if asked.by else ())
    ]
    shared = {"station_id": selection.station_id, "depth_m": depth}
    rows = (row | shared for own in (overall, *groups) for row in own)
    has_wind, has_height = (
        np.isfinite(site.histories.at_peaks(name, whole.sample.events))
        for name in ("wind_ms", "anemometer_height_m")
    )
    as_measured = [measured_wind_warning(selection, in_part=bool(has_height.any()))]
    as_measured *= bool((has_wind & ~has_height).any())
    return Design(levels, whole, Table.of(rows, COLUMNS), site.storm_table(), depth, as_measured)


class _Site:
    """What turns a level of Hs into the other columns."""

    def __init__(self, store: Store, sample: Sample, depth: float | None) -> None:
        self._sample, self._depth = sample, depth
        self.histories = Histories(store, sample.record.selection)
        self._wavelength = _wavelengths(store, depth) if depth else None
        self._laws: dict[str, single_waves.Law] = {}
        self._largest: dict[str, single_waves.Largest] = {}
        if sample.record.selection.list_years:
            return
        periods = self.histories.at_peaks("tz_s", sample.events)
        at_one, at_e = associated_values(sample.values, periods, np.array([1, math.e]))[0]
        power = finite(np.log(at_e / at_one))
        self._laws["hmax_m"] = single_waves.height_law
        if depth and self._wavelength and power is not None:
            self._laws["crest_m"] = single_waves.crest_law(depth, self._wavelength)
        # A storm that an outage cut off has lost some of its waves.
        highest = sorted(sample.events, key=lambda event: (event["is_cut"], -event["peak"]))
        shapes = self.histories.storms(highest[:_SHAPES])
        for name, law in self._laws.items():
            self._largest[name] = single_waves.Largest(law, shapes, 0.5 if power is None else power)

    def rows(self, found: Estimate, group: str, at_most: list[Row] | None = None) -> list[Row]:
        rows = [
            row
            | {"group_name": group, "hs_m": row["level"]}
            | {"hs_lower_m": row["lower"], "hs_upper_m": row["upper"]}
            for row in found.levels
        ]
        if not (found.sample and found.curve):
            return rows
        heights, sample = floats(Table.of(rows), "hs_m"), found.sample
        periods = np.array(
            [row.get("group_return_period_yr") or row["return_period_yr"] for row in rows]
        )
        tm02, tz, wind = (
            associated_values(
                sample.values, self.histories.at_peaks(name, sample.events), heights, power
            )
            for name, power in (("tm02_s", 0.5), ("tz_s", 0.5), ("wind_ms", 1))
        )
        columns = {"tm02_s": tm02[0], "tz_s": tz[0], "wind_ms": wind[0]}
        columns["wind_upper_ms"] = wind[0] * self._wind_margin(sample)
        for name, largest in self._largest.items():
            columns[name] = largest.levels(found.curve.levels, periods)
            if at_most:
                columns[name] = np.fmin(columns[name], floats(Table.of(at_most), name))
        for place, row in enumerate(rows):
            if row["hs_m"] is not None:
                row |= {name: finite(column[place]) for name, column in columns.items()}
                row |= self._in_depth(row)
        return [dict.fromkeys(columns) | row for row in rows]

    def _wind_margin(self, sample: Sample) -> float:
        """The 90th percentile over the median, by count: a few calms would swell a lognormal's."""
        winds = self.histories.at_peaks("wind_ms", sample.events)
        shares = winds / associated_values(sample.values, winds, np.array(sample.values), 1)[0]
        return float(np.nanpercentile(shares, 90)) if np.isfinite(shares).any() else math.nan

    def _in_depth(self, row: Row) -> Row:
        """With the largest wave's period. Neither of Forristall's laws allows for breaking."""
        if row.get("hmax_m") is None:
            return {}
        tp = row["tp_s"] or (row["tz_s"] and row["tz_s"] * single_waves.OVER_TZ["tp_s"])
        found: Row = {"hmax_period_s": tp and _PERIOD_OVER_TP * tp}
        if not (self._depth and self._wavelength):
            return found
        limit = BREAKING_RATIO * self._depth
        if tp:
            length = float(self._wavelength(np.array(found["hmax_period_s"])))
            limit = min(limit, _MICHE * length * math.tanh(2 * math.pi * self._depth / length))
        found["is_depth_limited"] = limit < row["hmax_m"]
        if found["is_depth_limited"]:
            found |= {"hmax_m": limit, "reliability": worst(row["reliability"], INDICATIVE)}
        if row.get("crest_m"):
            found["crest_m"] = min(row["crest_m"], _MOST_CREST_SHARE * min(limit, row["hmax_m"]))
        if depth_warnings(row["hs_m"], self._depth):
            found["reliability"] = NONE
        return found

    def storm_table(self) -> Table:
        events = self._sample.events
        columns = {name: self.histories.at_peaks(name, events) for name in ("tm02_s", "wind_ms")}
        if self._laws:
            storms = self.histories.storms(events)
            for name, law in self._laws.items():
                columns[f"likeliest_{name}"] = single_waves.most_probable(law, storms)
        return Table.of(
            {"station_id": self._sample.record.selection.station_id, "peak_utc": event["peak_utc"]}
            | {"hs_m": event["peak"], "tp_s": event["peak_tp_s"], "dir_deg": event["peak_dir_deg"]}
            | {name: finite(column[place]) for name, column in columns.items()}
            | {"is_cut": event["is_cut"]}
            for place, event in enumerate(events)
        )


def _wavelengths(store: Store, depth: float) -> Callable[[Floats], Floats]:
    periods = np.geomspace(0.3, 100, 400)
    lengths = store.query(
        "select wavelength(period, ?) as length from (select unnest(?) as period) order by period",
        [depth, periods.tolist()],
    )
    known = floats(lengths, "length")
    return lambda wanted: np.asarray(np.interp(wanted, periods, known))
