"""The measured quantities: each declared once, for SQL, quality control and export."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from wavedb.errors import UsageError

Kind = Literal["height", "period", "direction", "speed", "pressure", "temperature", "level"]

FOOT_M, GRAVITY = 0.3048, 9.81
# Energy over variance in sea water, J/m⁴.
SEA_WEIGHT = 1025 * GRAVITY

_CF_UNITS: dict[Kind, str] = {
    "height": "m",
    "period": "s",
    "direction": "degree",
    "speed": "m s-1",
    "pressure": "hPa",
    "temperature": "degree_Celsius",
    "level": "m",
}
STORED_UNITS: dict[str, str] = {
    **{"height": "m", "level": "m", "period": "s", "direction": "deg", "speed": "m/s"},
    **{"pressure": "hPa", "temperature": "degC", "duration": "h", "frequency": "Hz"},
}
_PEAK = "period_at_variance_spectral_density_maximum"
_MOMENT = "sea_surface_wave_mean_period_from_variance_spectral_density_{}_frequency_moment"


class Variable(NamedTuple):
    """A column of `observations`. Values outside `lowest` to `highest` fail the range test.

    `description` is the column's comment. `long_name` and `standard_name` are its names in CF.
    """

    column: str
    kind: Kind
    lowest: float
    highest: float
    description: str
    long_name: str
    standard_name: str | None
    is_wave: bool = True

    @property
    def short_name(self) -> str:
        """The column without its unit."""
        return self.column.rpartition("_")[0]

    @property
    def cf_unit(self) -> str:
        return _CF_UNITS[self.kind]

    def amount(self, value: float) -> str:
        """`2.5 m of hs`, for a message."""
        return f"{value:.3g} {STORED_UNITS[self.kind]} of {self.short_name}"


# A variable's place in this list is its bit in the stored flag masks: append, never reorder.
# A new one also needs a migration that adds its column to `records` and `contributions`.
VARIABLES = (
    Variable("hs_m", "height", 0, 25,
             "Significant wave height, m.",
             "significant wave height", "sea_surface_wave_significant_height"),
    Variable("tp_s", "period", 0.5, 40,
             "Peak period, s.",
             "peak period", f"sea_surface_wave_{_PEAK}"),
    Variable("tm01_s", "period", 0.5, 40,
             "Mean period m0/m1, s.",
             "mean period Tm01", _MOMENT.format("first")),
    Variable("tm02_s", "period", 0.5, 40,
             "Zero-crossing period sqrt(m0/m2), s.",
             "zero-crossing period Tm02", _MOMENT.format("second")),
    Variable("te_s", "period", 0.5, 40,
             "Energy period m-1/m0, s.",
             "energy period", _MOMENT.format("inverse")),
    Variable("wave_dir_deg", "direction", 0, 360,
             "Direction that the waves come from, as analyses use it, degrees from true north.",
             "wave direction", "sea_surface_wave_from_direction"),
    Variable("hmax_m", "height", 0, 45,
             "Height of the largest single wave, m.",
             "maximum wave height", "sea_surface_wave_maximum_height"),
    Variable("sea_hs_m", "height", 0, 25,
             "Significant height of the wind sea, m.",
             "significant wind sea height", "sea_surface_wind_wave_significant_height"),
    Variable("sea_tp_s", "period", 0.5, 40,
             "Peak period of the wind sea, s.",
             "wind sea peak period", f"sea_surface_wind_wave_{_PEAK}"),
    Variable("sea_dir_deg", "direction", 0, 360,
             "Direction that the wind sea comes from, degrees from true north.",
             "wind wave direction", "sea_surface_wind_wave_from_direction"),
    Variable("swell_hs_m", "height", 0, 25,
             "Significant height of the swell, m.",
             "significant swell height", "sea_surface_swell_wave_significant_height"),
    Variable("swell_tp_s", "period", 0.5, 40,
             "Peak period of the swell, s.",
             "swell peak period", f"sea_surface_swell_wave_{_PEAK}"),
    Variable("swell_dir_deg", "direction", 0, 360,
             "Direction that the swell comes from, degrees from true north.",
             "swell direction", "sea_surface_swell_wave_from_direction"),
    Variable("wave_dir_shore_deg", "direction", 0, 360,
             "Wave direction from the shoreline, degrees; 90 is straight onshore.",
             "angle of the waves to the shoreline; 90 is onshore", None),
    Variable("sea_dir_shore_deg", "direction", 0, 360,
             "Wind-sea direction from the shoreline, degrees.",
             "angle of the wind sea to the shoreline; 90 is onshore", None),
    Variable("swell_dir_shore_deg", "direction", 0, 360,
             "Swell direction from the shoreline, degrees.",
             "angle of the swell to the shoreline; 90 is onshore", None),
    Variable("wind_speed_ms", "speed", 0, 80,
             "Mean wind speed at the anemometer's height, m/s.",
             "wind speed", "wind_speed", is_wave=False),
    Variable("gust_ms", "speed", 0, 115,
             "Gust speed at the anemometer's height, m/s.",
             "gust speed", "wind_speed_of_gust", is_wave=False),
    Variable("wind_dir_deg", "direction", 0, 360,
             "Direction that the wind comes from, degrees from true north.",
             "wind direction", "wind_from_direction", is_wave=False),
    Variable("pressure_hpa", "pressure", 850, 1100,
             "Air pressure at sea level, hPa.",
             "air pressure at sea level", "air_pressure_at_mean_sea_level", is_wave=False),
    Variable("air_temp_c", "temperature", -60, 55,
             "Air temperature, degrees Celsius.",
             "air temperature", "air_temperature", is_wave=False),
    Variable("water_temp_c", "temperature", -4, 42,
             "Sea surface temperature, degrees Celsius.",
             "sea surface temperature", "sea_surface_temperature", is_wave=False),
    Variable("dewpoint_c", "temperature", -70, 45,
             "Dew point, degrees Celsius.",
             "dew point", "dew_point_temperature", is_wave=False),
    Variable("water_level_m", "level", -20, 20,
             "Water level above the provider's datum, m.",
             "water level", "water_surface_height_above_reference_datum", is_wave=False),
    Variable("wave_peak_dir_deg", "direction", 0, 360,
             "Direction that the waves at the spectral peak come from, degrees from true north.",
             "peak wave direction",
             "sea_surface_wave_from_direction_at_variance_spectral_density_maximum"),
    Variable("wave_mean_dir_deg", "direction", 0, 360,
             "Mean direction that the whole spectrum comes from, degrees from true north.",
             "mean wave direction", "sea_surface_wave_mean_from_direction"),
)  # fmt: skip
# `wave_dir_deg` repeats one of the two kinds, unless its file does not say which it is.
WAVE_DIR, PEAK_DIR, MEAN_DIR = "wave_dir_deg", "wave_peak_dir_deg", "wave_mean_dir_deg"
TOTAL_DIRECTIONS = (PEAK_DIR, MEAN_DIR, WAVE_DIR)
WAVE_DIRECTIONS = (*TOTAL_DIRECTIONS, "sea_dir_deg", "swell_dir_deg")
BY_COLUMN = {variable.column: variable for variable in VARIABLES}
WAVE_COLUMNS = tuple(variable.column for variable in VARIABLES if variable.is_wave)
BIT = {variable.column: 1 << place for place, variable in enumerate(VARIABLES)}
_COLUMNS = {variable.short_name: variable.column for variable in VARIABLES}
_COLUMNS |= {"waves": "hs_m", "wind": "wind_speed_ms"}


def bits_of(columns: Iterable[str]) -> int:
    return sum(BIT[column] for column in set(columns))


def column_named(word: str) -> str:
    """The column that a word such as `hs`, `Waves` or `hs_m` stands for; else the word itself."""
    word = word.strip().lower()
    return _COLUMNS.get(word.replace("-", "_"), word)


def find_variable(name: str) -> Variable:
    if (column := column_named(name)) in BY_COLUMN:
        return BY_COLUMN[column]
    known = ", ".join(variable.short_name for variable in VARIABLES)
    raise UsageError(f"there is no variable {name!r}; choose from {known}")
