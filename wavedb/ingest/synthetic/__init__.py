"""A synthetic buoy record, with the outages, rounding and faults of a real one."""

import numpy as np

from wavedb.errors import UsageError
from wavedb.ingest.layout import Floats, Mask, Series
from wavedb.ingest.synthetic.weather import simulate_weather
from wavedb.variables import BY_COLUMN

ANEMOMETER_HEIGHT_M = 5.0
SPIKES = 5
STUCK_HOURS = 72

# Outages as (typical length in hours, share of the record that they take).
_STATION_OUTAGES = ((2, 0.006), (40, 0.012), (400, 0.025), (2000, 0.055))
_WAVE_OUTAGES = ((1, 0.005), (300, 0.022))
_WIND_OUTAGES = ((300, 0.015),)

# In NDBC's order: column, field width, decimals, and the value that stands for missing.
_FIELDS = (
    ("wind_dir_deg", 3, 0, 999),
    ("wind_speed_ms", 4, 1, 99),
    ("gust_ms", 4, 1, 99),
    ("hs_m", 5, 2, 99),
    ("tp_s", 5, 2, 99),
    ("tm02_s", 5, 2, 99),
    ("wave_dir_deg", 3, 0, 999),
    ("pressure_hpa", 6, 1, 9999),
    ("air_temp_c", 5, 1, 999),
    ("water_temp_c", 5, 1, 999),
    ("dewpoint_c", 5, 1, 999),
)
_HEADER = (
    "#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD MWD   PRES  ATMP  WTMP  DEWP  VIS  TIDE\n"
    "#yr  mo dy hr mn degT m/s  m/s     m   sec   sec degT   hPa  degC  degC  degC   mi    ft\n"
)


def synthetic_series(station_id: str, *, first_year: int, years: int, seed: int) -> Series:
    """Hourly records for whole calendar years, the same for the same arguments.

    Heights cover about 88 percent of a long record, and more of a year or two. They include
    `SPIKES` lone spikes and one spell of `STUCK_HOURS` with the wave sensor stuck. The wind is as
    measured at `ANEMOMETER_HEIGHT_M`.
    """
    if years < 1 or first_year < 1000 or first_year + years > 10_000:
        raise UsageError(
            f"cannot make {years} years from {first_year}; give 1 or more, within 1000 to 9999"
        )
    if seed < 0:
        raise UsageError(f"the seed is {seed}; give 0 or more")
    rng = np.random.default_rng(seed)
    start = np.datetime64(str(first_year))
    times = np.arange(start, start + years, dtype="datetime64[h]").astype("datetime64[s]")
    values = simulate_weather(times, rng)
    _round_as_reported(values)

    absent = _outages(rng, len(times), _STATION_OUTAGES)
    no_waves = absent | _outages(rng, len(times), _WAVE_OUTAGES)
    no_wind = _outages(rng, len(times), _WIND_OUTAGES)
    waves = [values[column] for column in values if BY_COLUMN[column].is_wave]
    for series in waves:
        series[no_waves] = np.nan
    for column in ("wind_speed_ms", "gust_ms", "wind_dir_deg"):
        values[column][no_wind] = np.nan
    _add_faults(rng, values["hs_m"], waves)
    return Series(station_id, times[~absent], {name: v[~absent] for name, v in values.items()})


def _round_as_reported(values: dict[str, Floats]) -> None:
    # The peak period is that of a frequency band, so it takes few distinct values.
    frequency = 1 / values["tp_s"]
    band = np.where(frequency < 0.1, 0.005, 0.01)
    values["tp_s"] = 1 / (np.floor(frequency / band + 0.5) * band)
    for column, _, decimals, _ in _FIELDS:
        if column in values:
            values[column] = values[column].round(decimals) + 0.0  # adding zero clears a -0.0
            if BY_COLUMN[column].kind == "direction":
                values[column] %= 360


def _outages(rng: np.random.Generator, hours: int, kinds: tuple[tuple[int, float], ...]) -> Mask:
    lost = np.zeros(hours, dtype=bool)
    for typical_h, share in kinds:
        count = round(share * hours / typical_h)
        lengths = rng.gamma(3, 1, count)
        # Fixing the total keeps the coverage of a short record near that of a long one.
        lengths *= share * hours / lengths.sum() if count else 0
        for start, length in zip(rng.integers(0, hours, count), lengths, strict=True):
            lost[start : start + max(1, round(length))] = True
    return lost


def _add_faults(rng: np.random.Generator, hs: Floats, waves: list[Floats]) -> None:
    """Put each fault in its own stretch of unbroken, moderate sea, so that it hides no storm."""
    stretch = STUCK_HOURS + 2
    highest = hs[: len(hs) // stretch * stretch].reshape(-1, stretch).max(axis=1)
    stuck, *spikes = 1 + stretch * rng.choice(np.flatnonzero(highest < 4), 1 + SPIKES, False)
    for series in waves:
        series[stuck : stuck + STUCK_HOURS] = series[stuck]
    for start in spikes:
        hour = start + STUCK_HOURS // 2
        hs[hour] = round(2.5 * hs[hour - 1 : hour + 2].max() + rng.uniform(3, 7), 2)


def ndbc_text(series: Series, year: int) -> bytes:
    """One year of `series` as an NDBC standard meteorological file, in the layout used since 2007.

    Visibility and tide are written as missing. A value too wide for its field is a UsageError.
    """
    start = np.datetime64(str(year))
    rows = (series.times >= start) & (series.times < start + 1)
    stamps = np.datetime_as_string(series.times[rows], "m").astype("S16")
    clock = stamps.view(np.uint8).reshape(-1, 16)
    clock[:, [4, 7, 10, 13]] = ord(" ")
    blocks = [clock]
    for column, size, decimals, missing in _FIELDS:
        values = series.values[column][rows] if column in series.values else np.nan
        filled = np.broadcast_to(np.where(np.isnan(values), missing, values), len(clock))
        # Few values are distinct, so formatting each of them once is quick.
        distinct, places = np.unique(filled, return_inverse=True)
        texts = "".join(f" {value:{size}.{decimals}f}" for value in distinct.tolist())
        if len(texts) > len(distinct) * (size + 1):
            raise UsageError(f"a value of {column} is too wide for an NDBC file; check its unit")
        blocks.append(np.frombuffer(texts.encode(), np.uint8).reshape(-1, size + 1)[places])
    blocks.append(np.tile(np.frombuffer(b" 99.0 99.00\n", np.uint8), (len(clock), 1)))
    return _HEADER.encode() + np.hstack(blocks).tobytes()
