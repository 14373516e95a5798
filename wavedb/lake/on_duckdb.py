"""A batch on DuckDB: the stored macros themselves, on a part of the lake at a time."""

import glob
import os
from itertools import pairwise
from typing import Any

import duckdb
import numpy as np

from wavedb.command.options import Progress
from wavedb.errors import WavedbError, first_line
from wavedb.ingest.merging.rows import null_as_nan
from wavedb.lake import layout, work
from wavedb.lake.export import in_parts
from wavedb.store import schema
from wavedb.tables import Row


def run(lake: str, draft: str, resamples: int, progress: Progress | None) -> tuple[Row, list[str]]:
    """Write every relation under `draft`. Returns the lake's totals and the warnings."""
    try:
        with duckdb.connect(config={"temp_directory": f"{draft}/spill"}) as connection:
            connection.execute("set enable_progress_bar = false; set timezone = 'UTC'")
            return _Run(connection, lake, draft, resamples).everything(progress)
    except duckdb.Error as error:
        raise WavedbError(f"cannot work through {lake}: {first_line(error)}") from error


class _Run:
    def __init__(
        self, connection: duckdb.DuckDBPyConnection, lake: str, draft: str, resamples: int
    ) -> None:
        self.connection, self.lake, self.draft, self.resamples = connection, lake, draft, resamples
        self.files = _parquet_files(f"{lake}/{layout.OBSERVATIONS}")
        if not self.files:
            raise WavedbError(
                f"there are no Parquet files in {lake}/{layout.OBSERVATIONS}; see `wavedb "
                "export --lake`"
            )
        columns = self._read(self.files, "raw_observations")
        layout.check_columns(columns, lake)
        connection.execute("create table no_observations as from raw_observations limit 0")
        station_files = _parquet_files(f"{lake}/{layout.STATIONS}")
        station_columns = self._read(station_files, "raw_stations") if station_files else []
        self.cleaning = layout.cleaning_query(columns, station_columns)

    def everything(self, progress: Progress | None) -> tuple[Row, list[str]]:
        execute = self.connection.execute
        stations = self._survey()
        (totals,) = self._rows(layout.TOTALS_QUERY)
        warnings = layout.check_totals(totals, self.lake)
        execute("alter table lake_spans rename to all_spans")
        schema.upgrade(self.connection, 0)
        done = 0
        for number, part in enumerate(in_parts(stations, "n")):
            self._load(part, has_steps=not totals["unstepped"])
            if not number:
                execute("\n".join(model.sql for model in work.lake_models().values()))
            for relation, query in work.queries().items():
                self._write(relation, number, query)
            self._fit(number)
            done += len(part)
            if progress:
                progress(done, len(stations))
        return totals, warnings

    def _survey(self) -> list[Row]:
        """Make `lake_spans`, and return each station with its size and the files that hold it.

        Counting distinct times takes memory, so it too is done a part at a time.
        """
        stations = self._rows(
            "select cast(station_id as varchar) as station_id, count(*) as n, "
            "list(distinct wavedb_file) as files from raw_observations group by 1 order by 1"
        )
        self.connection.execute(f"create view clean_observations as {self.cleaning}")
        self.connection.execute(f"create table lake_spans as {layout.SPANS_QUERY} limit 0")
        done = 0
        for part in in_parts(stations, "n"):
            self._narrow(part)
            numbered = f"select * replace (fit_id + {done} as fit_id) from ({layout.SPANS_QUERY})"
            self.connection.execute(f"insert into lake_spans {numbered}")
            done += len(part)
        return stations

    def _narrow(self, part: list[Row]) -> None:
        """Point `clean_observations` at these stations, and at only the files that hold them."""
        files = sorted({file for station in part for file in station["files"]})
        self.connection.execute(
            "create or replace table part_stations as select unnest(?::varchar[]) as id",
            [[station["station_id"] for station in part]],
        )
        self._read(files, "part_files")
        # The empty table supplies any optional column that these files lack.
        self.connection.execute(
            "create or replace view raw_observations as select * from part_files "
            "semi join part_stations on cast(station_id as varchar) is not distinct from id "
            "union all by name select * from no_observations"
        )
        self.connection.execute(f"create or replace view clean_observations as {self.cleaning}")

    def _load(self, part: list[Row], has_steps: bool) -> None:
        execute = self.connection.execute
        self._narrow(part)
        execute(
            "create or replace table lake_spans as from all_spans semi join part_stations on "
            "station_id = id"
        )
        execute(
            "create or replace table lake_observations as from clean_observations order by "
            "station_id, time_utc"
        )
        if has_steps:
            return
        rows = execute(
            f"select time_utc, {', '.join(layout.STEPS)} from lake_observations"
        ).fetchnumpy()
        values = {name: null_as_nan(rows[name]) for name in layout.STEPS}
        times, edges = (
            np.asarray(rows["time_utc"]),
            np.cumsum([0, *(station["n"] for station in part)]),
        )
        steps = [
            work.station_steps(
                times[first:end], {name: data[first:end] for name, data in values.items()}
            )
            for first, end in pairwise(edges)
        ]
        self.connection.register(
            "steps", {name: np.concatenate([s[name] for s in steps]) for name in steps[0]}
        )
        execute(
            "create or replace table lake_observations as select old.* exclude "
            f"({', '.join(steps[0])}), "
            "steps.* from lake_observations as old positional join steps"
        )
        self.connection.unregister("steps")

    def _fit(self, number: int) -> None:
        fitted: dict[str, list[Row]] = {table: [] for table in work.FITTED}
        for inputs in self._rows(f"{work.FIT_INPUTS} order by station_id"):
            for table, row in work.fit_station(inputs, self.resamples):
                fitted[table].append(row)
        for table, rows in fitted.items():
            types = work.column_types(table)
            columns = ", ".join(f'unnest(?::{kind}[]) as "{name}"' for name, kind in types.items())
            self.connection.execute(
                f"create or replace table fitted as select {columns}",
                [[row.get(name) for row in rows] for name in types],
            )
            self._write(table, number, "from fitted")

    def _read(self, files: list[str], view: str) -> list[str]:
        self.connection.read_parquet(
            [glob.escape(file) for file in files], union_by_name=True, filename=True
        ).select("* exclude (filename), filename as wavedb_file").create_view(view)
        return [name.lower() for name in self.connection.table(view).columns]

    def _rows(self, query: str) -> list[dict[str, Any]]:
        cursor = self.connection.execute(query)
        names = [column[0] for column in cursor.description]
        return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]

    def _write(self, relation: str, number: int, query: str) -> None:
        os.makedirs(f"{self.draft}/{relation}", exist_ok=True)
        path = f"{self.draft}/{relation}/part-{number:05}.parquet"
        self.connection.execute(f"copy ({query}) to ? (format parquet, compression zstd)", [path])


def _parquet_files(folder: str) -> list[str]:
    return sorted(glob.glob(f"{glob.escape(folder)}/**/*.parquet", recursive=True))
