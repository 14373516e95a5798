"""The `batch` command."""

import os
from dataclasses import field
from textwrap import indent
from typing import TYPE_CHECKING, Annotated, Literal

from wavedb.analytics.refresh.options import Standard
from wavedb.command.definition import command
from wavedb.command.options import Option, PathLike
from wavedb.command.result import Result
from wavedb.errors import UsageError, WavedbError
from wavedb.lake.folders import LocalFiles, located, whole_folder
from wavedb.store import STANDARD_TABLES, Store
from wavedb.tables import Row, Section, Table
from wavedb.wording import counted

if TYPE_CHECKING:
    from pyspark.sql import SparkSession


Engine = Literal["duckdb", "spark"]
RELATIONS = ("monthly_summary", "seasonal_summary", *STANDARD_TABLES)


class BatchOptions(Standard):
    lake: Annotated[
        PathLike | None,
        Option("A folder as `wavedb export --lake` writes it.", "LAKE", argument=True),
    ] = field(default=None, kw_only=False)
    output: Annotated[
        PathLike | None,
        Option("Gets a folder per relation, once all are complete.", "DIR", short="-o"),
    ] = field(default=None, kw_only=False)
    engine: Annotated[Engine | None, Option("DuckDB unless a master is given.")] = None
    master: Annotated[
        str | None, Option("Of Spark; local mode on loopback if left out.", "URL")
    ] = None
    spark: Annotated["SparkSession | None", Option("Your own SparkSession.", python_only=True)] = (
        None
    )
    show_sql: Annotated[bool, Option("Print the queries; run nothing.")] = False
    dialect: Annotated[Engine | None, Option("For --show-sql.")] = None


@command(BatchOptions, "wavedb batch lake --output results")
def batch(_: Store, asked: BatchOptions) -> Result:
    """Work out the standard results for every station of a Parquet lake, on DuckDB or Spark."""
    from wavedb.lake import on_duckdb

    lake, output, spark, master = asked.lake, asked.output, asked.spark, asked.master
    engine = asked.engine or ("spark" if spark or master else "duckdb")
    if asked.show_sql:
        return _rendered(asked.dialect or engine)
    if lake is None or output is None or asked.dialect:
        raise UsageError("give a lake and --output, or --show-sql with or without --dialect")
    if (engine == "duckdb" and (spark or master)) or (spark and master):
        raise UsageError("--master goes with --engine spark, and not with a session of your own")
    source, target = located(lake), located(output)
    if f"{target}/".startswith(tuple(f"{source}/{part}/" for part in ("observations", "stations"))):
        raise UsageError("--output must lie outside the lake's own folders")
    if "://" not in source and not os.path.isdir(source):
        raise WavedbError(f"there is no lake at {lake}; write one with `wavedb export --lake`")
    if engine == "spark":
        totals, warnings = _on_spark(source, target, spark, master, asked.resamples)
    elif "://" in source + target:
        raise UsageError("DuckDB takes local folders; for other storage use --engine spark")
    else:
        with whole_folder(target, "batch", RELATIONS, LocalFiles()) as draft:
            totals, warnings = on_duckdb.run(source, draft, asked.resamples, asked.progress)
    table = Table.of({"relation": name, "folder": f"{target}/{name}"} for name in RELATIONS)
    lines = [
        f"Worked through {counted(totals['records'], 'record')} of "
        f"{counted(totals['stations'], 'station')} on {engine}.",
        f"In {output}: {', '.join(RELATIONS)}.",
        "A station that could not be fitted has its reason in return_levels and idf_curves.",
    ]
    return Result({"relations": table}, "relations", [Section(lines=lines)], warnings)


def _on_spark(
    lake: str, output: str, given: "SparkSession | None", master: str | None, resamples: int
) -> tuple[Row, list[str]]:
    try:
        from wavedb.lake import on_spark
        from wavedb.lake.spark_session import HadoopFiles, session
    except ImportError as error:
        raise WavedbError(
            f"--engine spark needs {error.name}, and Java 17; for the extra wavedb[spark], run "
            'pip install "pyspark>=4.0" "pyarrow>=15"'
        ) from error
    with session(given, master) as spark:
        files = HadoopFiles(spark) if "://" in output else LocalFiles()
        with whole_folder(output, "batch", RELATIONS, files) as draft:
            # Without a scheme, a cluster would look for the path on its own default file system.
            source, target = (p if "://" in p else f"file://{p}" for p in (lake, draft))
            return on_spark.run(spark, source, target, resamples)


def _rendered(dialect: str) -> Result:
    from wavedb.lake import work
    from wavedb.sql.render import render

    queries = work.queries() | {"fit_inputs": work.FIT_INPUTS}
    rows = [(name, render(query, dialect, work.lake_models())) for name, query in queries.items()]
    # Indented lines are printed as they are, without wrapping.
    page = [
        Section(lines=[f"-- {name}", *indent(f"{sql};", "  ").splitlines()]) for name, sql in rows
    ]
    return Result({"sql": Table(["relation", "sql"], rows)}, "sql", page)
