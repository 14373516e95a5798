"""The list of commands. A line here makes a method, a command and an entry in the reference."""

import os

from wavedb.analytics.attenuation import attenuation
from wavedb.analytics.calibrate import calibrate
from wavedb.analytics.contour import contour
from wavedb.analytics.design import design
from wavedb.analytics.distribution import distribution
from wavedb.analytics.durations import durations
from wavedb.analytics.extremes import extremes
from wavedb.analytics.histogram import histogram
from wavedb.analytics.idf import idf
from wavedb.analytics.monthly_extremes import monthly_extremes
from wavedb.analytics.nearshore import nearshore
from wavedb.analytics.refresh import refresh
from wavedb.analytics.rose import rose
from wavedb.analytics.scatter import scatter
from wavedb.analytics.series import series
from wavedb.analytics.storms import storms
from wavedb.analytics.summarize import summarize
from wavedb.analytics.thresholds import thresholds
from wavedb.analytics.wind_extremes import wind_extremes
from wavedb.analytics.wind_waves import wind_waves
from wavedb.analytics.windows import windows
from wavedb.command.methods import method, parameter_names, standalone
from wavedb.command.options import PathLike
from wavedb.demo import demo
from wavedb.ingest.command import ingest
from wavedb.ingest.fetch.command import fetch
from wavedb.lake.batch import batch
from wavedb.manage.flags import qc, qc_accept, qc_reject, qc_reset
from wavedb.manage.sources import remove, sources
from wavedb.manage.stations import stations, stations_set
from wavedb.report.command import report
from wavedb.share.export import export
from wavedb.share.publish import publish
from wavedb.share.query import prepare, sql
from wavedb.store import DEFAULT_PATH, Store

LOAD, CLIMATE, STORMS = "Load and check", "Climate", "Storms and extremes"
SITE, SHARE = "Wind and site", "Query and share"


class Warehouse(Store):
    """An open warehouse. Each method returns a `Result`, whose `df()` gives a DataFrame.

    `connection` is the DuckDB connection underneath, with the fitting functions registered.
    """

    demo = method(demo, LOAD)
    ingest = method(ingest, LOAD)
    fetch = method(fetch, LOAD)
    stations = method(stations, LOAD)
    stations_set = method(stations_set, LOAD)
    sources = method(sources, LOAD)
    remove = method(remove, LOAD)
    qc = method(qc, LOAD)
    qc_accept = method(qc_accept, LOAD)
    qc_reject = method(qc_reject, LOAD)
    qc_reset = method(qc_reset, LOAD)

    summarize = method(summarize, CLIMATE)
    scatter = method(scatter, CLIMATE)
    histogram = method(histogram, CLIMATE)
    rose = method(rose, CLIMATE)
    series = method(series, CLIMATE)
    distribution = method(distribution, CLIMATE)

    storms = method(storms, STORMS)
    extremes = method(extremes, STORMS)
    design = method(design, STORMS)
    contour = method(contour, STORMS)
    thresholds = method(thresholds, STORMS)
    durations = method(durations, STORMS)
    idf = method(idf, STORMS)
    monthly_extremes = method(monthly_extremes, STORMS)
    windows = method(windows, STORMS)

    wind_extremes = method(wind_extremes, SITE)
    wind_waves = method(wind_waves, SITE)
    attenuation = method(attenuation, SITE)
    calibrate = method(calibrate, SITE)
    nearshore = method(nearshore, SITE)

    sql = method(sql, SHARE)
    report = method(report, SHARE)
    refresh = method(refresh, SHARE)
    batch = staticmethod(standalone(batch, SHARE))
    publish = method(publish, SHARE)
    export = method(export, SHARE)


batch_function = Warehouse.batch


def connect(path: PathLike | None = None, *, read_only: bool = False) -> Warehouse:
    """Open a warehouse, creating it unless `read_only`. The default path is that of the commands.

    Other programs, such as BI tools, can share the file only with `read_only`.
    """
    warehouse = Warehouse(path or os.environ.get("WAVEDB_DB") or DEFAULT_PATH, read_only=read_only)
    with parameter_names({}):
        prepare(warehouse)
    return warehouse
