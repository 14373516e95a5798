"""The work of a batch on any engine: its queries, and what Python does for a station."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wavedb.analytics.extremes.samples import Sample, storm_sample
from wavedb.analytics.refresh.standard import RULE, STORM_RULE, standard_results
from wavedb.analytics.shared.record import Record
from wavedb.analytics.shared.saved import as_json
from wavedb.command.selection import Selection
from wavedb.errors import NotEnoughData
from wavedb.ingest.layout import Floats, Times
from wavedb.ingest.merging.rows import seconds_of
from wavedb.ingest.merging.steps import steps_and_weights
from wavedb.lake.layout import STEPS
from wavedb.sql import catalog
from wavedb.sql.catalog import Model
from wavedb.tables import Row

FITTED = ("fits", "return_levels", "idf_curves")
FIT_INPUTS = f"select * from fit_inputs({RULE.max_gap_h})"
# saved_utc stays null, so that the same lake gives the same rows.
_STAMP = {"origin": "batch", "is_stale": False}


@cache
def lake_models() -> dict[str, Model]:
    """Those that read a lake in place of a warehouse's tables, and the one that feeds the fits."""
    paths = sorted((catalog.FOLDER / "lake").glob("*.sql"))
    return {model.name: model for model in map(Model.read, paths)}


@cache
def column_types(table: str) -> dict[str, str]:
    """The columns of a table of saved results, with DuckDB's types."""
    import duckdb

    with duckdb.connect() as connection:
        connection.execute("\n".join(step.sql for step in catalog.migration_steps()))
        return {row[0]: row[1] for row in connection.execute(f"describe {table}").fetchall()}


def queries() -> dict[str, str]:
    """The results that need no fit, by the name of their relation."""
    constants = {"origin": "'batch'", "settings": f"'{as_json(STORM_RULE)}'", "is_stale": "false"}
    constants["saved_utc"] = "cast(null as timestamp)"
    columns = [
        f"{constants[n]} as {n}" if n in constants else n for n in column_types("storm_catalog")
    ]
    storms = f"storms(null, '{STORM_RULE['threshold']}', max_gap_h := {STORM_RULE['max_gap_h']})"
    return {
        "monthly_summary": "select * from monthly_summary",
        "seasonal_summary": "select * from seasonal_summary",
        "storm_catalog": f"select {', '.join(columns)} from {storms}",
    }


def station_steps(times: Times, values: Mapping[str, Floats]) -> dict[str, NDArray[np.int32]]:
    """The step columns of one station's rows in time order; 0 where there is no value."""
    columns = {}
    for variable, names in STEPS.items():
        present = ~np.isnan(values[variable])
        for name, seconds in zip(names, steps_and_weights(seconds_of(times[present])), strict=True):
            columns[name] = np.zeros(len(times), dtype=np.int32)
            columns[name][present] = seconds
    return columns


def fit_station(inputs: Mapping[str, Any], resamples: int) -> Iterator[tuple[str, Row]]:
    """From a row of `fit_inputs` to rows of the tables in `FITTED`, each with its table."""
    station_id = inputs["station_id"]

    def draw() -> Sample:
        if not inputs["months"]:
            raise NotEnoughData(f"station {station_id} has no wave heights")
        if inputs["level"] is None:
            raise NotEnoughData("no record is above zero")
        months = sorted(inputs["months"], key=lambda month: month["month_no"])
        record = Record(Selection({"station_id": station_id}), RULE.variable, months)
        return storm_sample(record, RULE, inputs["level"], inputs["storms"])

    years = sorted(inputs["years"] or (), key=lambda year: year["year"])
    fit, levels, curves = standard_results(
        station_id, draw, inputs["sustained"] or (), years, resamples
    )
    for table, rows in zip(FITTED, ([fit], levels, curves), strict=True):
        for row in rows:
            yield table, row | _STAMP | {"fit_id": inputs["fit_id"]}
