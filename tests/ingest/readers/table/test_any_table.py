"""Tables with no header, side files, bad cells, and headings in many languages."""

import io
import zipfile

import pytest
from support import column, hourly, load_text, ndbc_file, stored, told, wavy

from wavedb.ingest.readers.table.headings import understand

HEIGHTS = [1.5, 1.6, 1.75]


@pytest.mark.parametrize(
    ("row", "columns"),
    [
        ("2020-01-13 0{}:00,8,{}", ["hs=3"]),
        ("2020-01-13 0{}:00   8   {}", ["hs=3"]),
        ("13.01.2020;0{}:00;{};8", ["hs=3"]),
        ("2020 01 13 0{} {} 8", ["hs=5"]),
        ("13\t1\t2020\t{}\t{}", ["time=3,2,1,4", "hs=5"]),
    ],
)
def test_a_table_without_a_header_loads_by_position(warehouse, row, columns):
    text = "Harbour buoy\n" + "\n".join(row.format(*cells) for cells in enumerate(HEIGHTS))
    assert "whose first row is 1: " in load_text(warehouse, text).failures[0]
    assert not load_text(warehouse, text, column=columns).warnings
    assert stored(warehouse, "hs_m") == HEIGHTS
    assert stored(warehouse, "strftime(time_utc, '%d %H')") == ["13 00", "13 01", "13 02"]


def test_the_header_row_overrules_the_search(warehouse):
    text = "time,hs\n2019-01-01,9\n\n" + hourly("Tp,A", [8] * 3, HEIGHTS)
    load_text(warehouse, text, header_row=4, column="hs=A")
    assert stored(warehouse, "hs_m") == HEIGHTS
    load_text(warehouse, text, header_row=0, column="hs=3")
    assert stored(warehouse, "hs_m") == HEIGHTS
    assert "only 7 lines" in load_text(warehouse, text, header_row=9).failures[0]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("datawell_no_header.his", [2.5, 2.55, 2.6, 2.65, 2.7]),
        ("44099h1999.txt", [2, 2.01, 2.02, 2.03, 2.04, 2.05]),
        ("two_heights_hsig_hm0.csv", [2, 2.1, 2.2, 2.3, 2.4]),
        ("provider_download.zip", [1.5, 1.6]),
        ("spotter_api.json", [1.5, 1.6, 1.7, 1.8]),
        ("waves.mat", [1.5, 1.6, 1.7, 1.8]),
        ("ww3_spectra_only.nc", [2, 2, 2]),
    ],
)
def test_cases_load_with_no_option(warehouse, case, name, expected):
    assert not case(name).failures
    assert stored(warehouse, "hs_m") == pytest.approx(expected, abs=0.001)


def test_a_buoys_compass_is_warned_of_until_the_declination_is_given(warehouse, case):
    assert "--declination" in told(case("datawell_no_header.his"))
    assert not case("datawell_no_header.his", declination=-2).warnings
    assert set(stored(warehouse, "wave_dir_deg")) == {268}


def test_ndbcs_latest_observations_are_realtime_rows_of_many_stations(warehouse, case):
    assert not case("latest_obs.txt", station=None).warnings
    query = "select station_id, latitude, hs_m from stations join observations using (station_id)"
    assert sorted(warehouse.sql(query).fetchall()) == [
        ("44090", 40, 1),
        ("44091", 40.1, 1.1),
        ("44092", 40.2, 1.2),
    ]
    assert "realtime" in told(case("latest_obs.txt", dry_run=True))


@pytest.mark.parametrize(
    "text",
    [
        "TPAR\n20200113.0000 1.5 9 30 25\n20200113.0130 1.6 9 30 25\n",
        "% Run:A Table:P SWAN version:41.10\n% Time Hsig RTpeak PkDir\n"
        "20200113.000000 1.5 9 30\n20200113.013000 1.6 9 30\n",
    ],
)
def test_swans_directions_wait_for_their_convention(warehouse, text):
    assert "waves=cartesian" in told(load_text(warehouse, text))
    found = "select minute(time_utc), hs_m, tp_s, wave_dir_deg from observations order by time_utc"
    assert warehouse.sql(found).fetchall() == [(0, 1.5, 9, None), (30, 1.6, 9, None)]
    for convention, expected in (("from", 30), ("cartesian", 240)):
        load_text(warehouse, text, direction=f"waves={convention}")
        assert stored(warehouse, "wave_dir_deg") == [expected] * 2


def test_a_grid_saved_as_csv(warehouse):
    rows = [
        f"2020-01-13 0{hour}:00,{50 + north / 4},{east / 4},{'' if east > 7 else north + east / 10}"
        for hour in range(2)
        for north in range(1, 10)
        for east in range(10)
    ]
    text = "\n".join(["time,latitude,longitude,swh", *rows])
    assert "the file is a grid" in load_text(warehouse, text).failures[0]
    assert not load_text(warehouse, text, point="50.5,2.1").warnings
    assert stored(warehouse, "hs_m", "X") == [2.7, 2.7]


def zipped(**files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def test_side_files_are_skipped_only_beside_data_and_damaged_data_never(warehouse):
    side = {"sites": "name,owner\nPier,Port\n", "about": '{"licence": "open"}', "a.html": "<html>"}
    result = load_text(warehouse, zipped(waves=hourly("hs", HEIGHTS), **side))
    assert sorted(result.table.column("status")) == ["loaded", *["skipped"] * 3]
    assert len(load_text(warehouse, zipped(**side)).failures) == 3
    bare = "2020-01-13 00:00,1.5\n2020-01-13 01:00,1.6\n"
    assert len(load_text(warehouse, zipped(waves=hourly("hs", HEIGHTS), more=bare)).failures) == 1


def test_one_bad_cell_costs_only_that_cell(warehouse, case, tmp_path):
    result = load_text(warehouse, hourly("hs,tp", HEIGHTS, [8, "8..1", 9]))
    assert "1 cell read as missing, first in line 3: tp is '8..1'" in told(result)
    assert (stored(warehouse, "hs_m"), stored(warehouse, "tp_s")) == (HEIGHTS, [8, None, 9])
    text = ndbc_file(tmp_path / "a", wavy(3)).read_text().replace("1010.0", "1O10.0", 1)
    assert "first in line 2: '1O10.0'" in told(load_text(warehouse, text, "a.txt", station="Y"))
    assert stored(warehouse, "pressure_hpa", "Y") == [None, 1010, 1010]
    assert not case("90002h2019.txt", station=None).warnings
    assert stored(warehouse, "wind_dir_deg", "90002") == [200, None, 200, 200]


def test_ordinary_names(warehouse, case):
    case("ordinary_names_left_out.csv")
    query = (
        "select hs_m, hmax_m, tp_s, te_s, wind_dir_deg, wind_speed_ms, "
        "anemometer_height_m, sea_hs_m"
    )
    found = warehouse.sql(f"{query} from observations order by time_utc").fetchall()
    assert found[0] == (2, 3.4, 10, 8, 250, 10.5, 90, 1)


@pytest.mark.parametrize(
    ("role", "headings"),
    [
        (
            "hs_m",
            "Altura Signif. del Oleaje(m)|Hauteur significative des vagues|Signifikante Wellenhöhe"
            "|Significante golfhoogte|Altezza significativa dell'onda|Signifikant bølgehøyde"
            "|Altura significativa (m)|Våghöjd|Sign. Wave Height|Hs significant wave height",
        ),
        (
            "tp_s",
            "Periodo de Pico(s)|Période de pic|Piekperiode|Periodo di picco|Peak period Tp [s]",
        ),
        ("tm02_s", "Mean period Tm02|Periodo Medio Tm02(s)|Mean  period (Tm02)"),
        ("hmax_m", "Maximale Wellenhöhe|Altura máxima|Hauteur max|Maximum height (Hmax)"),
        ("wave_mean_dir_deg", "Mittlere Wellenrichtung|Direzione media|Direcc. Media de Proced."),
        (
            "wind_speed_ms",
            "Velocità del vento|Vindhastighet|Windgeschwindigkeit|10-min mean wind speed",
        ),
        (
            "water_level_m",
            "Wasserstand|Waterhoogte|Nivel del mar|Niveau de la mer|Water Level (m OD)",
        ),
        ("swell_hs_m", "Mar de fondo: Altura signif.|Dünungshöhe|Deining hoogte"),
        (
            None,
            "Mean wave height|Mittlere Wellenhöhe|Altura media|Mar de fondo 2: "
            "Altura|Max wind speed",
        ),
        (None, "Wave height std|Current speed|Velocidad de la corriente|Hs anomaly|Swell 2 height"),
    ],
)
def test_headings(role, headings):
    assert {name: understand(name).role for name in headings.split("|")} == dict.fromkeys(
        headings.split("|"), role
    )


def test_only_a_level_or_only_a_wind_loads_without_a_warning(warehouse, case):
    assert not case("water_level_only.txt").warnings
    assert stored(warehouse, "water_level_m") == [0, 0.1, 0.2, 0.3, 0.4]
    assert not case("badc_knots.csv").warnings
    assert column(warehouse, "select n_wind from stations") == [6]
