"""JSON and MATLAB files, all synthetic."""

import io
import json

import numpy as np
import pandas as pd
import pytest
import scipy.io
from support import column, load_text, stored, told

TIMES = ["2020-01-13T00:00:00Z", "2020-01-13T01:00:00Z", "2020-01-13T02:00:00Z"]
HEIGHTS = [1.5, 1.6, 1.75]
RECORDS = [{"time": t, "Hs": h, "Tp": 8} for t, h in zip(TIMES, HEIGHTS, strict=True)]
FRAME = pd.DataFrame({"Hs": HEIGHTS, "Tp": 8}, pd.to_datetime(TIMES))
DATENUMS = 737803 + np.arange(3) / 24


def open_meteo(latitude, scale=1):
    return {
        "latitude": latitude,
        "longitude": -2.0,
        "utc_offset_seconds": 3600,
        "hourly_units": {"time": "iso8601", "wave_height": "ft"},
        "hourly": {
            "time": [f"2020-01-13T0{hour}:00" for hour in (1, 2, 3)],
            "wave_height": [scale * height / 0.3048 for height in HEIGHTS],
        },
        "daily": {"time": ["2020-01-13", "2020-01-14"], "wave_height_max": [9, 9]},
    }


def is_the_record(warehouse):
    times = [f"{time:%Y-%m-%dT%H:%M:%SZ}" for time in stored(warehouse, "time_utc")]
    return (times, stored(warehouse, "hs_m")) == (TIMES, pytest.approx(HEIGHTS))


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(RECORDS),
        f"```json\n// Pier\n{json.dumps(RECORDS)}\n```",
        json.dumps({"result": {"count": 3, "items": RECORDS}}, indent=2),
        "\n".join(map(json.dumps, RECORDS)),
        json.dumps({"time": TIMES, "Hs": HEIGHTS}),
        json.dumps([["time", "Hs"], *zip(TIMES, HEIGHTS, strict=True)]),
        json.dumps({"features": [{"type": "Feature", "properties": r} for r in RECORDS]}),
        json.dumps(
            [{"time": r["time"], "hs": {"value": 100 * r["Hs"], "unit": "cm"}} for r in RECORDS]
        ),
        json.dumps(open_meteo(43.5)),
        json.dumps(
            {
                "table": {
                    "columnNames": ["time", "wvht"],
                    "columnUnits": ["UTC", "cm"],
                    "rows": [[r["time"], 100 * r["Hs"]] for r in RECORDS],
                }
            }
        ),
        *(FRAME.to_json(orient=way, date_format="iso") for way in ("columns", "index", "split")),
    ],
    ids=lambda content: content[:24],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_every_shape_of_json_gives_the_record(warehouse, content, encoding):
    assert not load_text(warehouse, content.encode(encoding), "a.json").warnings
    assert is_the_record(warehouse)


def test_open_meteos_several_places(warehouse):
    load_text(warehouse, json.dumps([open_meteo(43.5), open_meteo(50, 2)]))
    query = "select station_id, max(hs_m) from observations group by all order by 1"
    assert warehouse.sql(query).fetchall() == [("X@43.5N_2W", 1.75), ("X@50N_2W", 3.5)]


def test_a_spotters_waves_wind_and_temperature(warehouse):
    data = {
        "spotterId": "SPOT-1",
        "waves": [{"timestamp": t, "significantWaveHeight": 1, "meanPeriod": 6} for t in TIMES],
        "wind": [{"timestamp": t, "speed": 7, "direction": 80} for t in TIMES],
        "surfaceTemp": [{"timestamp": t, "degrees": 12.5} for t in TIMES],
    }
    load_text(warehouse, json.dumps({"data": data}), station=None)
    found = (
        "select distinct station_id, tm01_s, wind_speed_ms, wind_dir_deg, water_temp_c from "
        "observations"
    )
    assert warehouse.sql(found).fetchall() == [("SPOT-1", 6, 7, 80, 12.5)]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (json.dumps(RECORDS)[:-9], "JSON is damaged or cut short"),
        ('{"error": true, "reason": "no data"}', "holds no table"),
        ('{"a":' * 100_000, "JSON is damaged"),
    ],
    ids=["cut", "no table", "deep"],
)
def test_bad_json_is_refused(warehouse, content, words):
    assert words in load_text(warehouse, content).failures[0]
    assert not column(warehouse, "from sources")


def matlab(variables, **options):
    content = io.BytesIO()
    scipy.io.savemat(content, variables, **options)
    return content.getvalue()


@pytest.mark.parametrize(
    ("variables", "options"),
    [
        ({"time": DATENUMS, "Hs": np.float32(HEIGHTS), "depth": 12}, {}),
        ({"buoy": {"time": DATENUMS[:, None], "Hm0": HEIGHTS, "notes": "north"}}, {}),
        ({"data": np.column_stack([DATENUMS, HEIGHTS])}, {"column": ["time=1", "hs=2"]}),
    ],
)
def test_matlab_vectors_structs_and_matrices(warehouse, variables, options):
    load_text(warehouse, matlab(variables, do_compression=True), "a.mat", **options)
    assert is_the_record(warehouse)


def test_matlab_files_that_cannot_be_read_name_a_way_in(warehouse):
    content = matlab({"time": DATENUMS, "Hs": HEIGHTS})
    assert "damaged or cut short" in told(load_text(warehouse, content[:-9]))
    assert "-v7" in told(load_text(warehouse, content.replace(b"5.0", b"7.3")))
    assert not column(warehouse, "from sources")


@pytest.mark.parametrize("wrap", [lambda said: said, lambda said: {"metadata": said}])
def test_units_and_a_zone_beside_the_records(warehouse, wrap):
    rows = [{"time": f"2020-01-13T1{h}:00", "Hs": 100 * hs} for h, hs in enumerate(HEIGHTS)]
    said = wrap({"units": {"Hs": "cm"}, "timezone": "AEST"})
    load_text(warehouse, json.dumps(said | {"data": rows}), "a.json")
    assert is_the_record(warehouse)
