"""The error of contours on real buoys, and their time, beside virocon's OMAE2020 model.

python benchmarks/contours.py FOLDER, which holds corpus/ and reference/
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import virocon
from common import compile_bytecode, describe_machine, wavedb_command
from responses import errors, reference_levels, responses, rms
from scipy.stats import genpareto

import wavedb

PERIODS = (1, 20)
RECORDS = {"A": "tables/A.txt", "B": "contours/B.txt.gz"}
HALVED = ("44008", "46026")
PEER = """
import sys, virocon
descriptions, fits, _ = virocon.get_OMAE2020_Hs_Tz()
model = virocon.GlobalHierarchicalModel(descriptions)
model.fit(virocon.read_ec_benchmark_dataset(sys.argv[1]), fits)
for years in (1, 20):
    virocon.IFORMContour(model, virocon.calculate_alpha(1, years))
"""


def peer_contours(frame):
    descriptions, fits, _ = virocon.get_OMAE2020_Hs_Tz()
    model = virocon.GlobalHierarchicalModel(descriptions)
    model.fit(frame[["hs_m", "other"]].to_numpy(), fits)
    return [
        virocon.IFORMContour(model, virocon.calculate_alpha(1, n)).coordinates.T for n in PERIODS
    ]


def observed_levels(frame):
    """As the reference has them: the 1-year by counting peaks, the 20-year by a Pareto fit."""
    years, found = frame.weight_s.sum() / 3600 / 8766, []
    for values in responses(frame.hs_m.to_numpy(), frame.other.to_numpy()):
        series = pd.Series(values - 1e-12 * np.arange(len(values)), frame.time_utc)
        peaks = np.sort(series[series == series.rolling("97h", center=True).max()])[::-1]
        count = int(4 * years)
        shape, _, scale = genpareto.fit(peaks[:count] - peaks[count], floc=0)
        rare = peaks[count] + genpareto.isf(years / 20 / count, shape, 0, scale)
        found.append((np.interp(years, np.arange(1, len(peaks) + 1), peaks), rare))
    return np.transpose(found)


def scores(warehouse, station, frame, levels):
    """The errors of wavedb and of virocon, at each period."""
    start, end = frame.time_utc.iloc[[0, -1]]
    own = warehouse.contour(station, against="tm02", return_periods=PERIODS, start=start, end=end)
    curves = [(one.hs_m, one.tm02_s) for _, one in own.df().groupby("return_period_yr")]
    sides = (curves, peer_contours(frame))
    return [
        errors(*curve, level) for side in sides for curve, level in zip(side, levels, strict=True)
    ]


def seconds(command):
    began = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - began


def main(folder, db):
    corpus, reference, rows = folder / "corpus", reference_levels(folder), {}
    with wavedb.connect(db) as warehouse:
        for name, path in RECORDS.items():
            warehouse.ingest(corpus / path, station=name)
        warehouse.ingest([corpus / "ndbc" / name for name in HALVED])
        for name in (*RECORDS, *HALVED):
            frame = warehouse.sql(f"from joint_values('{name}', 'tm02') order by time_utc").df()
            if name in RECORDS:
                rows[name] = scores(warehouse, name, frame, [reference[name, n] for n in PERIODS])
                continue
            halves = frame[: len(frame) // 2], frame[len(frame) // 2 :]
            rows[name] = np.hstack(
                [scores(warehouse, name, a, observed_levels(b)) for a, b in (halves, halves[::-1])]
            )
    rows["A and B"] = np.hstack([rows["A"], rows["B"]])
    print("| RMS error (%) | wavedb, 1 year | 20 years | virocon, 1 year | 20 years |")
    for name, found in rows.items():
        print(f"| {name} | {' | '.join(f'{rms(own):.1f}' for own in found)} |")

    compile_bytecode(wavedb, virocon)
    asked = ("--return-periods", "1,20", "--interval", "none", "--db", db)
    commands = (
        wavedb_command("contour", "--station", "A", *asked),
        [sys.executable, "-c", PEER, corpus / RECORDS["A"]],
    )
    runs = [[seconds(command) for command in commands] for _ in range(3)]
    own, peer = map(statistics.median, zip(*runs, strict=True))
    print(f"wavedb {own:.2f} s, virocon {peer:.2f} s: {peer / own:.2f} times as fast")


if __name__ == "__main__":
    print(describe_machine("virocon"))
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]), Path(scratch, "a.duckdb"))
