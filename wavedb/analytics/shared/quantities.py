"""The length of a year, and what waves and wind are called and measured in."""

# Height over depth at which a solitary wave breaks; shorter waves break lower.
BREAKING_RATIO = 0.78
YEAR_H = 365.25 * 24
YEAR_S = YEAR_H * 3600


def values_name(variable: str) -> str:
    return "wave heights" if variable == "waves" else "wind speeds"


def unit_of(variable: str) -> str:
    return "m" if variable == "waves" else "m/s"
