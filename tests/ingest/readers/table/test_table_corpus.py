"""Agencies' tables, against what pandas reads when it is told their layout."""

import zipfile

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from wavedb.ingest.layout import InputFile, ReadOptions
from wavedb.ingest.readers import formats


def read(path, station="A", **options):
    content = path.read_bytes()
    if path.suffix == ".zip":
        with zipfile.ZipFile(path) as archive:
            content = archive.read(archive.namelist()[0])
    return formats.read(InputFile(path.name, content), ReadOptions(station=station, **options))


@pytest.mark.parametrize(
    ("pattern", "layout", "time", "date_format", "places"),
    [
        ("A.txt", {"sep": ";"}, 0, "%Y-%m-%d-%H", {"hs_m": 1, "tm02_s": 2}),
        ("C44131*", {}, 1, "%m/%d/%Y %H:%M", {"hs_m": 6, "wind_speed_ms": 12}),
        ("ERA5*", {"comment": "#"}, 0, None, {"tp_s": 1, "hs_m": 2}),
        ("NORA3*", {"comment": "#"}, 0, None, {"wind_speed_ms": 1, "hs_m": 16, "te_s": 24}),
        ("SYD*", {"skiprows": 10, "header": None}, 0, "%d-%b-%Y %H:%M", {"hs_m": 1, "tp_s": 4}),
        ("single*", {}, 0, "%Y-%m-%d %H:%M:%S+00:00", {"hs_m": 1}),
        ("townsville_2017*", {"na_values": [-99.9]}, 0, "%m/%d/%Y %H:%M", {"hs_m": 1, "tp_s": 4}),
        ("townsville_2019*", {"na_values": [-99.9]}, 0, None, {"hs_m": 1, "tp_s": 3}),
    ],
)
def test_values_match(corpus, pattern, layout, time, date_format, places):
    (path,) = (corpus / "tables").glob(pattern)
    expected = pd.read_csv(path, skipinitialspace=True, **layout).dropna(how="all")
    reading = read(path)
    (series,) = reading.series
    assert not reading.rejected
    assert_array_equal(series.times, pd.to_datetime(expected.iloc[:, time], format=date_format))
    for name, place in places.items():
        assert_allclose(series.values[name], expected.iloc[:, place])


def test_interleaved_stations_in_knots(corpus):
    path = corpus / "tables/buoy_data_raw.csv"
    expected = pd.read_csv(path, skiprows=[1]).groupby("station_id")
    for series, (name, rows) in zip(read(path, None).series, expected, strict=True):
        assert series.station_id == name
        assert_allclose(series.values["wind_speed_ms"], rows.WindSpeed * 1852 / 3600, atol=1e-9)


def test_workbook(corpus):
    path = corpus / "tables/Weather2017BuzzardsBay.xlsx"
    values = read(path).series[0].values
    assert "hs_m" not in values
    assert_allclose(values["wind_speed_ms"], pd.read_excel(path).WindSpeed.replace(99, np.nan))


def test_spotter_spectra_give_its_heights(corpus):
    reading = read(corpus / "tables/spotter_20210929b.csv")
    (spectra,) = reading.spectra
    heights = 4 * np.sqrt(spectra.densities @ spectra.band_widths_hz)
    assert_allclose(heights, reading.series[0].values["hs_m"], rtol=0.02)


def test_published_lists_and_parts(shared):
    folder = shared / "reference"
    (kodiak,) = read(folder / "kodiak_storms.csv", list_years=20).storm_lists
    assert_array_equal(kodiak.values["hs_m"], pd.read_csv(folder / "kodiak_storms.csv").hs_m)
    (storms,) = read(folder / "nagshead_storms_350cm.csv", list_years=20).storm_lists
    first = {name: values[0] for name, values in storms.values.items()}
    assert first == {"hs_m": 4.49, "tp_s": 11, "wave_dir_shore_deg": 98, "duration_h": 27}
    values = read(folder / "nagshead_1956_10.csv").series[0].values
    printed = pd.read_csv(folder / "nagshead_1956_10.csv")
    assert_allclose(values["hs_m"], printed.printed_hs_cm / 100, atol=0.01)
    assert_array_equal(values["wave_dir_shore_deg"], printed.printed_dir_shore_deg)
    assert "wave_dir_deg" not in values
