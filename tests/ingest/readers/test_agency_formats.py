"""NDBC's other products, WIS and NODC: synthetic records written here, then read back."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from wavedb.errors import SkippedFile, UnreadableFile
from wavedb.ingest.layout import AnemometerHeight, InputFile, ReadOptions, Standing
from wavedb.ingest.readers import formats

COUNT = 30
TIMES = [datetime(1999, 12, 30) + timedelta(hours=3 * step) for step in range(COUNT)]
CENTRES = np.arange(3, 41) / 100


def read(content, name="44013.txt", **options):
    data = content if isinstance(content, bytes) else content.encode()
    return formats.read(InputFile(name, data), ReadOptions(**options))


def joined(*lines):
    return "\n".join(lines) + "\n"


def draw(rng, low, high, decimals):
    return rng.uniform(low, high, COUNT).round(decimals)


def densities(rng):
    return (rng.uniform(5, 30, (COUNT, 38)) * np.exp(-np.abs(CENTRES - 0.1) * 25)).round(2)


def spec(rng):
    hs, swell, sea, period = (draw(rng, 1, 9, 1) for _ in range(4))
    points = rng.choice(["N", "ESE", "SW", "NNW", "MM"], COUNT)
    degrees = {"N": 0, "ESE": 112.5, "SW": 225, "NNW": 337.5, "MM": np.nan}
    rows = [
        f"{t:%Y %m %d %H %M} {a:4} {b:4} {p:4} {c:4}  3.0 {w:>3}   E VERY_STEEP  3.5 -99"
        for t, a, b, c, p, w in zip(TIMES, hs, swell, sea, period, points, strict=True)
    ]
    return joined("#YY  MM DD hh mm WVHT SwH SwP WWH WWP SwD WWD STEEPNESS APD MWD", *rows), {
        "hs_m": hs,
        "swell_hs_m": swell,
        "sea_hs_m": sea,
        "swell_tp_s": period,
        "swell_dir_deg": [degrees[point] for point in points],
        "sea_dir_deg": 90,
        "wave_peak_dir_deg": -99,
    }


def cwind(rng):
    speed, direction = draw(rng, 1, 30, 1), draw(rng, 0, 359, 0)
    names = rng.choice(["DIR SPD GDR GSP GMN", "WDIR WSPD GDR GST GTIME"])
    rows = [
        f"{t:%Y %m %d %H %M} {d:3.0f} {s:4} 120 35.0 12"
        for t, s, d in zip(TIMES, speed, direction, strict=True)
    ]
    values = {"wind_speed_ms": speed, "wind_dir_deg": direction}
    return joined(f"YYYY MM DD hh mm {names}", *rows), values


def matrix(values, form="7.2f"):
    header = "YYYY MM DD hh " + " ".join(f"{hz:.3f}"[1:] for hz in CENTRES)
    rows = [
        f"{t:%Y %m %d %H}" + "".join(format(value, form) for value in row)
        for t, row in zip(TIMES, values, strict=True)
    ]
    return joined(header, *rows)


def swden(rng):
    values = densities(rng)
    return matrix(values), {"densities": values}


def data_spec(rng):
    values = densities(rng)
    rows = [
        f"{t:%Y %m %d %H %M} 9.999 "
        + " ".join(f"{value:.3f} ({hz:.3f})" for value, hz in zip(row, CENTRES, strict=True))
        for t, row in zip(TIMES, values, strict=True)
    ]
    header = "#YY  MM DD hh mm Sep_Freq  < spec_1 (freq_1) spec_2 (freq_2) ... >"
    return joined(header, *rows), {"densities": values}


def phase3(rng):
    sea, swell = rng.integers(1, 900, (2, COUNT))
    rows = [
        f"  {t.year - 1940:2}{t.month:2}{t.day:2}{t.hour:2}{a:6}     6   103{b:6}    11    83"
        for t, a, b in zip(TIMES, sea, swell, strict=True)
    ]
    return joined(*rows), {
        "hs_m": np.sqrt(sea**2 + swell**2) / 100,
        "tp_s": np.where(sea > swell, 6, 11),
        "wave_dir_shore_deg": np.where(sea > swell, 103, 83),
    }


def oneline(rng, counters=""):
    hs, wind = draw(rng, 1, 9, 2), draw(rng, 1, 30, 1)
    rows = [
        f"{counters}{t:%Y%m%d%H%M%S}  63218 36.25 284.50 {u:6} 200. 0.3 1.2 -999.99 {h:7.2f}"
        " 10.0 10.4 9.1 8.2 7.3 95. 30.  0.8 5.0 5.2 4.4 4.2 4.0 190. 25."
        "  0.00 1.00 1.00 1.00 1.00 1.00 180. 0."
        for t, h, u in zip(TIMES, hs, wind, strict=True)
    ]
    fixed = {"tp_s": 10.4, "te_s": 9.1, "tm01_s": 8.2, "tm02_s": 7.3, "wave_mean_dir_deg": 95}
    parts = {"sea_tp_s": 5.2, "sea_dir_deg": 190, "swell_tp_s": np.nan, "swell_dir_deg": np.nan}
    return joined(*rows), {"hs_m": hs, "wind_speed_ms": wind, **fixed, **parts}


def nodc(rng, station="46001", kinds="ABC", scale=1):
    def record(time, kind, fields):
        line = f"{1 if kind.isdigit() else 2}91{time:%Y%m}{kind}{station:6}{time:%y%m%d%H%M}"
        for column, content in fields.items():
            line = line.ljust(column - 1) + content
        return line.ljust(120)

    values, wind = densities(rng), rng.integers(1, 3000, COUNT)
    tenths = (40 * np.sqrt(values.sum(axis=1) * 0.01)).round()
    lines = []
    for time, row, height, speed in zip(TIMES, values, tenths, wind, strict=True):
        lines.append(record(time, kinds[0], {27: "561800N1481030W42060"}))
        weather = {27: " 50 -15", 38: f"10132{speed:4}2705", 65: f"{height:3.0f} 62", 94: "111"}
        lines.append(record(time, kinds[1], weather))
        groups = [
            f"{hz * 1e4:4.0f} 100{value * scale * 1e5:9.0f}"
            if kinds[2] == "K"
            else f"{hz * 1e3:4.0f} 100{value * scale * 1e3:6.0f}"
            for hz, value in zip(CENTRES, row, strict=True)
        ]
        for five in (groups[at : at + 5] for at in range(0, 38, 5)):
            lines.append(record(time, kinds[2], {34: f"{len(five)}{''.join(five)}"}))
    fixed = {"air_temp_c": -1.5, "pressure_hpa": 1013.2, "wind_dir_deg": 270.5, "tp_s": 11.1}
    varying = {"hs_m": tenths / 10, "wind_speed_ms": wind / 100, "densities": values}
    return joined(*lines), {"tm02_s": 6.2, **fixed, **varying}


def nodc_191(rng):
    return nodc(rng, kinds="123")


def nodc_unbroken(rng):
    content, values = nodc(rng, kinds="ABK")
    return content.replace("\n", ""), values


WRITERS = [spec, cwind, swden, data_spec, phase3, oneline, nodc, nodc_191, nodc_unbroken]


@pytest.fixture
def rng():
    return np.random.default_rng(7)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("write", WRITERS)
def test_written_records_read_back_equal(write, seed):
    content, expected = write(np.random.default_rng(seed))
    reading = read(content, station="44013")
    assert (reading.rejected, reading.warnings) == ([], [])
    times = [t.replace(year=t.year - 40) for t in TIMES] if write is phase3 else TIMES
    assert [part.times.tolist() for part in reading.parts] == [times] * len(reading.parts)
    for column, values in expected.items():
        if column == "densities":
            assert_allclose(reading.spectra[0].densities, values)
            assert_allclose(reading.spectra[0].frequencies_hz, CENTRES)
            assert_allclose(reading.spectra[0].band_widths_hz, 0.01)
        else:
            assert_allclose(reading.series[0].values[column], values, err_msg=column)
    assert (reading.standing == Standing.REALTIME) == (write in (spec, data_spec))


def damaged(content, rng):
    data = bytearray(content.encode())
    for _ in range(rng.integers(1, 6)):
        at = rng.integers(min(len(data), rng.choice([200, 10**6])) + 1)
        junk = rng.choice(list(b'0123456789 .-\n(,eM"<&\xff'), rng.integers(4)).tolist()
        data[at : at + rng.choice([0, 1, 1, 7, 300])] = bytes(junk)
    return bytes(data)


def history(rng):
    return joined(
        '<stations><station id="tplm2" name="Oil &amp;amp; Gas">',
        '<history start="2019-10-31" stop="" lat="38.9" lng="-76.4" anemom_height="4.9"/>',
        '<history start="2005-01-01" stop="2019-10-31" lat="1" lng="2" anemom_height="5.0"/>',
        '<history start="1997-10-18" stop="2005-01-01" lat="1" lng="2" anemom_height="5.0"/>',
        '<history start="1990-01-01" stop="1997-10-18" lat="1" lng="2" anemom_height=""/>',
        '</station><station id="b1" lat="-3" lon="170"/></stations>',
    ), None


def station_table(rng):
    return joined(
        "# STATION_ID | OWNER | TTYPE | HULL | NAME | PAYLOAD | LOCATION | TIMEZONE | F | NOTE",
        "tplm2|N|Tower||Oil &amp; Gas||38.900 N 76.400 W (38&#176;54')|E| |",
        "b1|N|Buoy||||3.000 S 170.000 E|E| |",
    ), None


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("write", [*WRITERS, history, station_table])
def test_damage_gives_a_refusal_or_a_consistent_reading(write, rng):
    content, _ = write(rng)
    for _ in range(25):
        try:
            reading = read(damaged(content, rng), name="44013.txt", station="tplm2")
        except UnreadableFile:
            continue
        assert reading.parts or reading.facts
        for series in reading.series:
            assert all(len(values) == len(series.times) for values in series.values.values())
        for part in reading.spectra:
            assert part.densities.shape == (len(part.times), len(part.band_widths_hz))


@pytest.mark.parametrize("write", WRITERS)
def test_a_cut_file_gives_no_wrong_number(write, rng):
    content, expected = write(rng)
    for lost in [*range(2, 20), 75, 130]:
        reading = read(content[:-lost], station="44013")
        for part in reading.spectra:
            assert_allclose(part.densities, expected["densities"][: len(part.times)])
        for series in reading.series:
            for column in expected.keys() - {"densities"}:
                whole = np.broadcast_to(expected[column], COUNT)
                assert_allclose(series.values[column], whole[: len(series.times)])


def test_missing_spectrum_is_a_row_of_nan_and_99_is_real(rng):
    values = densities(rng)
    values[0], values[1, 5], values[2, 5] = 999, 999, 99
    found = read(matrix(values)).spectra[0].densities
    assert np.isnan(found[:2]).all()
    assert_array_equal(found[2:], values[2:])


def test_energy_per_band_becomes_density(rng):
    values = densities(rng)
    (spectra,) = read(matrix(values), name="SWD-46022-2004b.txt", band_energy=True).spectra
    assert spectra.station_id == "46022"
    assert_allclose(spectra.densities, values * 100)


@pytest.mark.parametrize(
    ("top", "form"), [(360, "7.0f"), (100, "7.0f"), (360, "7.1f"), (1, "7.2f")]
)
def test_renamed_directional_coefficients_are_skipped(top, form, rng):
    with pytest.raises(SkippedFile, match="directional"):
        read(matrix(rng.uniform(0, top, (COUNT, 38)), form), name="41010w2019.txt")


@pytest.mark.parametrize(
    "names",
    [
        "DEPTH OTMP COND SAL",
        "PRES PTIME WSPD WDIR WTIME",
        "DEP01 DIR01 SPD01",
        "SRAD1 SWRAD LWRAD",
        "ss T HEIGHT",
        "ACCUM",
        "CHILL HEAT ICE WSPD10 WSPD20",
    ],
)
def test_other_products_are_skipped(names):
    with pytest.raises(SkippedFile):
        read(f"#YY  MM DD hh mm {names}\n2022 01 01 00 00 1 2 3\n")


def test_continuous_winds_have_no_gust_and_are_realtime_if_newest_first(rng):
    header, *rows = cwind(rng)[0].splitlines()
    reading = read(joined(header, *reversed(rows)))
    assert reading.standing == Standing.REALTIME
    assert "gust_ms" not in reading.series[0].values


@pytest.mark.parametrize("write", [history, station_table])
def test_station_lists_give_names_and_positions(write):
    content, _ = write(None)
    found = [(f.station_id, f.name, f.latitude, f.longitude) for f in read(content).facts]
    assert found == [("TPLM2", "Oil & Gas", 38.9, -76.4), ("B1", None, -3, 170)]
    assert read(content.encode("utf-16")).facts == read(content).facts
    assert read(content, station="44008").facts == read(content).facts


@pytest.mark.parametrize(
    "second", ["STATION_ID|OWNER|TTYPE|HULL|NAME|PAYLOAD|LOCATION|TZ|F|NOTE", "id|||||||||"]
)
def test_a_second_header_is_no_station(second):
    header, *rows = station_table(None)[0].splitlines()
    facts = read(joined(header, second, *rows)).facts
    assert [station.station_id for station in facts] == ["TPLM2", "B1"]


def test_anemometer_heights_are_dated():
    assert read(history(None)[0]).facts[0].anemometer_heights == (
        AnemometerHeight(5.0, datetime(1997, 10, 18), datetime(2019, 10, 31)),
        AnemometerHeight(4.9, datetime(2019, 10, 31), None),
    )


def test_xml_that_declares_entities_is_refused():
    with pytest.raises(UnreadableFile, match="entities"):
        read('<!DOCTYPE stations [<!ENTITY a "b">]>' + history(None)[0])


def test_oneline_facts_and_the_internal_layout(rng):
    public, internal = read(oneline(rng)[0]), read(oneline(rng, "1 7 ")[0])
    assert public.facts == internal.facts
    (facts,) = public.facts
    assert (facts.station_id, facts.latitude, facts.longitude) == ("63218", 36.25, -75.5)
    end = TIMES[-1] + timedelta(seconds=1)
    assert facts.anemometer_heights == (AnemometerHeight(10, TIMES[0], end),)
    assert not public.series[0].toward
    assert internal.series[0].toward >= {"wave_mean_dir_deg", "wind_dir_deg"}


def test_nodc_stations_and_facts_in_a_long_file_without_line_ends(rng):
    content = "".join(nodc(rng, station)[0] for station in "PQR").replace("\n", "")
    reading = read(content)
    assert [part.station_id for part in reading.spectra] == ["P", "Q", "R"]
    facts = reading.facts[0]
    assert (facts.latitude, facts.longitude, facts.depth_m) == (56.3, -148.175, 4206)
    assert [period.height_m for period in facts.anemometer_heights] == [5]
    assert {part.station_id for part in read(content, station="Q").parts} == {"Q"}
    unheld = read(content, station="S")
    assert {part.station_id for part in unheld.parts} == {"P", "Q", "R"}
    assert any("--station S is not used" in warning for warning in unheld.warnings)


def test_nodc_record_that_lost_a_character_is_rejected_alone(rng):
    content, expected = nodc_unbroken(rng)
    reading = read(content[:170] + content[171:])
    assert [row.line_number for row in reading.rejected] == [2]
    assert_allclose(reading.series[0].values["hs_m"], expected["hs_m"][1:])


def test_nodc_spectra_that_fail_the_check_are_refused_and_the_weather_loads(rng):
    reading = read(nodc(rng, scale=10)[0])
    assert not reading.spectra
    assert "refused all spectra" in reading.warnings[0]
    assert len(reading.series[0].times) == COUNT


def test_unknown_compass_word_is_left_out_with_a_warning(rng):
    reading = read(spec(rng)[0].replace("   E ", " OST ", 1))
    assert "'OST'" in reading.warnings[0]
    assert_array_equal(reading.series[0].values["sea_dir_deg"][:2], [np.nan, 90])


def test_spectra_saved_by_a_spreadsheet_with_an_added_column(rng):
    content, expected = swden(rng)
    rows = [";".join([*line.replace(".", ",").split(), "note"]) for line in content.splitlines()]
    reading = read(joined(*rows))
    assert_array_equal(reading.spectra[0].densities, expected["densities"])
    assert "'NOTE'" in reading.notes[0]


def test_station_table_rejects_a_second_header_and_joined_lines():
    header, first, second = station_table(None)[0].splitlines()
    reading = read(joined(header, "id|o|t|h|name|p|degrees|t|f|n", first + second, second))
    assert [row.line_number for row in reading.rejected] == [2, 3]
