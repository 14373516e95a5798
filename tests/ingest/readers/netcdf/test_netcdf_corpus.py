"""Real files, against the library's own decoding."""

import netCDF4
import numpy as np
import pytest
from support import column, run

import wavedb
from wavedb.ingest.layout import InputFile, ReadOptions, Standing
from wavedb.ingest.readers import formats

CDIP, NDBC, ERA5 = "028p0_d24_rt.nc", "42098w9999.nc", "ERA5_DutchCoast.nc"
DRAUGEN, SPAIN = "AR_TS_MO_Draugen_202307.nc", "IR_201511_TS_MO_61198.nc"
WIS = "WIS-ocean_waves_ST41112_201609.nc"


def both(corpus, name, **options):
    path = corpus / "netcdf" / name
    reading = formats.read(InputFile(name, path.read_bytes()), ReadOptions(**options))
    return reading, netCDF4.Dataset(path)


@pytest.mark.parametrize(
    ("name", "station", "time", "pairs"),
    [
        (CDIP, "028", "waveTime", "hs_m:waveHs tp_s:waveTp tm01_s:waveTa tm02_s:waveTz"),
        (DRAUGEN, "Draugen", "TIME", "hs_m:VAVH tp_s:VTPK hmax_m:VZMX wind_speed_ms:WSPD"),
        (SPAIN, "61198", "TIME", "hs_m:VTDH tm02_s:VTZA pressure_hpa:ATMS water_temp_c:TEMP"),
        (WIS, "41112", "time", "hs_m:waveHs tp_s:waveTp te_s:waveTm tm01_s:waveTm1"),
        (WIS, "41112", "time", "tm02_s:waveTm2 swell_hs_m:waveHsSwell sea_tp_s:waveTpWindsea"),
    ],
)
def test_series_equal_the_librarys(corpus, name, station, time, pairs):
    reading, dataset = both(corpus, name)
    (series,) = reading.series
    assert series.station_id == station
    dates = netCDF4.num2date(dataset[time][:], dataset[time].units)
    expected = np.array([date.isoformat() for date in dates], dtype="datetime64[ms]")
    assert np.abs(series.times - expected).max() <= np.timedelta64(500, "ms")
    for pair in pairs.split():
        ours, theirs = pair.split(":")
        values = dataset[theirs][:].reshape(len(dates), -1).max(axis=1).filled(np.nan)
        np.testing.assert_allclose(series.values[ours], values, rtol=1e-7)


def test_cdip_is_realtime_and_withheld(corpus):
    reading, dataset = both(corpus, CDIP)
    assert reading.standing == Standing.REALTIME
    assert reading.series[0].failed["hs_m"].all()
    assert np.isnan(reading.spectra[0].densities).all()
    np.testing.assert_allclose(
        reading.spectra[0].band_widths_hz, dataset["waveBandwidth"][:], rtol=1e-7
    )
    assert reading.facts[0].depth_m == 387


def test_ndbc_spectra_have_waverider_widths(corpus):
    reading, dataset = both(corpus, NDBC)
    (spectra,) = reading.spectra
    np.testing.assert_allclose(spectra.densities, dataset["spectral_wave_density"][:, :, 0, 0])
    assert spectra.band_widths_hz[14:17].tolist() == [0.005, 0.0075, 0.01]


def test_wis_spectra_give_its_heights(corpus):
    reading, dataset = both(corpus, WIS)
    (spectra,) = reading.spectra
    heights = 4 * np.sqrt(spectra.densities @ spectra.band_widths_hz)
    np.testing.assert_allclose(heights, dataset["waveHs"][:], rtol=0.1)


def test_era5_point_on_land_moves_to_sea(corpus):
    reading, dataset = both(corpus, ERA5, station="E", point=(52.4, 4.9))
    row, cell = list(dataset["latitude"][:]).index(52.5), list(dataset["longitude"][:]).index(4)
    assert dataset["swh"][:, row, cell + 1].mask.all()
    for ours, theirs in {"hs_m": "swh", "te_s": "mwp", "tm02_s": "mp2", "tp_s": "pp1d"}.items():
        np.testing.assert_allclose(reading.series[0].values[ours], dataset[theirs][:, row, cell])
    assert "52.5,4, 62.0 km" in reading.warnings[0]


@pytest.mark.parametrize("name", [CDIP, NDBC, DRAUGEN, SPAIN, WIS])
def test_loads_with_no_option(corpus, db, name):
    outcome = run(db, "ingest", corpus / "netcdf" / name)
    assert outcome.exit_code == 0, outcome.stderr
    with wavedb.connect(db) as warehouse:
        assert column(warehouse, "select count(*) from stations") == [1]
