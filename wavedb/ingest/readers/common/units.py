"""Units as people and the CF conventions spell them, and their conversion to the stored ones."""

import math
import re
from dataclasses import dataclass

import numpy as np

from wavedb.errors import UnreadableFile
from wavedb.ingest.layout import Floats
from wavedb.variables import FOOT_M

_DECIMALS = 10  # far below any instrument's resolution, and above the noise of a product


@dataclass(frozen=True)
class _Conversion:
    """stored = (value + shift) * factor"""

    factor: float = 1
    shift: float = 0


def _spellings(*groups: tuple[str, _Conversion]) -> dict[str, _Conversion]:
    return {word: conversion for words, conversion in groups for word in words.split()}


_SAME = _Conversion()
_LENGTHS = _spellings(
    ("m meter meters metre metres metros mètres mtr mtrs", _SAME),
    ("cm centimeter centimeters centimetre centimetres", _Conversion(0.01)),
    ("mm millimeter millimeters millimetre millimetres", _Conversion(0.001)),
    ("dm decimeter decimeters decimetre decimetres", _Conversion(0.1)),
    ("ft foot feet feetus pies pieds", _Conversion(FOOT_M)),
    ("in inch inches", _Conversion(0.0254)),
)
_SECONDS = "s sec secs second seconds seg segundos secondes sek"
# Not cf-units: it knows 83 of these 146 spellings, and reads "mb" as an area and "ms" as a time.
_UNITS = {
    "height": _LENGTHS,
    "level": _LENGTHS,
    "period": _spellings(
        (_SECONDS, _SAME),
        ("millisecond milliseconds", _Conversion(1e-3)),
        ("us µs microsecond microseconds", _Conversion(1e-6)),
        ("ns nanosecond nanoseconds", _Conversion(1e-9)),
    ),
    "direction": _spellings(
        ("deg degt degtrue degn degnorth degtn degfromnorth degfromtruenorth degtruenorth", _SAME),
        ("arcdeg angulardeg grados graad graden grad graus degrés degres true", _SAME),
        ("rad radian radians", _Conversion(180 / math.pi)),
    ),
    "speed": _spellings(
        ("m/s ms mps m/seg", _SAME),
        ("cm/s", _Conversion(0.01)),
        (
            "kt kts kn knt knot knots knoten nœuds noeuds nudos nós nds nodi knop knopen knob",
            _Conversion(1852 / 3600),
        ),
        ("mph mi/h mp/h mile/h miles/h", _Conversion(0.44704)),
        ("km/h kmh kph kmph", _Conversion(1 / 3.6)),
        ("ft/s fps feet/s", _Conversion(FOOT_M)),
    ),
    "pressure": _spellings(
        ("hpa mb mbar mbars millibar millibars hectopascal hectopascals", _SAME),
        ("pa pascal pascals n/m2 nm-2", _Conversion(0.01)),
        ("kpa", _Conversion(10)),
        ("dbar decibar decibars", _Conversion(100)),
        ("bar bars", _Conversion(1000)),
        ("inhg", _Conversion(33.86389)),
        ("mmhg", _Conversion(1.333224)),
    ),
    "temperature": _spellings(
        ("c degc oc celsius degcelsius centigrade degcentigrade", _SAME),
        ("k degk kelvin kelvins degkelvin", _Conversion(1, -273.15)),
        ("f degf fahrenheit degfahrenheit", _Conversion(5 / 9, -32)),
    ),
    "frequency": _spellings(("hz hertz 1/s /s", _SAME), ("rad/s", _Conversion(1 / (2 * math.pi)))),
    "duration": _spellings(
        ("h hr hrs hour hours", _SAME),
        ("min mins minute minutes", _Conversion(1 / 60)),
        ("d day days", _Conversion(24)),
        (_SECONDS, _Conversion(1 / 3600)),
    ),
}
# Applied in order, these bring the many ways of writing a unit down to those listed above.
_REWRITES = (
    (r"\s+per\s+|_per_", "/"),
    (r"[\s_.*^]", ""),
    (r"degrees?|[°º˚]", "deg"),
    (r"(s|h|hr)(-1|⁻¹)$", r"/\1"),
    (r"/(seconds?|secs?)$", "/s"),
    (r"/(hours?|hr)$", "/h"),
    (r"^kilomet(er|re)s?/", "km/"),
    (r"^centimet(er|re)s?/", "cm/"),
    (r"^met(er|re)s?/", "m/"),
)


def knows(unit: str, kind: str) -> bool:
    """Whether `unit` measures `kind`: one of `wavedb.variables.Kind`, or "duration"."""
    return _plain(unit) in _UNITS[kind]


def to_si(values: Floats, unit: str, kind: str) -> Floats:
    """`values` in m, s, degrees, m/s, hPa or °C; durations in hours."""
    conversion = _UNITS[kind].get(_plain(unit))
    if conversion is None:
        raise UnreadableFile(
            f"{unit[:30]!r} is not a known unit of {kind}; give the right one with --unit"
        )
    values = np.asarray(values, np.float64)
    if conversion == _SAME:
        return values
    with np.errstate(over="ignore"):
        return np.round((values + conversion.shift) * conversion.factor, _DECIMALS)


def _plain(unit: str) -> str:
    unit = unit.strip().lower()
    for pattern, replacement in _REWRITES:
        unit = re.sub(pattern, replacement, unit)
    return unit
