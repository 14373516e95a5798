"""Wrote 0001-files.duckdb.xz, from two synthetic NDBC files, with the wavedb of commit 25d5d85."""

import gzip
import hashlib
import lzma
from pathlib import Path

import wavedb
from wavedb.ingest import formats
from wavedb.ingest.layout import InputFile, ReadOptions
from wavedb.ingest.load import load
from wavedb.ingest.source import Source

with wavedb.connect("files.duckdb") as warehouse:
    for name in ("44999.txt", "44999b2026.txt.gz"):
        stored = (Path(__file__).parents[2] / "ingest" / "cases" / name).read_bytes()
        file = InputFile(name, gzip.decompress(stored) if name.endswith(".gz") else stored)
        checksum = hashlib.sha256(stored).hexdigest()
        load(warehouse, [Source(name, name, checksum, "{}", formats.read(file, ReadOptions()))])
    warehouse.qc_reject("44999", time="2026-11-01 00:50", variable="wave_dir")
Path("0001-files.duckdb.xz").write_bytes(lzma.compress(Path("files.duckdb").read_bytes()))
