"""One seeded record, written in many layouts, reads back equal. Damaged, it is right or refused."""

import io
import random
from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pytest
from support import write_netcdf

from wavedb.errors import UnreadableFile
from wavedb.ingest.checks import check
from wavedb.ingest.layout import InputFile, ReadOptions
from wavedb.ingest.merging.merge import merge
from wavedb.ingest.merging.rows import Rows
from wavedb.ingest.readers import formats
from wavedb.variables import BIT

NAMES = {
    "hs_m": ("Hs", "VHM0", "Significant wave height"),
    "tp_s": ("Tp", "VTPK", "peak_period"),
    "wave_peak_dir_deg": ("Dp", "VPED", "Peak direction"),
    "wind_speed_ms": ("WSPD", "wind_speed"),
}
UNITS = {
    "hs_m": {"m": 1, "cm": 100, "mm": 1000},
    "tp_s": {"s": 1},
    "wave_peak_dir_deg": {"deg": 1},
    "wind_speed_ms": {"m/s": 1, "km/h": 3.6},
}
STAMPS = ("%Y-%m-%dT%H:%M:%SZ", "%d.%m.%Y %H:%M", "%m/%d/%Y %I:%M %p", "%d-%b-%Y %H:%M")


class Record:
    """Values with gaps, and some that are wrong and flagged as bad."""

    def __init__(self, seed):
        rng, self.dice = np.random.default_rng(seed), random.Random(seed)
        self.times = [datetime(2020, 3, 12) + timedelta(hours=3 * n) for n in range(30)]
        ranges = ((0.5, 3, 2), (7, 14, 1), (10, 350, 0), (1, 11, 1))
        self.values = {
            column: np.where(rng.random(30) < 0.1, np.nan, rng.uniform(low, high, 30).round(digits))
            for column, (low, high, digits) in zip(NAMES, ranges, strict=True)
        }
        self.is_bad = rng.random(30) < 0.1
        self.names = {column: self.dice.choice(names) for column, names in NAMES.items()}
        self.units = {column: self.dice.choice(list(units)) for column, units in UNITS.items()}
        self.codes = self.dice.choice([("1", "4"), ("good", "bad"), ("pass", "sensor fault")])
        self.stamp, self.gap = self.dice.choice(STAMPS), self.dice.choice(["", "NaN", "-9999"])

    def written(self, column):
        return (self.values[column] * UNITS[column][self.units[column]]).round(4)

    def cells(self):
        """For each time: its stamp, its flag, and the text of each value."""
        for row in list(range(30))[:: self.dice.choice([1, -1])]:
            values = {c: self.written(c)[row] for c in NAMES}
            texts = {c: self.gap if np.isnan(v) else f"{v:.2f}" for c, v in values.items()}
            yield f"{self.times[row]:{self.stamp}}", self.codes[int(self.is_bad[row])], texts

    def expected(self):
        return {
            (time, column): value
            for column, values in self.values.items()
            for time, value, is_bad in zip(self.times, values, self.is_bad, strict=True)
            if not (np.isnan(value) or is_bad)
        }


def wide(record):
    columns = record.dice.sample(list(NAMES), 4)
    names, units = ([of[c] for c in columns] for of in (record.names, record.units))
    top = record.dice.choice(
        [
            [["time", *(f"{n} ({u})" for n, u in zip(names, units, strict=True)), "flag"]],
            [["time", *names, "flag"], ["UTC", *units, ""]],
            [
                *(["long_name", n, u] for n, u in zip(names, units, strict=True)),
                [],
                ["time", *names, "QC"],
            ],
        ]
    )
    return top + [[stamp, *map(texts.get, columns), flag] for stamp, flag, texts in record.cells()]


def long(record):
    return [["time", "parameter", "value", "unit", "quality"]] + [
        [stamp, record.names[column], text, record.units[column], flag]
        for stamp, flag, texts in record.cells()
        for column, text in texts.items()
    ]


def as_text(rows, dice):
    separator = dice.choice(",;\t")
    lines = [separator.join(row) for row in rows]
    return dice.choice(["\n", "\r\n"]).join([*lines, ""]).encode(dice.choice(["utf-8", "utf-16"]))


def as_workbook(rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


def as_netcdf(record, folder):
    meanings = " ".join(
        code.replace(" ", "_") for code in ("good", record.codes[1].replace("4", "bad"))
    )
    flag = ("t", np.int8(record.is_bad * 2), {"flag_values": [0, 2], "flag_meanings": meanings})
    variables = {
        NAMES[c][1]: (
            "t",
            record.written(c),
            {"units": record.units[c], "ancillary_variables": "state"},
        )
        for c in NAMES
    }
    time = ("t", np.float32(np.arange(30) / 8 + 25638), {"units": "days since 1950-01-01"})
    form = record.dice.choice(["NETCDF3_CLASSIC", "NETCDF4"])
    return write_netcdf(folder / "a.nc", form=form, t=time, state=flag, **variables).read_bytes()


LAYOUTS = {
    "wide": lambda record, _: as_text(wide(record), record.dice),
    "long": lambda record, _: as_text(long(record), record.dice),
    "workbook": lambda record, _: as_workbook(record.dice.choice([wide, long])(record)),
    "netcdf": as_netcdf,
}


def read(content):
    """The values that would be in use, and whether the load says that anything is amiss."""
    options = ReadOptions(station="A")
    reading = formats.read(InputFile("waves", content), options)
    check(reading, options)
    found = {}
    for series in reading.series:
        records = merge(Rows.of(series, 1), {1: 1}).records
        for column in NAMES.keys() & records.values.keys():
            passed = ~np.isnan(records.values[column]) & (
                records.provider_failed & BIT[column] == 0
            )
            times = records.times[passed].astype("datetime64[s]").tolist()
            found |= {
                (t, column): v for t, v in zip(times, records.values[column][passed], strict=True)
            }
    return found, bool(reading.warnings or reading.rejected)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("seed", range(12))
def test_the_record_reads_back_equal(layout, seed, tmp_path):
    record = Record(seed)
    assert read(LAYOUTS[layout](record, tmp_path)) == (pytest.approx(record.expected()), False)


def damaged(rows, dice):
    rows, at = [list(row) for row in rows], dice.randrange(len(rows) - 25, len(rows) - 1)
    match dice.randrange(6):
        case 0:
            rows[at : at + 2] = [rows[at] + rows[at + 1]]
        case 1:
            del rows[at][dice.randrange(len(rows[at]))]
        case 2:
            rows[at][dice.randrange(len(rows[at]) - 1)] = dice.choice(["x1", "1..2", "\x00", "=A1"])
        case 3:
            rows.insert(at, dice.choice([rows[0], rows[at], ["<html>"], ['"']]))
        case 4:
            del rows[at:]
        case 5:
            del rows[:at]
    return rows


@pytest.mark.parametrize("layout", [wide, long])
@pytest.mark.parametrize("seed", range(40))
def test_a_damaged_table_gives_no_wrong_value(layout, seed):
    record = Record(seed)
    try:
        found, _ = read(as_text(damaged(layout(record), record.dice), record.dice))
    except UnreadableFile as error:
        assert "\n" not in str(error)
    else:
        assert found == pytest.approx({key: record.expected().get(key) for key in found})


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("seed", range(8))
def test_a_cut_file_is_right_or_refused(layout, seed, tmp_path):
    record = Record(seed)
    content = LAYOUTS[layout](record, tmp_path)
    try:
        found, is_told = read(content[: record.dice.randrange(len(content) // 2, len(content))])
    except UnreadableFile as error:
        assert "\n" not in str(error)
    else:
        wrong = [
            key
            for key, value in found.items()
            if value != pytest.approx(record.expected().get(key))
        ]
        assert not wrong or (is_told and len(wrong) <= len(NAMES))
