"""The error of the 100-year level on synthetic records, from quality control on, beside pyextremes.

python benchmarks/accuracy.py [--records N] [--years N] [CLIMATE ...]
"""

import argparse
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from climates import CLIMATES, YEAR_H
from common import describe_machine
from pyextremes import EVA

import wavedb
from wavedb.analytics import stats
from wavedb.ingest.layout import Reading, Series, Standing
from wavedb.ingest.load import load
from wavedb.ingest.source import Source

PERIOD, PEER_PERCENTILE = 100, 99.5


def peer_level(series):
    model = EVA(series)
    model.get_extremes("POT", threshold=np.percentile(series, PEER_PERCENTILE), r="48h")
    model.fit_model(distribution="genpareto")
    return model.get_return_value(PERIOD)[0]


def trial(heights):
    times = pd.date_range("1981-01-01", periods=len(heights), freq="h")
    series = pd.Series(heights, times).dropna()
    record = Series("S", series.index.to_numpy("M8[s]"), {"hs_m": series.to_numpy()}, {})
    with tempfile.TemporaryDirectory() as folder, wavedb.connect(Path(folder, "a.duckdb")) as own:
        load(own, [Source.generated("S", Reading("synthetic", [record], Standing.ARCHIVE))])
        default = own.extremes("S", return_periods=PERIOD)
    (row,), peaks = default.table, default.tables["sample"].column("peak")
    likeliest = stats.fit(peaks, "gpd", "mle", threshold=row["threshold"])
    return row | {
        "default": row["level"],
        "mle": float(stats.return_level(likeliest, PERIOD, len(peaks) / row["observed_years"])),
        "pyextremes": peer_level(series),
        "is_warned": "apart from the rest" in (row["warnings"] or ""),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("climates", nargs="*", default=list(CLIMATES))
    parser.add_argument("--records", type=int, default=300)
    parser.add_argument("--years", type=int, default=20)
    asked = parser.parse_args()
    warnings.simplefilter("ignore")
    print(describe_machine("pyextremes"), f"\n{asked.records} records of {asked.years} years")
    print("Bias / RMSE in m; then the default's 95% coverage, and how often storms stand apart\n")
    print("|Climate|True level|Default|mle|pyextremes|Covered|Apart|\n" + "|---" * 7 + "|")
    for name in asked.climates:
        (climate, truth), random = CLIMATES[name], np.random.default_rng(1)
        hours = asked.years * YEAR_H
        found = pd.DataFrame(trial(climate(hours, random)) for _ in range(asked.records))
        errors = (found[column] - truth for column in ("default", "mle", "pyextremes"))
        cells = [f"{error.mean():+.2f} / {np.sqrt((error**2).mean()):.2f}" for error in errors]
        shares = (found["lower"].le(truth) & found["upper"].ge(truth), found["is_warned"])
        cells += [f"{share.mean():.0%}" for share in shares]
        print("", name, f"{truth:.2f}", *cells, "", sep="|", flush=True)


if __name__ == "__main__":
    main()
