"""Synthetic hourly weather and waves for an open-shelf site in the north-west Atlantic.

Storms blow over a background wind, the wind raises a sea, and swell arrives from elsewhere. The
constants are tuned to resemble NDBC station 44008; this is sample data, not a hindcast.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wavedb.ingest.layout import Floats, Times
from wavedb.variables import GRAVITY

# A direction with a size: the angle is the bearing that it comes from.
Vectors = NDArray[np.complex128]

_HOURS_PER_YEAR = 8766
_STORM_HOURS = np.arange(-72, 97)


@dataclass(frozen=True)
class _Dice:
    """Random series for each hour of a record."""

    rng: np.random.Generator
    hours: int

    def white(self) -> Floats:
        return self.rng.standard_normal(self.hours)

    def drift(self, memory_h: int) -> Floats:
        """Noise of unit variance whose correlation falls to about 1/e after `memory_h`."""
        step = max(1, memory_h // 4)
        kernel = np.exp(-np.arange(16) / 4)
        knots = np.arange(0, self.hours + step, step)
        noise = self.rng.standard_normal(len(knots) + len(kernel) - 1)
        smooth = np.convolve(noise, kernel / np.linalg.norm(kernel), "valid")
        return np.asarray(np.interp(np.arange(self.hours), knots, smooth), np.float64)


def simulate_weather(times: Times, rng: np.random.Generator) -> dict[str, Floats]:
    """Unrounded values by column for consecutive hours, with the wind at 5 m."""
    dice = _Dice(rng, len(times))
    day = times.astype("datetime64[h]").astype(np.float64) % _HOURS_PER_YEAR / 24
    annual = _season(day, peak_day=15)
    winter = 1 - ((1 - annual) / 2) ** 1.35  # stormy for longer than it is calm
    storm, low = _storms(dice, winter, day)

    prevailing = (2.0 - 0.3 * winter) * _bearing(210 + 105 * winter)
    eddies = (3.2 + 2.4 * winter) * (dice.drift(20) + 1j * dice.drift(20))
    # A storm replaces the everyday wind more than it adds to it.
    wind = (prevailing + eddies) / (1 + (np.abs(storm) / 10) ** 2) + storm
    speed = np.abs(wind) * (1 + 0.07 * dice.white())
    wind_dir = _degrees(wind)

    water = 11.6 + 7.0 * _season(day, peak_day=245) + 1.3 * dice.drift(600) + 0.4 * dice.drift(24)
    chill = _lagged((wind * _bearing(-330)).real, 6) * (0.1 + 0.25 * winter)
    air = 11.3 + 7.7 * _season(day, peak_day=226) - chill + dice.drift(48)
    pressure = 1018 - low + (4.5 + 5 * winter) * _lagged(dice.drift(40), 3)
    return {
        **_waves(dice, wind, winter),
        "wind_speed_ms": speed,
        "gust_ms": speed * (1.19 + 0.03 * dice.white()) + 0.45 * np.abs(dice.white()),
        "wind_dir_deg": wind_dir + 4 * dice.white(),
        "pressure_hpa": pressure,
        "air_temp_c": air,
        "water_temp_c": water,
    }


def _storms(dice: _Dice, winter: Floats, day: Floats) -> tuple[Vectors, Floats]:
    """The wind and the fall in pressure of passing lows, and of rare late-summer hurricanes."""
    rng = dice.rng
    activity = np.exp(0.2 * dice.drift(_HOURS_PER_YEAR // 2))
    lows = rng.random(dice.hours) < (14 + 70 * winter) * activity / _HOURS_PER_YEAR
    hurricanes = rng.random(dice.hours) < 3.5 * np.exp(-(((day - 252) / 28) ** 2)) / _HOURS_PER_YEAR
    peaks = np.flatnonzero(lows | hurricanes)[:, None]
    tropical = hurricanes[peaks]

    usual = np.where(tropical, 15, 8.0 + 4.6 * winter[peaks])
    strength = usual * rng.gamma(26, 1 / 26, peaks.shape)
    rise_h = np.where(tropical, 6, 8.5) * rng.lognormal(0, 0.3, peaks.shape)
    phase = _STORM_HOURS / (rise_h * np.where(_STORM_HOURS < 0, 1, 1.6))
    speed = strength * np.exp(-(np.abs(phase) ** 1.7) / 2)
    # A low that passes inland veers from south to north-west; one offshore backs from north-east.
    inland = rng.random(peaks.shape) < 0.52
    turn = np.where(inland, 265 + 55 * np.tanh(phase), 20 - 55 * np.tanh(phase))
    heading = _bearing(turn + rng.normal(0, 28, peaks.shape))

    hours = peaks + _STORM_HOURS
    inside = (hours >= 0) & (hours < dice.hours)

    def total(values: Floats) -> Floats:
        return np.asarray(np.bincount(hours[inside], values[inside], dice.hours), np.float64)

    # Storms that overlap add in quadrature, or pairs of them would make an unreal tail.
    combined = np.sqrt(total(speed**2))
    direction = total(speed**2 * heading.real) + 1j * total(speed**2 * heading.imag)
    return combined * np.exp(1j * np.angle(direction)), 0.085 * combined**2


def _waves(dice: _Dice, wind: Vectors, winter: Floats) -> dict[str, Floats]:
    """Sea and swell, added by energy. Periods follow from the steepness of each."""
    speed = np.abs(wind)
    fetch = 1 - 0.12 * np.cos(np.angle(wind) - np.radians(320))  # land lies to the north-west
    developed = 0.036 * speed**1.78 * fetch * np.exp(0.16 * dice.drift(16))
    # The strongest winds never blow long enough over enough water to develop fully.
    sea = _lagged(developed / (1 + (developed / 13.5) ** 6) ** (1 / 6), 5)
    distant = (0.6 + 0.36 * winter) * np.exp(0.46 * _lagged(dice.drift(36), 4))
    swell = np.hypot(distant, 0.5 * _lagged(sea, 20))
    hs = np.hypot(sea, swell)
    sea_share = (sea / hs) ** 2

    sea_tp = (5.2 + 0.4 * dice.drift(12)) * np.maximum(hs, 0.4) ** 0.42
    swell_tp = (7.0 + 1.4 * swell) * np.exp(0.19 * dice.drift(30))
    swell_tp = np.maximum(swell_tp, sea_tp)
    sea_rules = sea_share + 0.12 * dice.white() > 0.5
    tp = np.where(sea_rules, sea_tp, swell_tp) * (1 + 0.045 * dice.white())
    # Second moments add: m2 = m0 / Tm02².
    tm02 = (sea_share / (0.745 * sea_tp) ** 2 + (1 - sea_share) / (0.77 * swell_tp) ** 2) ** -0.5
    hs *= 1 + 0.045 * dice.white()  # the sampling error of a 20-minute record
    tm02 = np.maximum(tm02, np.sqrt(2 * np.pi * hs * 13 / GRAVITY))  # no steeper than 1 in 13

    push = wind * speed
    sea_dir = _degrees(_lagged(push.real, 4) + 1j * _lagged(push.imag, 4))
    swell_dir = 138 + 52 * dice.drift(48)
    return {
        "hs_m": hs,
        "tp_s": np.maximum(tp, 1.1 * tm02),
        "tm02_s": tm02,
        "wave_dir_deg": np.where(sea_rules, sea_dir, swell_dir) + 9 * dice.white(),
    }


def _lagged(values: Floats, hours: float) -> Floats:
    """An exponential mean of the past, with a time constant of `hours`."""
    kernel = np.exp(-np.arange(5 * hours) / hours)
    padded = np.pad(values, (len(kernel) - 1, 0), mode="edge")
    return np.asarray(np.convolve(padded, kernel / kernel.sum(), "valid"), np.float64)


def _season(day: Floats, peak_day: int) -> Floats:
    return np.cos(2 * np.pi * (day - peak_day) / 365.25)


def _bearing(degrees: Floats | float) -> Vectors:
    return np.asarray(np.exp(1j * np.radians(degrees)))


def _degrees(vectors: Vectors) -> Floats:
    return np.degrees(np.arctan2(vectors.imag, vectors.real))
