import io

import numpy as np
import pandas as pd
import pytest

from wavedb.errors import UsageError
from wavedb.ingest.layout import Series
from wavedb.ingest.synthetic import SPIKES, STUCK_HOURS, ndbc_text, synthetic_series


@pytest.fixture(scope="module")
def series():
    return synthetic_series("SYNTHETIC", first_year=1990, years=30, seed=1)


@pytest.fixture(scope="module")
def hourly(series):
    return pd.DataFrame(series.values, index=series.times).asfreq("h")


def is_spike(hs):
    neighbours = np.maximum(hs.shift(1), hs.shift(-1))
    return (hs > 2 * neighbours) & (hs > neighbours + 1.5)


def test_the_seed_decides_the_record():
    first, again, other = (
        ndbc_text(synthetic_series("S", first_year=2000, years=1, seed=seed), 2000)
        for seed in (1, 1, 2)
    )
    assert first == again != other


def test_outages(series, hourly):
    assert hourly.hs_m.notna().mean() == pytest.approx(0.88, abs=0.02)
    steps_h = np.diff(series.times) / np.timedelta64(1, "h")
    assert steps_h.min() == 1
    assert steps_h.max() > 60 * 24
    assert (hourly.hs_m.isna() & hourly.wind_speed_ms.notna()).mean() > 0.01


def test_faults(hourly):
    assert is_spike(hourly.hs_m).sum() == SPIKES
    runs = (hourly.hs_m.diff() != 0).cumsum().value_counts()
    assert runs[runs > 8].tolist() == [pytest.approx(STUCK_HOURS, abs=2)]


def test_heights_resemble_station_44008(hourly):
    """The expected values are those of the real station from 1982 to 2019."""
    hs = hourly.hs_m.mask(is_spike(hourly.hs_m))
    months = [2.36, 2.33, 2.23, 1.84, 1.42, 1.16, 1.07, 1.12, 1.45, 1.84, 2.08, 2.29]
    assert hs.groupby(hs.index.month).mean().tolist() == pytest.approx(months, rel=0.15)
    percentiles = hs.quantile([0.1, 0.5, 0.9, 0.99, 0.999]).tolist()
    assert percentiles == pytest.approx([0.7, 1.41, 3.19, 5.47, 7.5], rel=0.15)
    assert [hs.autocorr(lag) for lag in (6, 12, 24)] == pytest.approx([0.9, 0.75, 0.47], abs=0.07)
    storms = 1 + (np.diff(hs.index[hs >= 5]) > np.timedelta64(6, "h")).sum()
    assert storms / (hs.count() / 8766) == pytest.approx(14.45, rel=0.25)


def test_the_sea_is_physical(hourly):
    sound = hourly[~is_spike(hourly.hs_m)].dropna()
    assert (2 * np.pi * sound.hs_m / (9.81 * sound.tm02_s**2)).max() < 1 / 12
    assert (sound.tp_s > sound.tm02_s).all()
    assert (sound.gust_ms >= sound.wind_speed_ms).all()
    assert sound.wave_dir_deg.between(0, 359).all()
    wind, hs = hourly.wind_speed_ms, hourly.hs_m
    assert hs.corr(wind.shift(3)) > hs.corr(wind) > 0.6
    gale = sound[sound.wind_speed_ms > 15]
    assert np.cos(np.radians(gale.wave_dir_deg - gale.wind_dir_deg)).mean() > 0.8


def test_ndbc_text_reads_back(series, hourly):
    read = pd.read_csv(io.BytesIO(ndbc_text(series, 1996)), sep=r"\s+", skiprows=[1])
    expected = hourly.loc["1996"].dropna(how="all")
    assert read["hh"].tolist() == expected.index.hour.tolist()
    assert read["WVHT"].tolist() == expected.hs_m.fillna(99).tolist()
    assert read["PRES"].tolist() == expected.pressure_hpa.tolist()


def test_ndbc_layout():
    times = np.array(["2011-12-31T23:50", "2012-01-02T03:50"], "datetime64[s]")
    values = {"hs_m": np.array([100, 1.5]), "air_temp_c": np.array([0, -2.5])}
    series = Series("S", times, values)
    assert ndbc_text(series, 2012).decode().splitlines()[2:] == [
        "2012 01 02 03 50 999 99.0 99.0  1.50 99.00 99.00 999 9999.0  -2.5 999.0 999.0 99.0 99.00"
    ]
    assert ndbc_text(series, 2013).count(b"\n") == 2
    with pytest.raises(UsageError, match="hs_m"):
        ndbc_text(series, 2011)


@pytest.mark.parametrize(("years", "seed"), [(0, 1), (1, -1)])
def test_bad_arguments(years, seed):
    with pytest.raises(UsageError, match="or more"):
        synthetic_series("S", first_year=2000, years=years, seed=seed)
