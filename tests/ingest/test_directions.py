"""The peak and the mean direction are kept apart, and the one in use is named."""

import netCDF4
import numpy as np
import pytest
from support import column, hourly, load_text, ndbc_file, put, stored, told, wavy, write_netcdf

BOTH = "wave_dir_deg, wave_peak_dir_deg, wave_mean_dir_deg, wave_dir_kind"
NAN = np.nan


def first(warehouse, station):
    query = f"select {BOTH} from observations where station_id = '{station}' order by time_utc"
    return warehouse.sql(query).fetchall()[0]


def test_tables_and_netcdf_prefer_the_same_kind(warehouse, tmp_path):
    load_text(warehouse, hourly("VHM0,VMDR,VPED", [1], [200], [250]))
    named = {"VHM0": (1.0, "m"), "VMDR": (200.0, "degree"), "VPED": (250.0, "degree")}
    variables = {name: ("time", [value], {"units": unit}) for name, (value, unit) in named.items()}
    path = write_netcdf(
        tmp_path / "a.nc", time=("time", [0], {"units": "days since 2001-1-1"}), **variables
    )
    warehouse.ingest(path)
    assert first(warehouse, "X") == first(warehouse, "A") == (250, 250, 200, "peak")
    warehouse.ingest(path, column="wave_dir=VMDR")
    assert first(warehouse, "A") == (200, 250, 200, "mean")


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("swh,pp1d,mwd", (90, None, 90, "mean")),
        ("WVHT,DPD,MWD", (90, 90, None, "peak")),
        ("Hs,Tp,Wave direction", (90, None, None, "unstated")),
    ],
)
def test_the_kind_follows_the_provider(warehouse, header, expected):
    load_text(warehouse, hourly(header, [1], [8], [90]))
    assert first(warehouse, "X") == expected


def test_a_sparse_peak_direction_does_not_displace_a_full_mean(warehouse):
    load_text(warehouse, hourly("hs,dp,mwd", wavy(4), [10, "", "", ""], [20, 30, 40, 50]))
    assert stored(warehouse, "wave_dir_deg") == [20, 30, 40, 50]


@pytest.mark.parametrize("ending", ["csv", "nc"])
def test_an_export_says_which_it_is_and_loads_back_so(warehouse, tmp_path, ending):
    load_text(warehouse, hourly("hs,dp,mwd", [1], [250], [200]), column="wave_dir=mwd")
    path = tmp_path / f"out.{ending}"
    warehouse.export("observations", output=path)
    if ending == "nc":
        with netCDF4.Dataset(path) as dataset:
            assert dataset["wave_dir_deg"].wave_dir_kind == "mean"
    else:
        assert ",mean," in path.read_text()
    warehouse.ingest(path, station="Y")
    assert first(warehouse, "Y") == (200, 250, 200, "mean")


def test_a_station_of_both_kinds_is_warned_of(warehouse, tmp_path):
    warehouse.ingest(ndbc_file(tmp_path / "a.txt", wavy(12)), station="X")
    assert "those at the spectral peak" in told(warehouse.rose("X"))
    load_text(warehouse, hourly("swh,mwd", wavy(12), range(12)).replace("2001", "2002"))
    for result in (warehouse.rose("X"), warehouse.summarize("X")):
        assert "partly the peak's" in " ".join(result.warnings)


def test_a_rejected_direction_goes_from_both_columns(warehouse, tmp_path):
    warehouse.ingest(ndbc_file(tmp_path / "a.txt", wavy(2)), station="X")
    warehouse.qc_reject("X", time="2001-01-01 00:00", variable="wave_dir")
    assert first(warehouse, "X") == (None, None, None, None)
    assert column(warehouse, "select variable from qc_flags") == ["wave_dir_deg"]


def test_a_mean_direction_has_its_own_coverage(warehouse):
    directions = [90] * 186 + [NAN] * 558
    put(
        warehouse,
        hs_m=wavy(744),
        wave_dir_deg=directions,
        wind_speed_ms=wavy(744),
        wind_dir_deg=directions[::-1],
    )
    query = "select coverage_pct, wave_dir_coverage_pct, wind_dir_coverage_pct from monthly_summary"
    assert warehouse.sql(query).fetchall() == [(100, 25, 25)]
    assert "90 25.0" in told(warehouse.summarize("A"))


def shares(result, key):
    return result.df().groupby(key)["time_pct"].sum().drop("calm", errors="ignore")


def test_directions_in_tens_fill_every_sector_alike(warehouse, case):
    case("directions_in_tens.csv")
    assert list(shares(warehouse.rose("X"), "sector")) == pytest.approx([6.25] * 16)
    assert list(
        shares(warehouse.scatter("X", against="direction"), "dir_from_deg")
    ) == pytest.approx([6.25] * 16)
    assert shares(warehouse.rose("X", direction_step=0), "sector")["N"] == pytest.approx(100 / 12)
    assert sum(warehouse.rose("X").table.column("n")) == 72


@pytest.mark.parametrize(("step", "offset", "sectors"), [(15, 7.5, 16), (10, 0, 72), (22.5, 0, 12)])
def test_a_rose_of_rounded_directions_matches_one_spread_by_brute_force(
    warehouse, step, offset, sectors
):
    rng = np.random.default_rng(3)
    directions = (np.round(rng.normal(10, 50, 600) / step) * step + offset) % 360
    put(warehouse, hs_m=wavy(600), wave_dir_deg=directions)
    spread = directions[:, None] + step * (np.arange(1800) + 0.5 - 900) / 1800
    numbers = ((spread + 180 / sectors) % 360 // (360 / sectors)).astype(int)
    expected = 100 * np.bincount(numbers.ravel(), minlength=sectors) / spread.size
    assert list(shares(warehouse.rose("A", sectors=sectors), "dir_deg")) == pytest.approx(
        expected, abs=1e-6
    )
