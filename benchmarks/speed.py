"""wavedb beside the tools that a user would otherwise pick, on the same files in the same run.

python benchmarks/speed.py [FOLDER] [--runs N]

FOLDER holds one station's yearly NDBC files; without it, 40 synthetic years are generated. The two
sides take turns, their answers must agree, and the ratio is of their median times.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path
from statistics import median

import numpy as np
import peers
import pyextremes
from common import compile_bytecode, describe_machine, wavedb_command, write_station

import wavedb
from wavedb.analytics import stats
from wavedb.analytics.idf.options import DURATIONS

# Between two recorded values, since pyextremes counts peaks above it and wavedb at or above.
THRESHOLD = 5.995


def printed(command):
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def peer(*arguments):
    return printed([sys.executable, peers.__file__, *map(str, arguments)])


def race(runs, *sides):
    """The answer and the median time of each side, after one run that warms the caches."""
    answers = [side() for side in sides]
    times = [[] for _ in sides]
    for _ in range(runs):
        for side, own in zip(sides, times, strict=True):
            start = time.perf_counter()
            side()
            own.append(time.perf_counter() - start)
    return answers, [median(own) for own in times]


def report(work, beside, target, ours_s, theirs_s):
    ratio = theirs_s / ours_s
    verdict = "met" if ratio >= target else "MISSED"
    figures = f"{ours_s:.3f} | {theirs_s:.3f} | {ratio:.2f} | {target:g}"
    print(f"| {work} | {beside} | {figures} | {verdict} |", flush=True)


def whole_processes(folder, db, runs):
    def ours(*arguments):
        return printed(wavedb_command(*arguments, "--db", db, "--format", "json"))

    def ingest():
        db.unlink(missing_ok=True)
        return sum(file["rows_read"] for file in ours("ingest", folder))

    def summarize(*options):
        return [month["hs_mean_m"] for month in ours("summarize", *options)[:12]]

    def levels():
        # pyextremes has no quality control, and counts outages as calm.
        options = ["--keep-flagged", "--exposure", "span", "--threshold", THRESHOLD]
        options += ["--interval", "bootstrap", "--return-periods", "10,50,100"]
        return [row["level"] for row in ours("extremes", *options)]

    def everything():
        ingest()
        return {"means": summarize("--keep-flagged"), "levels": levels()}

    (rows, theirs), times = race(runs, ingest, lambda: peer("read", folder))
    assert rows == theirs["rows"]
    report("`ingest`", "pandas, only reading", 1, *times)

    (means, theirs), times = race(runs, summarize, lambda: peer("query", db))
    np.testing.assert_allclose(means, theirs["means"], atol=0.01)
    report("`summarize`", "a bare DuckDB query", 0.4, *times)

    (whole, loaded, theirs), times = race(
        runs, everything, levels, lambda: peer("levels", folder, THRESHOLD)
    )
    for found, name in ((whole["means"], "means"), (whole["levels"], "levels"), (loaded, "levels")):
        np.testing.assert_allclose(found, theirs[name], atol=0.01)
    report("Files to summary and levels", "pandas and pyextremes", 3, times[0], times[2])
    report("Levels from a warehouse", "the same", 10, times[1], times[2])


def resampling(series, runs):
    for name, theirs, target, extraction in (
        ("gev", "genextreme", 50, {"method": "BM", "errors": "ignore"}),
        ("gpd", "genpareto", 25, {"method": "POT", "threshold": THRESHOLD, "r": "48h"}),
    ):
        model = pyextremes.EVA(series)
        model.get_extremes(**extraction)
        values = model.extremes.to_numpy()
        span_years = (series.index[-1] - series.index[0]) / np.timedelta64(1, "D") / 365.2425
        rate = 1 if name == "gev" else len(values) / span_years

        def by_wavedb(
            name=name,
            values=values,
            rate=rate,
        ):
            fit = stats.fit(values, name, threshold=THRESHOLD if name == "gpd" else None)
            stats.return_interval(values, fit, peers.PERIODS, rate, interval="bootstrap")
            return stats.return_level(fit, peers.PERIODS, rate)

        def by_pyextremes(model=model, theirs=theirs):
            model.fit_model(distribution=theirs)  # anew, or it would reuse its resamples
            return model.get_return_value(peers.PERIODS, alpha=0.95, n_samples=peers.RESAMPLES)[0]

        answers, times = race(runs, by_wavedb, by_pyextremes)
        np.testing.assert_allclose(*answers, atol=0.01)
        report(f"1,000 resamples, {name}", "pyextremes", target, *times)


def moving_minima(warehouse, series, runs):
    def by_wavedb():
        query = "select month_no, duration_h, hs_m from sustained_maxima(null) where hs_m >= 0"
        return warehouse.connection.execute(query).fetchnumpy()

    def by_pandas():
        hourly = series.resample("h", offset="-30min").mean().shift(30, freq="min")
        gap_h = hourly.isna().groupby(hourly.notna().cumsum()).transform("sum")
        filled = hourly.interpolate().where(hourly.notna() | (gap_h <= 2))
        return {hours: filled.rolling(hours).min().resample("MS").max() for hours in DURATIONS}

    (ours, theirs), times = race(runs, by_wavedb, by_pandas)
    order = np.lexsort((ours["month_no"], ours["duration_h"]))
    expected = np.concatenate([theirs[hours].dropna() for hours in DURATIONS])
    np.testing.assert_allclose(ours["hs_m"][order], expected)
    report("Moving minima, 37 durations", "pandas `rolling`", 3, *times)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?")
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    compile_bytecode(wavedb, pyextremes)
    print(describe_machine("pandas", "pyextremes"), f"; medians of {arguments.runs} runs\n", sep="")
    print(
        "| Work | Beside | wavedb (s) | Peer (s) | Times as fast | Target | |\n" + "|---" * 7 + "|"
    )
    with tempfile.TemporaryDirectory() as scratch:
        folder, db = arguments.folder or Path(scratch, "files"), Path(scratch, "bench.duckdb")
        if not arguments.folder:
            write_station(folder, "99001", years=40)
        whole_processes(folder, db, arguments.runs)
        with wavedb.connect(db, read_only=True) as warehouse:
            query = "select time_utc, hs_m from observations where hs_m >= 0 order by time_utc"
            series = warehouse.sql(query).df().set_index("time_utc").hs_m
            resampling(series, arguments.runs)
            moving_minima(warehouse, series, arguments.runs)


if __name__ == "__main__":
    main()
