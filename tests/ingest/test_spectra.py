from dataclasses import replace

import numpy as np
import pytest
from support import START, column, put

from wavedb import UsageError
from wavedb.ingest.layout import Reading, Spectra, Standing
from wavedb.ingest.load import load
from wavedb.ingest.source import Source

FREQUENCIES, WIDTHS = np.array([0.05, 0.1, 0.2]), np.array([0.05, 0.05, 0.15])
PARAMETERS = "select hs_m, tp_s, tm01_s, tm02_s, te_s from observations order by time_utc"


def spectra(densities, first_hour=0, standing=Standing.ARCHIVE):
    hours = (first_hour + np.arange(len(densities))).astype("timedelta64[h]")
    part = Spectra(
        "A", np.datetime64(START, "s") + hours, FREQUENCIES, WIDTHS, np.array(densities, float)
    )
    return Source.generated("spectra", Reading("test", spectra=[part], standing=standing))


def by_numpy(density, bands=slice(None)):
    f, energy = FREQUENCIES[bands], (density * WIDTHS)[bands]
    m = {n: (energy * f**n).sum() for n in (-1.0, 0, 1, 2)}
    peak = 1 / f[density[bands].argmax()]
    return pytest.approx(
        (4 * m[0] ** 0.5, peak, m[0] / m[1], (m[0] / m[2]) ** 0.5, m[-1] / m[0]), abs=1e-6
    )


def test_parameters_equal_the_moments_and_follow_the_band_limits(warehouse):
    densities = np.random.default_rng(0).uniform(0.5, 2, (20, 3))
    load(warehouse, [spectra(densities)])
    assert warehouse.sql(PARAMETERS).fetchall() == [by_numpy(row) for row in densities]
    warehouse.stations_set("A", min_frequency=0.1)
    assert warehouse.sql(PARAMETERS).fetchall() == [by_numpy(row, slice(1, 3)) for row in densities]
    with pytest.raises(UsageError, match="below"):
        warehouse.stations_set("A", max_frequency=0.05)
    warehouse.stations_set("A", unset="min-frequency")
    assert warehouse.sql(PARAMETERS).fetchall() == [by_numpy(row) for row in densities]


def test_a_missing_spectrum_gives_nothing_and_an_empty_one_no_periods(warehouse):
    load(warehouse, [spectra([[np.nan] * 3, [0, 0, 0]])])
    assert warehouse.sql(PARAMETERS).fetchall() == [(0, None, None, None, None)]


@pytest.mark.parametrize("spectra_first", [True, False])
def test_even_a_realtime_report_beats_a_spectrum_which_fills_the_rest(warehouse, spectra_first):
    steps = [
        lambda: load(warehouse, [spectra([[0, 5, 0], [0, 5, 0]])]),
        lambda: put(warehouse, standing=Standing.REALTIME, hs_m=[2.1]),
    ]
    for step in steps if spectra_first else steps[::-1]:
        step()
    assert warehouse.sql(PARAMETERS).fetchall() == [(2.1, *[10] * 4), (2, *[10] * 4)]
    warehouse.remove("spectra")
    assert warehouse.sql(PARAMETERS).fetchall() == [(2.1, *[None] * 4)]
    assert column(warehouse, "select count(*) from spectra") == [0]


def test_rolling_spectra_keep_the_older_ones_once(warehouse):
    for first_hour, density in ((0, 5), (2, 11.25)):
        file = spectra([[0, density, 0]] * 3, first_hour, Standing.REALTIME)
        load(warehouse, [replace(file, path="/data/A.data_spec")])
    warehouse.stations_set("A", max_frequency=0.15)
    assert column(warehouse, PARAMETERS) == [2, 2, 3, 3, 3]
    assert column(warehouse, "select count(*) from wavedb_internal.spectra") == [15]


@pytest.mark.parametrize(
    ("name", "expected"),
    [("46042w1996", (8600, 2.1934, 6.468, 8.057)), ("41010w2019", (7389, 1.4948, 8.359, 6.168))],
)
def test_real_spectra_give_the_known_figures(warehouse, corpus, name, expected):
    warehouse.ingest(corpus / f"ndbc/spectra/{name}.txt.gz")
    found = warehouse.sql(
        "select count(hs_m), round(avg(hs_m), 4), round(max(hs_m), 3), round(avg(tm01_s), 3) "
        "from samples(null, keep_flagged := true)"
    )
    assert found.fetchall() == [expected]


def test_a_year_with_two_band_sets_keeps_both(warehouse, corpus):
    warehouse.ingest(corpus / "ndbc/spectra/SWD-46022-*", station="46022")
    bands = "select distinct count(*), round(sum(band_width_hz), 3) from spectra group by time_utc"
    assert sorted(warehouse.sql(bands).fetchall()) == [(38, 0.38), (47, 0.475)]


def test_three_realtime_products_give_each_sample_once(warehouse, corpus):
    result = warehouse.ingest(corpus / "ndbc/realtime/44013.*")
    assert sorted(result.table.column("status")) == ["loaded"] * 4
    assert not result.failures
    (count,) = column(warehouse, "select count(hs_m) from observations")
    assert 1073 <= count <= 1085
    assert (
        column(warehouse, "select count(*) from observations where te_s * sea_hs_m * tp_s > 0")[0]
        > 1000
    )
