"""Directions as files write them."""

import re
from collections.abc import Iterable

import numpy as np

from wavedb.ingest.layout import Floats, Reading, ReadOptions, Series, option_name

_FULL_TURN_RAD = 6.3


def may_be_radians(known: Floats) -> bool:
    """Whether several fractions lie within a turn in radians, and beyond it only a few codes."""
    is_within = np.abs(known) <= _FULL_TURN_RAD
    within, beyond = known[is_within], known[~is_within]
    is_code = len(beyond) < len(known) / 10 and len(np.unique(beyond)) <= 2
    return is_code and len(np.unique(within[within % 1 != 0])) > 2


def unsigned(degrees: Floats) -> Floats:
    """From 0 to 360, where they are written from -180 to 180. A lone negative one is a fault."""
    known = degrees[~np.isnan(degrees)]
    is_signed = len(np.unique(known[known < 0])) > 2 and np.abs(known).max() <= 180
    if is_signed and not may_be_radians(known):
        degrees = np.where(degrees < 0, np.round(degrees + 360, 10), degrees)
    return np.where(degrees == 360, 0, degrees)


def says_magnetic(text: str) -> bool:
    """Whether the words refer directions to magnetic north, and do not say that it is corrected."""
    text = re.sub(r"(?:°|\b[dD]eg) ?M\b", " magnetic", text)
    words = " ".join(re.findall("[a-z]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", text).lower()))
    words = re.sub(r"\b(not|than|instead of) (\w+ )?true\b", "", words)
    if re.search(
        r"\b(not|un|no|without) ?(\w+ )?(correct|adjust|compensat|declinat|applied)", words
    ):
        return bool(re.search("magnet|declinat", words))
    is_mended = re.search("correct|adjust|compensat|applied|convert|true|not magnet", words)
    return (
        bool(re.search(r"\b(magnetic|mag|magn|magnetisch|magnetique|magnetico)\b", words))
        and not is_mended
    )


def said_magnetic(lines: Iterable[str], column: str, name: str) -> bool:
    """Whether a sentence about this direction, or about all of them, says that it is magnetic."""
    other = "wave" if column == "wind_dir_deg" else "wind"
    return any(
        says_magnetic(sentence)
        for line in lines
        for sentence in re.split(r"(?<=\w{4})[.;] ", line)
        if (name in sentence or re.search("(?i)direction|bearing|compass|north", sentence))
        and (other not in sentence.lower() or re.search("(?i)wave.*wind|wind.*wave", sentence))
    )


def turned(directions: Floats, angle: float) -> Floats:
    # A value that is no direction stays as it is, for quality control to find.
    is_direction = (directions >= 0) & (directions <= 360)
    return np.where(is_direction, np.round((directions + angle) % 360, 9), directions)


def as_from(directions: Floats, convention: str) -> Floats:
    """A Cartesian direction is where the waves go, anticlockwise from east."""
    if convention == "cartesian":
        return np.where(
            np.abs(directions) <= 360, np.round((270 - directions) % 360, 9), directions
        )
    return turned(directions, 180) if convention == "toward" else directions


def settle_magnetic(series: Series, options: ReadOptions, reading: Reading) -> None:
    for column in sorted(series.magnetic & series.values.keys()):
        name = option_name(column)
        if options.declination_deg is None:
            series.drop(column)
            reading.warnings.append(
                f"left out {name}, which is from magnetic north; to load it, give the site's "
                "--declination DEG, east positive"
            )
        else:
            series.values[column] = turned(series.values[column], options.declination_deg)
            reading.notes.append(f"{name} is magnetic, and turned by {options.declination_deg:g}°")


def add_wind(values: dict[str, Floats]) -> None:
    """Replace "eastward" and "northward" with a speed and a direction, where there is none."""
    east, north = values.pop("eastward", None), values.pop("northward", None)
    if east is not None and north is not None:
        speed = np.hypot(east, north)
        values.setdefault("wind_speed_ms", speed)
        bearing = np.degrees(np.arctan2(-east, -north)) % 360
        values.setdefault("wind_dir_deg", np.where(speed > 0, bearing, np.nan))
