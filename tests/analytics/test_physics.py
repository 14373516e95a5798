import numpy as np
import pytest
from scipy import integrate, optimize
from support import column, put

G = 9.81


@pytest.fixture
def value(demo):
    return lambda expression: column(demo, f"select {expression}")[0]


def wave_number(period, depth):
    return optimize.brentq(
        lambda k: G * k * np.tanh(k * depth) - (2 * np.pi / period) ** 2, 1e-9, 1e3, xtol=1e-15
    )


def test_wavelength_and_group_speed_equal_the_root_and_its_slope(demo):
    found = demo.sql(
        "select t, d, wavelength(t, d), group_speed(t, d) from "
        "(select unnest([1, 2.5, 6, 14.3, 30])::double as t), "
        "(select pow(10, range / 12) as d from range(-24, 48))"
    )
    for period, depth, length, speed in found.fetchall():
        k = wave_number(period, depth)
        assert length == pytest.approx(2 * np.pi / k, rel=1e-7)
        below, above = (
            np.sqrt(G * x * np.tanh(x * depth)) for x in (k * (1 - 1e-5), k * (1 + 1e-5))
        )
        assert speed == pytest.approx((above - below) / (2e-5 * k), rel=1e-6)


def test_shoaling_equals_table_22(value):
    printed = {14: 0.932, 14.3: 0.929, 15: 0.923, 16: 0.916, 17: 0.913}
    assert {t: value(f"shoaling({t}, 77)") for t in printed} == pytest.approx(printed, abs=0.001)


def test_refraction_follows_snells_law(value):
    share = 2 * np.pi / wave_number(10, 5) / (G * 100 / (2 * np.pi))
    angle = np.arcsin(share * np.sin(np.radians(40)))
    assert value("refracted_angle(10, 5, 40)") == pytest.approx(np.degrees(angle))
    assert value("refraction(10, 5, -40)") == pytest.approx(
        np.sqrt(np.cos(np.radians(40)) / np.cos(angle))
    )


def spectrum(demo, expression):
    query = f"select f, {expression} from (select range / 2000 as f from range(4000)) order by f"
    return np.array(demo.sql(query).fetchall()).T


@pytest.mark.parametrize("gamma", [1, 3.3, 7, 10])
def test_jonswap_gives_back_its_height_and_period(demo, gamma):
    f, density = spectrum(demo, f"jonswap(f, 4, 10, gamma := {gamma})")
    assert 4 * np.sqrt(integrate.trapezoid(density, f)) == pytest.approx(4, rel=0.002)
    assert f[density.argmax()] == 0.1


def test_the_ratios_that_estimate_te_are_those_of_jonswap(demo, value):
    f, density = spectrum(demo, "jonswap(f, 4, 10)")[:, 1:]
    m = {n: integrate.trapezoid(density * f**n, f) for n in (-1.0, 0, 1, 2)}
    for others in (
        "10, null, null",
        f"null, {m[0] / m[1]}, null",
        f"null, null, {(m[0] / m[2]) ** 0.5}",
    ):
        assert value(f"energy_period(null, {others})") == pytest.approx(m[-1] / m[0], rel=0.005)


def test_tma_is_jonswap_times_the_depth_factor(value):
    kh = wave_number(10, 8) * 8
    factor = np.tanh(kh) ** 2 / (1 + 2 * kh / np.sinh(2 * kh))
    assert value("tma(0.1, 4, 10, 8) / jonswap(0.1, 4, 10)") == pytest.approx(factor)
    assert value("tma(0.1, 4, 10, 4000) / jonswap(0.1, 4, 10)") == pytest.approx(1)


def test_spreading_sums_to_one_and_sends_nothing_backward(value):
    assert value("sum(spreading(range, 350)) * radians(1) from range(360)") == pytest.approx(1)
    assert value("spreading(170, 350)") == 0


def test_the_largest_wave_is_exceeded_once_in_the_sea_state(value):
    height = value("largest_wave(5, 9, duration_h := 2.5)")
    assert 1000 * np.exp(-2 * (height / 5) ** 2) == pytest.approx(1)


def test_power_in_deep_and_in_shallow_water(value):
    assert value("wave_power(2, 10)") == pytest.approx(1025 * G**2 / (64 * np.pi) * 40 / 1000)
    shallow = 1025 * G * 0.01 / 16 * np.sqrt(G * 0.5) / 1000
    assert value("wave_power(0.1, 30, depth_m := 0.5)") == pytest.approx(shallow, rel=0.002)


@pytest.mark.parametrize(
    "call",
    [
        "wavelength(0, 10)",
        "wavelength(10, -5)",
        "wavelength(10, null)",
        "wavelength('nan'::double, 5)",
        "shoaling(10, 0)",
        "group_speed(-8, 5)",
        "refraction(10, 5, 90)",
        "breaking_height(-1)",
        "wave_power(-1, 8)",
        "wave_power(1, 8, depth_m := 0)",
        "largest_wave(5, 9, duration_h := 0.01)",
        "jonswap(0.1, 4, 10, gamma := 0.5)",
        "tma(-0.1, 4, 10, 5)",
        "spreading(null, 0)",
        "u10(10, 0)",
    ],
)
def test_input_outside_the_range_gives_null(value, call):
    assert value(call) is None


def test_summaries_give_mean_power_and_say_where_te_is_estimated(warehouse):
    put(warehouse, hs_m=[2, 3], te_s=[8, np.nan], tp_s=[12, 10])
    found = warehouse.summarize(by="year")
    (year,) = found
    assert year["power_mean_kw_m"] == pytest.approx(0.4906 * (4 * 8 + 9 * 9) / 2, rel=1e-4)
    assert year["te_estimated_pct"] == 50
    assert "estimated" in repr(found)
