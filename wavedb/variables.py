"""The measured quantities: one name, unit and plausible range each."""

from dataclasses import dataclass
from typing import Literal

from wavedb.errors import UsageError

Kind = Literal["height", "period", "direction", "speed", "pressure", "temperature", "level"]


@dataclass(frozen=True)
class Variable:
    """A column of `observations`. Values outside `lowest` to `highest` fail the range test."""

    column: str
    short_name: str
    kind: Kind
    lowest: float
    highest: float
    is_wave: bool = True


# A variable's place in this list is its bit in the stored flag masks: append, never reorder.
VARIABLES = (
    Variable("hs_m", "hs", "height", 0, 25),
    Variable("tp_s", "tp", "period", 0.5, 40),
    Variable("tm01_s", "tm01", "period", 0.5, 40),
    Variable("tm02_s", "tm02", "period", 0.5, 40),
    Variable("te_s", "te", "period", 0.5, 40),
    Variable("wave_dir_deg", "wave_dir", "direction", 0, 360),
    Variable("hmax_m", "hmax", "height", 0, 45),
    Variable("sea_hs_m", "sea_hs", "height", 0, 25),
    Variable("sea_tp_s", "sea_tp", "period", 0.5, 40),
    Variable("sea_dir_deg", "sea_dir", "direction", 0, 360),
    Variable("swell_hs_m", "swell_hs", "height", 0, 25),
    Variable("swell_tp_s", "swell_tp", "period", 0.5, 40),
    Variable("swell_dir_deg", "swell_dir", "direction", 0, 360),
    Variable("wave_dir_shore_deg", "wave_dir_shore", "direction", 0, 360),
    Variable("sea_dir_shore_deg", "sea_dir_shore", "direction", 0, 360),
    Variable("swell_dir_shore_deg", "swell_dir_shore", "direction", 0, 360),
    Variable("wind_speed_ms", "wind_speed", "speed", 0, 80, is_wave=False),
    Variable("gust_ms", "gust", "speed", 0, 115, is_wave=False),
    Variable("wind_dir_deg", "wind_dir", "direction", 0, 360, is_wave=False),
    Variable("pressure_hpa", "pressure", "pressure", 850, 1100, is_wave=False),
    Variable("air_temp_c", "air_temp", "temperature", -60, 55, is_wave=False),
    Variable("water_temp_c", "water_temp", "temperature", -4, 42, is_wave=False),
    Variable("dewpoint_c", "dewpoint", "temperature", -70, 45, is_wave=False),
    Variable("water_level_m", "water_level", "level", -20, 20, is_wave=False),
)
BY_COLUMN = {variable.column: variable for variable in VARIABLES}
BIT = {variable.column: 1 << place for place, variable in enumerate(VARIABLES)}
_COLUMNS = {variable.short_name: variable.column for variable in VARIABLES}
_COLUMNS |= {"waves": "hs_m", "wind": "wind_speed_ms"}


def column_named(word: str) -> str:
    """The column that a word such as `hs`, `Waves` or `hs_m` stands for; else the word itself."""
    word = word.strip().lower()
    return _COLUMNS.get(word, word)


def find_variable(name: str) -> Variable:
    if (column := column_named(name)) in BY_COLUMN:
        return BY_COLUMN[column]
    known = ", ".join(variable.short_name for variable in VARIABLES)
    raise UsageError(f"there is no variable {name!r}; choose from {known}")
