"""The length of a year, and what the variables are called and measured in."""

from wavedb.variables import BY_COLUMN, STORED_UNITS, column_named

# Height over depth at which a solitary wave breaks; shorter waves break lower.
BREAKING_RATIO = 0.78
# No sea keeps a significant height above this share of the depth.
HIGHEST_HS_OVER_DEPTH = 0.6
YEAR_H = 365.25 * 24
YEAR_S = YEAR_H * 3600


def macro_name(variable: str) -> str:
    """What the macros call a variable: waves, wind, or else its column."""
    column = column_named(variable)
    return {"hs_m": "waves", "wind_speed_ms": "wind"}.get(column, column)


def values_name(variable: str) -> str:
    usual = {"waves": "wave heights", "wind": "wind speeds"}
    return usual.get(variable) or f"values of {BY_COLUMN[column_named(variable)].long_name}"


def unit_of(variable: str) -> str:
    return STORED_UNITS[BY_COLUMN[column_named(variable)].kind]


def is_from_zero(variable: str) -> bool:
    """Whether calm is zero. A level or a pressure has a datum, so no prior can scale with it."""
    return BY_COLUMN[column_named(variable)].kind in ("height", "speed")
