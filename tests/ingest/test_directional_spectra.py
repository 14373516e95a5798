"""Directional spectra, against wavespectra and the sums that define them."""

import gzip

import numpy as np
import pytest
import xarray as xr
from support import column, load_text, put, stored, told, write_netcdf

from wavedb.command.result import drawn

FREQUENCIES = np.round(0.04 * 1.1 ** np.arange(24), 5)
DIRECTIONS = np.arange(5.0, 360, 10)
TIMES = np.array(["2001-01-01T00", "2001-01-01T01"], "datetime64[ns]")
DERIVED = (
    "select hs_m, tp_s, wave_peak_dir_deg, wave_mean_dir_deg from observations order by time_utc"
)


def system(hs, tp, direction, narrowness):
    by_band = np.exp(-0.5 * (np.log(FREQUENCIES * tp) / 0.13) ** 2)
    by_sector = np.abs(np.cos(np.radians(DIRECTIONS - direction) / 2)) ** (2 * narrowness)
    shape = np.outer(by_band, by_sector)
    return shape * (hs / 4) ** 2 / (10 * shape.sum(axis=1) @ np.gradient(FREQUENCIES))


@pytest.fixture(scope="module")
def sea():
    """Per degree: a swell from the north-west under a wind sea from the east."""
    import wavespectra  # noqa: F401  (it adds the accessor)

    spectra = [system(swell, 13, 310, 20) + system(1.5, 5, 80, 8) for swell in (2, 0.5)]
    coordinates = {"time": TIMES, "freq": FREQUENCIES, "dir": DIRECTIONS}
    return xr.DataArray(spectra, coordinates, list(coordinates), name="efth")


def by_wavespectra(spectra):
    spec = spectra.spec
    found = spec.hs(tail=False), spec.tp(smooth=False), spec.dpm(), mean_direction(spectra)[0]
    return np.column_stack([np.ravel(values) for values in found])


def mean_direction(spectra):
    """And the spread. wavespectra's own mean direction does not weight by the bands' widths."""
    energy = spectra * spectra.spec.df
    mean = (energy * np.exp(1j * np.radians(spectra.dir))).sum(("freq", "dir")) / energy.sum(
        ("freq", "dir")
    )
    return np.degrees(np.angle(mean)) % 360, np.degrees(np.sqrt(2 * (1 - np.abs(mean))))


def assert_gives(warehouse, spectra, tolerance=0.02):
    found = np.array(warehouse.sql(DERIVED).fetchall(), float)
    np.testing.assert_allclose(found[:, :2], by_wavespectra(spectra)[:, :2], rtol=1e-3)
    np.testing.assert_allclose(found[:, 2:], by_wavespectra(spectra)[:, 2:], atol=tolerance)


def as_netcdf(path, sea, per="deg", sense="from", **more):
    about = {"units": "degree"} | (
        {"standard_name": f"sea_surface_wave_{sense}_direction"} if sense else {}
    )
    return write_netcdf(
        path,
        time=("time", [0, 1], {"units": "hours since 2001-01-01"}),
        freq=("freq", FREQUENCIES, {"units": "Hz"}),
        dir=("dir", (DIRECTIONS + 180 * (sense != "from")) % 360, about),
        efth=(
            "time dir freq",
            sea.values.transpose(0, 2, 1) * (180 / np.pi if per == "rad" else 1),
            {"units": f"m2 s {per}-1"},
        ),
        **more,
    )


@pytest.mark.parametrize(("per", "sense"), [("deg", "from"), ("rad", "to")])
def test_netcdf_of_spectra_alone(warehouse, tmp_path, sea, per, sense):
    assert not warehouse.ingest(as_netcdf(tmp_path / "a.nc", sea, per, sense)).warnings
    assert_gives(warehouse, sea)
    spread = column(
        warehouse, "select spread_deg from directional_parameters('A') order by time_utc"
    )
    assert spread == pytest.approx(sea.spec.dspr().values, abs=0.02)


def test_an_unstated_sense_is_warned_of_or_shown_by_the_wind(warehouse, tmp_path, sea):
    path = as_netcdf(tmp_path / "a.nc", sea, sense=None)
    assert "--direction waves=toward" in told(warehouse.ingest(path))
    assert not warehouse.ingest(path, direction="waves=toward").warnings
    assert_gives(warehouse, sea)
    wind = ("time", [80.0, 80], {"units": "degree"})
    assert not warehouse.ingest(as_netcdf(tmp_path / "a.nc", sea, sense=None, wnddir=wind)).warnings
    assert_gives(warehouse, sea)


def swan_text(sea, tmp_path):
    dataset = sea.to_dataset().expand_dims({"lat": [50.0], "lon": [2.0]})
    dataset.spec.to_swan(tmp_path / "written.spec")
    return (tmp_path / "written.spec").read_text()


def wavewatch_text(sea, _):
    def lines(numbers):
        return [
            " ".join(f"{n:.4E}" for n in numbers[at : at + 7]) for at in range(0, len(numbers), 7)
        ]

    text = ["'WAVEWATCH III SPECTRA'     24    36     1 'points'", *lines(FREQUENCIES)]
    text += lines(np.radians((DIRECTIONS + 180) % 360))
    for hour, spectrum in enumerate(sea.values):
        text += [
            f"20010101 0{hour}0000",
            "'46222     '  33.62-118.32     487.9  12.00  80.0   0.03 285.6",
        ]
        text += lines(np.degrees(spectrum.T).ravel())
    return "\n".join([*text, ""])


def swan_bands_text(sea, _):
    text = [
        "SWAN 1",
        "TIME",
        "1",
        "LOCATIONS",
        "1",
        "10. 20.",
        "AFREQ",
        "24",
        *map(str, FREQUENCIES),
    ]
    text += [
        "QUANT",
        "3",
        "EnDens",
        "J/m2/Hz",
        "-99",
        "CDIR",
        "degr",
        "-999",
        "DSPRDEGR",
        "degr",
        "-9",
    ]
    for hour, spectrum in enumerate(sea.values):
        mean = spectrum @ np.exp(1j * np.radians(DIRECTIONS)) / spectrum.sum(axis=1)
        bands = 1025 * 9.81 * 10 * spectrum.sum(axis=1), 270 - np.degrees(np.angle(mean))
        text += [f"20010101.0{hour}0000", "LOCATION 1"]
        text += [
            f"{e:.5e} {d:.3f} {s:.3f}"
            for e, d, s in zip(*bands, np.degrees(np.sqrt(2 - 2 * abs(mean))), strict=True)
        ]
    return "\n".join([*text, ""])


@pytest.mark.parametrize("write", [swan_text, wavewatch_text, swan_bands_text])
def test_models_text_files_whole_and_cut(warehouse, tmp_path, sea, write):
    text = write(sea, tmp_path)
    for share in (0.05, 0.4, 0.97):
        assert load_text(warehouse, text[: int(share * len(text))]).failures
    assert not column(warehouse, "from sources")
    assert not load_text(warehouse, text).warnings
    assert_gives(warehouse, sea, 0.1)


def test_datawells_spectrum(warehouse, tmp_path):
    import wavespectra

    centres = [*np.arange(0.025, 0.1001, 0.005), *np.arange(0.11, 0.5801, 0.01)]
    bands = [
        f"{f:.3f},{np.exp(-(((f - 0.16) / 0.02) ** 2)):.4E},{100 + 600 * f % 90:.1f},30.0,0.50,6.00"
        for f in centres
    ]
    path = tmp_path / "Pier}2024-09-09T01h15Z.spt"
    path.write_text(
        "\n".join(
            [
                *["10", "75.3", "6.2", "1.0E+0", "25", "19.65", "7", "0", "0", "0", "213.8", "68"],
                *bands,
                "",
            ]
        )
    )
    warehouse.ingest(path, declination=0)
    spectra = wavespectra.read_datawell(str(path), dd=1).efth
    assert_gives(warehouse, spectra)
    assert stored(warehouse, "time_utc::varchar", "Pier") == ["2024-09-09 01:15:00"]
    assert "time only in its name" in load_text(warehouse, path.read_text(), "a.spt").failures[0]
    assert "cut short" in load_text(warehouse, path.read_text()[:-400], path.name).failures[0]


def test_sea_and_swell_add_up_and_follow_a_wind_that_is_loaded_later(warehouse, tmp_path, sea):
    def parts():
        query = "select sea_hs_m, swell_hs_m, hs_m, sea_dir_deg, swell_dir_deg from observations"
        found = np.array(warehouse.sql(f"{query} order by time_utc").fetchall(), float)
        np.testing.assert_allclose(np.hypot(*found.T[:2]), found[:, 2], atol=2e-6)
        return found

    warehouse.ingest(as_netcdf(tmp_path / "a.nc", sea))
    by_frequency = parts()
    low = sea.where(sea.freq < 0.105, 0).spec.hs(tail=False)
    np.testing.assert_allclose(by_frequency[:, 1], low, rtol=1e-4)

    put(warehouse, [0, 1], name="wind", wind_speed_ms=[12, 1], wind_dir_deg=[80, 80])
    wind = [xr.DataArray(values, {"time": TIMES}) for values in ([12, 1], [80, 80], [4000] * 2)]
    expected = sea.spec.partition.ptm4(*wind).spec.hs(tail=False).transpose("time", "part")
    np.testing.assert_allclose(parts()[:, :2], expected, atol=0.06)
    np.testing.assert_allclose(parts()[0, 3:], [80, 310], atol=3)

    warehouse.remove("wind")
    np.testing.assert_array_equal(parts(), by_frequency)


def test_maximum_entropy_keeps_the_moments_and_the_energy(warehouse, tmp_path, sea):
    warehouse.ingest(as_netcdf(tmp_path / "a.nc", sea))
    polar = warehouse.sql("from directional_spectrum('A', '2001-01-01', directions := 720)").df()
    rebuilt = polar.pivot(index="frequency_hz", columns="dir_deg", values="density_m2_hz_deg")
    for n in (0, 1, 2):
        found = rebuilt.to_numpy() @ np.exp(1j * n * np.radians(rebuilt.columns)) * 0.5
        np.testing.assert_allclose(
            found, sea.values[0] @ np.exp(1j * n * np.radians(DIRECTIONS)) * 10, atol=2e-3
        )
    result = warehouse.series("A", spectrum="2001-01-01 00:00")
    assert "peak 310°" in told(result)
    with drawn(result) as figure:
        assert "polar" in [axes.name for axes in figure.axes]


def ndbc_set(realtime):
    """Two bands, and for each file its letter or ending, header and values."""
    values = {"w": (4, 1), "d": (90, 180), "i": (95, 185), "j": (0.8, 0.6), "k": (0.5, 0.3)}
    if not realtime:
        return {
            f"41010{letter}2019.txt": "#YY MM DD hh mm .1000 .2000\n2019 02 06 00 40 "
            + " ".join(
                f"{v:.2f}" if letter == "w" else f"{v * (100 if v < 1 else 1):.0f}" for v in own
            )
            + "\n"
            for letter, own in values.items()
        }
    names = {
        "data_spec": "Sep_Freq < spec",
        "swdir": "alpha1",
        "swdir2": "alpha2",
        "swr1": "r1",
        "swr2": "r2",
    }
    return {
        f"41010.{ending}": f"#YY MM DD hh mm {name}_1 (freq_1) ... >\n2019 02 06 00 40 "
        + "9.999 " * (ending == "data_spec")
        + f"{own[0]} (0.100) {own[1]} (0.200)\n"
        for (ending, name), own in zip(names.items(), values.values(), strict=True)
    }


@pytest.mark.parametrize("realtime", [False, True])
@pytest.mark.parametrize("order", [1, -1])
def test_ndbcs_five_files_in_any_order(warehouse, realtime, order):
    files = ndbc_set(realtime)
    for name in list(files)[::order]:
        result = load_text(warehouse, files[name], name, station=None)
        assert result.table.column("status") == ["loaded"]
    mean = np.degrees(np.arctan2(4 * 0.8, -0.6))
    assert warehouse.sql(DERIVED).fetchall() == [pytest.approx((4 * 0.5**0.5, 10, 90, mean))]
    assert warehouse.sql("select alpha2_deg, r2 from spectra order by 1").fetchall() == [
        (95, 0.5),
        (185, 0.3),
    ]
    warehouse.remove(list(files)[3])
    assert warehouse.sql(DERIVED).fetchall()[0][2:] == (90, None)


def test_ndbcs_real_set_gives_the_published_check(warehouse, corpus):
    for path in (corpus / "ndbc" / "spectra").glob("41010*"):
        first = gzip.decompress(path.read_bytes()).splitlines(True)[:60]
        load_text(warehouse, b"".join(first), path.stem, station=None)
    at = "2019-02-06 00:40"
    query = (
        "from directional_parameters('41010') join observations using (time_utc) where "
        f"time_utc = '{at}'"
    )
    found = warehouse.sql(
        "select hs_m, observations.wave_mean_dir_deg, spread_deg, observations.swell_hs_m, "
        f"observations.sea_hs_m {query}"
    )
    # The check has widths by central differences, and wavedb NDBC's published ones.
    assert found.fetchall()[0] == pytest.approx((1.9023, 27.33, 33.24, 0.691, 1.772), rel=0.035)
    peak = (
        "select max(spreading_per_rad), arg_max(dir_deg, spreading_per_rad) from "
        f"directional_spectrum('41010', '{at}', directions := 360)"
    )
    assert warehouse.sql(f"{peak} where frequency_hz = 0.11").fetchall() == [
        (pytest.approx(1.935, abs=5e-4), 15)
    ]


@pytest.mark.parametrize(
    ("name", "reader", "options", "place"),
    [
        ("formats/swan_spec.spec", "read_swan", {}, {}),
        ("formats/ww3_spec.nc", "read_ww3", {"station": "2"}, {"site": 2}),
        ("formats/era5_2dspec.nc", "read_era5", {"point": "-36,72"}, {"lat": -36, "lon": 72}),
    ],
)
def test_real_model_spectra_match_wavespectra(warehouse, corpus, name, reader, options, place):
    import wavespectra

    assert not warehouse.ingest(corpus / name, **{"station": "A"} | options).warnings
    assert_gives(warehouse, getattr(wavespectra, reader)(str(corpus / name)).efth.sel(place).load())


@pytest.mark.parametrize(
    ("name", "tolerance"),
    [
        ("formats/spotter_20180214.json", 0.2),
        ("tables/spotter_20210929b.csv", 0.2),
        ("netcdf/WIS-ocean_waves_ST41112_201609.nc", 1),
    ],
)
def test_real_spectra_give_their_files_own_mean_direction(warehouse, corpus, name, tolerance):
    warehouse.ingest(corpus / name, station="A")
    query = (
        "select abs((d.wave_mean_dir_deg - o.wave_mean_dir_deg + 540) % 360 - 180) "
        "from directional_parameters('A') d join merged_rows o using (time_utc) where not "
        "from_spectrum"
    )
    assert np.median(column(warehouse, query)) < tolerance


def test_real_sea_and_swell_by_wave_age(warehouse, corpus):
    warehouse.ingest(corpus / "netcdf" / "WIS-ocean_waves_ST41112_201609.nc")
    query = (
        "select sea_hs_m, swell_hs_m from directional_parameters(null) where time_utc = "
        "'2016-09-14 05:00'"
    )
    # wavespectra has these from the whole spectrum. Two moments a band leave the small swell less
    # sure.
    ((sea, swell),) = warehouse.sql(query).fetchall()
    assert (sea, swell) == (pytest.approx(2.392, abs=0.01), pytest.approx(0.142, abs=0.05))


BANDS = np.array([0.08, 0.1, 0.12, 0.14])


def load_bands(warehouse, about=None, options=None, **variables):
    """One spectrum of 1 m²/Hz in each of four bands, unless the variables say otherwise."""
    usual = {
        "time": ("time", [0], {"units": "hours since 2001-01-01"}),
        "freq": ("freq", BANDS, {"units": "Hz"}),
        "ef": ("time freq", [[1.0] * 4], {"units": "m2 s"}),
    }
    path = warehouse.path.with_name("a.nc")
    write_netcdf(path, {"station": "X"} | (about or {}), **usual | variables)
    return warehouse.ingest(path, **options or {})


@pytest.mark.parametrize(
    ("angle", "attributes", "about", "options"),
    [
        (330, {}, {}, {"direction": "waves=from"}),
        (150, {}, {}, {"direction": "waves=toward"}),
        (150, {"long_name": "going to"}, {}, {"direction": "waves=toward"}),
        (300, {}, {"Directional_convention": "cartesian"}, {}),
        (-30, {"long_name": "coming from"}, {}, {}),
        (np.radians(330), {"units": "rad", "long_name": "coming from"}, {}, {}),
        (320, {"long_name": "coming from, magnetic"}, {}, {"declination": 10}),
    ],
)
def test_band_directions_in_any_convention(warehouse, angle, attributes, about, options):
    angles = angle + np.array([[0, 1e-3, 2e-3, 3e-3]])
    found = load_bands(warehouse, about, options, th1m=("time freq", angles, attributes))
    assert not found.warnings
    assert stored(warehouse, "wave_peak_dir_deg") == [pytest.approx(330, abs=0.01)]


@pytest.mark.parametrize(
    ("bands", "band_unit", "density", "unit"),
    [
        (BANDS[::-1], "Hz", 1, "m2 s"),
        (BANDS, "Hz", 1e4, "cm2/Hz"),
        (BANDS, "Hz", 1025 * 9.81, "J/m2/Hz"),
        (2 * np.pi * BANDS, "rad/s", 1 / (2 * np.pi), "m2 s rad-1"),
    ],
)
def test_densities_in_any_unit(warehouse, bands, band_unit, density, unit):
    values = ("time freq", [[float(density)] * 4], {"units": unit})
    load_bands(warehouse, freq=("freq", bands, {"units": band_unit}), ef=values)
    assert stored(warehouse, "hs_m") == [pytest.approx(4 * 0.08**0.5, rel=1e-4)]


def test_a_reported_sea_is_not_mixed_with_a_derived_swell(warehouse):
    name = {"standard_name": "sea_surface_wind_wave_significant_height", "units": "m"}
    load_bands(warehouse, sea=("time", [0.3], name))
    assert stored(warehouse, "[sea_hs_m, sea_tp_s, swell_hs_m]") == [[0.3, None, None]]
