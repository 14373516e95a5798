"""NDBC's real spectra and station lists, and the table that Smith (1987) prints."""

import gzip

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from wavedb.errors import SkippedFile
from wavedb.ingest.layout import InputFile, ReadOptions
from wavedb.ingest.readers import formats


def read(path, name=None):
    content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    reading = formats.read(InputFile(name or path.name, content), ReadOptions())
    assert not reading.rejected
    return reading


def moment(spectra, order):
    return spectra.densities @ (spectra.band_widths_hz * spectra.frequencies_hz**order)


@pytest.mark.parametrize(
    ("name", "figures"),
    [("46042w1996", (8600, 2.1934, 6.468, 8.057)), ("41010w2019", (7389, 1.4948, 8.359, 6.168))],
)
def test_a_year_of_spectra(corpus, name, figures):
    (spectra,) = read(corpus / f"ndbc/spectra/{name}.txt.gz").spectra
    hs, tm01 = 4 * np.sqrt(moment(spectra, 0)), moment(spectra, 0) / moment(spectra, 1)
    found = np.isfinite(hs).sum(), np.nanmean(hs), np.nanmax(hs), np.nanmean(tm01)
    assert tuple(map(round, found, (0, 4, 3, 3))) == figures


def test_realtime_spectra_give_the_summary_heights(corpus):
    (spectra,) = read(corpus / "ndbc/realtime/44013.data_spec").spectra
    (summary,) = read(corpus / "ndbc/realtime/44013.spec").series
    derived = pd.Series(4 * np.sqrt(moment(spectra, 0)), spectra.times.astype("datetime64[h]"))
    reported = pd.Series(summary.values["hs_m"], summary.times.astype("datetime64[h]"))
    difference = (derived - reported).dropna()
    assert len(difference) > 1000
    assert abs(difference.mean()) < 0.02
    assert difference.abs().max() < 0.12


def test_bands_change_within_a_year(corpus):
    parts = [read(path).spectra[0] for path in sorted(corpus.glob("ndbc/spectra/SWD-*"))]
    assert [(p.station_id, *p.densities.shape) for p in parts] == [
        ("46022", 5831, 38),
        ("46022", 2214, 47),
    ]


def test_directions_are_never_taken_for_densities(corpus):
    with pytest.raises(SkippedFile, match="directional"):
        read(corpus / "ndbc/spectra/41010d2019.txt.gz", "41010w2019.txt")
    reading = read(corpus / "ndbc/realtime/44013.swdir", "41010w2019.txt")
    assert (reading.spectra, [list(part.values) for part in reading.moments]) == ([], [["alpha1"]])


def test_continuous_winds(corpus):
    path = corpus / "ndbc/odd/42a01c2003.txt"
    speeds = pd.read_csv(path, sep=r"\s+", na_values=[99.0]).SPD
    assert_array_equal(read(path).series[0].values["wind_speed_ms"], speeds)


@pytest.mark.parametrize("name", ["station_table.txt", "activestations.xml", "stationmetadata.xml"])
def test_station_lists(corpus, name):
    facts = {f.station_id: f for f in read(corpus / "ndbc/metadata" / name).facts}["44008"]
    assert "NANTUCKET" in facts.name
    assert_allclose((facts.latitude, facts.longitude), (40.5, -69.25), atol=0.01)


def test_nags_head_gives_the_printed_combined_values(shared):
    table = pd.read_csv(shared / "reference/nagshead_1956_10.csv", parse_dates=["time"])
    content = "".join(
        f"  {row[0]:%y%m%d%H}" + "".join(f"{value:6}" for value in row[1:7]) + "\n"
        for row in table.itertuples(index=False)
    )
    (series,) = formats.read(InputFile("A3083", content.encode()), ReadOptions()).series
    assert series.station_id == "A3083"
    assert_allclose(series.values["hs_m"] * 100, table.printed_hs_cm, atol=0.5)
    assert_array_equal(series.values["tp_s"], table.printed_tp_s)
    assert_array_equal(series.values["wave_dir_shore_deg"], table.printed_dir_shore_deg)
