"""A batch on Spark: the models as sqlglot renders them, and the fits as Arrow UDFs."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pyarrow as pa
from pyspark.errors import AnalysisException
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as fn
from pyspark.sql.pandas.types import to_arrow_schema
from pyspark.sql.types import StructType
from sqlglot import exp

from wavedb.errors import WavedbError
from wavedb.lake import layout, work
from wavedb.lake.spark_session import HadoopFiles
from wavedb.sql.render import render
from wavedb.tables import Row

_VIEWS = (
    "raw_observations",
    "raw_stations",
    "clean_observations",
    "lake_spans",
    "lake_observations",
)
_GLOB_CHARACTERS = str.maketrans({character: f"\\{character}" for character in "[]{}*?\\"})


def run(spark: SparkSession, lake: str, draft: str, resamples: int) -> tuple[Row, list[str]]:
    """Write every relation under `draft`. Only one row of totals comes back to the driver."""
    scratch = f"{draft}/scratch"

    def sql(query: str) -> DataFrame:
        return spark.sql(render(query, "spark", work.lake_models()))

    def stored(frame: DataFrame, name: str) -> DataFrame:
        """Written down, so that the queries that read it do not each work it out again."""
        frame.write.parquet(f"{scratch}/{name}")
        return spark.read.parquet(f"{scratch}/{name}".translate(_GLOB_CHARACTERS))

    try:
        columns = _read(spark, f"{lake}/{layout.OBSERVATIONS}", "raw_observations")
        if not columns:
            raise WavedbError(
                f"there are no Parquet files in {lake}/{layout.OBSERVATIONS}; see `wavedb "
                "export --lake`"
            )
        layout.check_columns(columns, lake)
        station_columns = _read(spark, f"{lake}/{layout.STATIONS}", "raw_stations")
        observations = sql(layout.cleaning_query(columns, station_columns))
        observations.createOrReplaceTempView("clean_observations")
        stored(sql(layout.SPANS_QUERY), "spans").createOrReplaceTempView("lake_spans")
        totals = sql(layout.TOTALS_QUERY).collect()[0].asDict()
        warnings = layout.check_totals(totals, lake)
        if totals["unstepped"]:
            stepped = observations.groupBy("station_id").applyInArrow(
                _with_steps, observations.schema
            )
            observations = stored(stepped, "observations")
        observations.createOrReplaceTempView("lake_observations")

        for relation, query in work.queries().items():
            sql(query).write.parquet(f"{draft}/{relation}")
        # The lists are small but slow to fit, so Spark would put them in too few tasks by itself.
        tasks = max(4 * spark.sparkContext.defaultParallelism, totals["stations"] // 200)
        inputs = sql(work.FIT_INPUTS).repartition(min(tasks, totals["stations"]))
        schema = _fitted_schema()
        fit = partial(_fit, schema=to_arrow_schema(schema), resamples=resamples)
        fitted = stored(inputs.mapInArrow(fit, schema), "fitted")
        for table in work.FITTED:
            own = fitted.where(fn.col("relation") == table).select(*work.column_types(table))
            own.write.parquet(f"{draft}/{table}")
    finally:
        for view in _VIEWS:
            spark.catalog.dropTempView(view)
    HadoopFiles(spark).remove(scratch)
    return totals, warnings


def _read(spark: SparkSession, folder: str, view: str) -> list[str]:
    """Make a view of a folder's Parquet files, and return its columns; none if it has no files."""
    reader = spark.read.options(mergeSchema=True, pathGlobFilter="*.parquet")
    try:
        frame = reader.parquet(folder.translate(_GLOB_CHARACTERS))
    except AnalysisException as error:
        if error.getCondition() in ("PATH_NOT_FOUND", "UNABLE_TO_INFER_SCHEMA"):
            return []
        raise
    frame.createOrReplaceTempView(view)
    return [name.lower() for name in frame.columns]


def _fitted_schema() -> StructType:
    """The columns of all three tables, and `relation` to tell their rows apart."""
    types = {"relation": "varchar"} | {
        n: t for table in work.FITTED for n, t in work.column_types(table).items()
    }
    fields = [
        f"`{name}` {exp.DataType.build(kind, dialect='duckdb').sql('spark')}"
        for name, kind in types.items()
    ]
    schema = StructType.fromDDL(", ".join(fields))
    assert isinstance(schema, StructType)
    return schema


def _with_steps(station: Any) -> Any:
    station = station.sort_by("time_utc")
    values = {name: station[name].to_numpy() for name in layout.STEPS}
    for name, seconds in work.station_steps(station["time_utc"].to_numpy(), values).items():
        station = station.set_column(station.column_names.index(name), name, pa.array(seconds))
    return station


def _fit(batches: Iterator[Any], schema: Any, resamples: int) -> Iterator[Any]:
    for batch in batches:
        for place in range(batch.num_rows):
            (inputs,) = batch.slice(place, 1).to_pylist()
            rows = [row | {"relation": table} for table, row in work.fit_station(inputs, resamples)]
            yield pa.RecordBatch.from_pylist(rows, schema=schema)
