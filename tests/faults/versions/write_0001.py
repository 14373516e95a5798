"""Wrote 0001.duckdb.xz, of synthetic records, when run with the wavedb of commit 25d5d85."""

import lzma
from pathlib import Path

import numpy as np

import wavedb
from wavedb.ingest.layout import Reading, Series, Standing
from wavedb.ingest.load import load
from wavedb.ingest.source import Source

times = np.arange("2001-01-01", "2007-01-01", 3 * 3600, dtype="M8[s]")
weather = np.convolve(np.random.default_rng(1).normal(size=len(times)), np.hanning(16), "same")
record = Series("SYNTHETIC", times, {"hs_m": (1.5 * np.exp(0.17 * weather)).round(1)}, {})
with wavedb.connect("0001.duckdb") as warehouse:
    load(
        warehouse, [Source.generated("synthetic", Reading("synthetic", [record], Standing.ARCHIVE))]
    )
    warehouse.refresh()
    warehouse.sql("create view my_levels as select * from return_levels", write=True)
Path("0001.duckdb.xz").write_bytes(lzma.compress(Path("0001.duckdb").read_bytes()))
