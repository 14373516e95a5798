"""The reader on NDBC's real files, against pandas."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from wavedb.ingest.inputs import files
from wavedb.ingest.layout import ReadOptions, Standing
from wavedb.ingest.readers import formats

# In the order that every era has them, with the code for missing.
MISSING = {
    "wind_dir_deg": 999,
    "wind_speed_ms": 99,
    "gust_ms": 99,
    "hs_m": 99,
    "tp_s": 99,
    "tm02_s": 99,
    "wave_peak_dir_deg": 999,
    "pressure_hpa": 9999,
    "air_temp_c": 999,
    "water_temp_c": 999,
    "dewpoint_c": 999,
}
WAVES = ["hs_m", "tp_s", "tm02_s", "wave_peak_dir_deg"]


def read(path):
    return formats.read(files.open_file(path)[0].file, ReadOptions(station="any"))


def read_with_pandas(path):
    names = pd.read_csv(path, sep=r"\s+", nrows=0).columns
    table = pd.read_csv(path, sep=r"\s+", skiprows=1, names=names, comment="#", na_values="MM")
    parts = ["year", "month", "day", "hour", "minute"][: 5 if "mm" in names else 4]
    when = table.iloc[:, : len(parts)].set_axis(parts, axis=1)
    when.loc[when.year < 100, "year"] += 1900
    values = table.iloc[:, len(parts) : len(parts) + len(MISSING)].set_axis(list(MISSING), axis=1)
    values = values.mask(values == pd.Series(MISSING))
    for direction in ("wind_dir_deg", "wave_peak_dir_deg"):
        values[direction] = values[direction].replace(360, 0)
    values["wind_dir_deg"] = values.wind_dir_deg.mask(values.wind_speed_ms == 0)
    if "TIDE" in names:
        values["water_level_m"] = table.TIDE.mask(table.TIDE == 99) * 0.3048
    return values.set_index(pd.to_datetime(when)).dropna(axis=1, how="all")


def assert_values_match(series, expected):
    for column in expected:
        tolerance = 5e-5 if column == "water_level_m" else 0
        assert_allclose(series.values[column], expected[column], rtol=0, atol=tolerance)


@pytest.mark.parametrize(
    "pattern", ["44007/*", "44008/*", "46026/*", "odd/4[46]*", "odd/2020.txt", "odd/weather*"]
)
def test_archive_files_match_pandas(corpus, pattern):
    paths = list((corpus / "ndbc").glob(pattern))
    assert paths
    for path in paths:
        reading, expected = read(path), read_with_pandas(path)
        (series,) = reading.series
        assert (reading.rejected, reading.notes, reading.standing) == ([], [], Standing.ARCHIVE)
        assert set(series.values) == set(expected)
        assert_array_equal(series.times, expected.index)
        assert_values_match(series, expected)


def test_half_hourly_file_without_minutes(corpus):
    path = corpus / "ndbc/odd/41009h1993.txt"
    (series,), expected = read(path).series, read_with_pandas(path)
    delay = expected.index.duplicated() * np.timedelta64(30, "m")
    assert_array_equal(series.times, expected.index + delay)
    assert_values_match(series, expected)


@pytest.mark.parametrize("name", ["realtime/44013.txt", "realtime/46097.txt", "odd/41009h2021.txt"])
def test_realtime_files_keep_one_wave_sample_an_hour(corpus, name):
    reading, expected = read(corpus / "ndbc" / name), read_with_pandas(corpus / "ndbc" / name)
    (series,) = reading.series
    assert (reading.rejected, reading.standing) == ([], Standing.REALTIME)
    assert_array_equal(series.times, expected.index)
    assert_values_match(series, expected.drop(columns=WAVES, errors="ignore"))

    waves = expected.filter(WAVES).dropna(how="all").sort_values("tp_s")
    by_hour = waves.groupby(waves.index.floor("h")).first()
    samples = pd.DataFrame(series.values, series.times)[list(waves)].dropna(how="all")
    assert_array_equal(samples.sort_index(), by_hour)
