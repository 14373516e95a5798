"""Taking one heading apart: what it names, its unit, a wind's height, and "toward"."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from wavedb.ingest.readers.common import units
from wavedb.ingest.readers.table.vocabulary import look_up
from wavedb.variables import BY_COLUMN, WAVE_COLUMNS

TIME_ROLES = (
    "stamp",
    "clock",
    "year",
    "month",
    "day",
    "hour",
    "minute",
    "second",
    "zone",
    "yearday",
)
WIND_ROLES = ("wind_speed_ms", "gust_ms", "wind_dir_deg", "eastward", "northward")
KINDS: dict[str, str] = {column: variable.kind for column, variable in BY_COLUMN.items()} | {
    "eastward": "speed",
    "northward": "speed",
    "duration": "duration",
    "depth": "level",
    "peak_frequency": "frequency",
    "anemometer": "level",
    "sensor_height": "level",
    "some_period": "period",
    "some_direction": "direction",
    "some_height": "height",
}

_LONGEST = 150
_LETTERS = str.maketrans({"ø": "o", "Ø": "O", "ß": "ss", "æ": "ae", "œ": "oe", "ł": "l"})
_BRACKETS = re.compile(
    r"[(\[{\uff08\uff3b]([^()\[\]{}\uff08\uff09\uff3b\uff3d]*)[)\]}\uff09\uff3d]"
)
_POINT_PREFIX = re.compile(r"^(?:point|p) ?\d+: *", re.IGNORECASE)  # as MIKE writes it
_AVERAGING = re.compile(
    r"^(?:\d+[- ]?(?:h|hours?|hr|min|minutes?)|hourly)[- _](?=mean|av)", re.IGNORECASE
)
_TOWARD = re.compile(
    r"\b(towards?|going|heading|oceanographic|propaga\w+(?!.*(from|proven|proced))"
    r"|(?<!relative )(?<!respect )(?<!\d )to(?! (the )?(true|north|shore|grid|mag)))\b"
)
_NO_UNIT = re.compile(
    r"|1|none|na|(coming|going)?(from|to|towards?)|tn|n|0n90e|0n|90e|nautical|meteorological"
    r"|oceanographic|mag(netic)?(north)?|true(north)?|total|significant|mean|avg"
)
_ZONE_WORDS = re.compile(r"utc|gmt|z|local|lst|lt|[a-z]{1,2}[sd]t|[cew]es?t|\d{1,4}")
_COMPANIONS = {
    "flag": "(?:q?flags?|flg|qa?q?c|qa|qf|qartod|qual(?:ity|ite|itat|idade)?|calidad|status"
    "|errorcode|valid(?:ity)?|kwaliteits?(?:oordeel|waarde)?)"
    "(?:agg|flags?|code|level|control|primary|ind(?:icator|ex)?)*",
    "unit": "(?:units?|uom|eenheid|einheit|unite|unidade?)(?:code|ofmeasure(?:ment)?)?",
}
_CONVENTIONS = ("from", "to", "mag", "magnetic", "magneticnorth", "degmag")
_LEVELLED = {"w": "ws", "d": "wd", "si": "ws", "dd": "wd"}


@dataclass(frozen=True)
class Heading:
    """What a heading says. `unit` may be one that is not known."""

    role: str | None = None
    rank: int = 0
    unit: str | None = None
    height_m: float | None = None
    toward: bool = False
    subject: str = ""  # of a flag or a unit: the rest of its heading, as a key


def words(text: str) -> list[str]:
    """Runs of letters and digits, in lower case and without accents."""
    plain = (
        unicodedata.normalize("NFKD", text.translate(_LETTERS)).encode("ascii", "ignore").decode()
    )
    return re.findall(r"[a-z\d]+", plain.lower())


def key(text: str) -> str:
    """A heading without brackets, case or punctuation."""
    return "".join(words(_BRACKETS.sub(" ", text)))


def remarks_in(text: str) -> list[str]:
    """What a heading has in brackets."""
    return [part.strip() for inner in _BRACKETS.findall(text) for part in inner.split(",")]


def is_unit(text: str) -> bool:
    """Whether this is a unit of anything."""
    return any(units.knows(text, kind) for kind in set(KINDS.values()))


@lru_cache(maxsize=4096)
def understand(text: str, role: str | None = None) -> Heading:
    """Read a heading. With `role`, the user has said what it is, and only the rest is read."""
    if len(text) > _LONGEST:
        return Heading(role)
    text = _AVERAGING.sub("", _POINT_PREFIX.sub("", text))
    remarks = remarks_in(text)
    name = words(_BRACKETS.sub(" ", text))
    found = _by_name(name)
    if not role and (companion := _companion(name, remarks, found)):
        return companion
    spelled_out = _BRACKETS.sub(lambda inner: "" if is_unit(inner[1]) else inner[1], text)
    if (found.role or "some_").startswith("some_") and (whole := _by_name(words(spelled_out))).role:
        found, remarks = whole, [remark for remark in remarks if is_unit(remark)]
    for remark in remarks:  # "Hs (swell)", "Period (peak)", "Wind speed (10 m)"
        if is_unit(remark):
            continue
        for fuller in (_by_name(name + words(remark)), _by_name(words(remark) + name)):
            if fuller.role and (fuller.role != found.role or fuller.height_m):
                found, remarks = fuller, [other for other in remarks if other != remark]
                break
        alias = _by_name(words(remark))
        if alias.role in BY_COLUMN and (found.role or "some_").startswith("some_"):
            found = alias
    if role and found.role != role:
        suffixes = ("/".join(name[-count:]) for count in (2, 1) if len(name) > count)
        unit = next((s for s in suffixes if role in KINDS and units.knows(s, KINDS[role])), None)
        found = Heading(role, unit=unit, height_m=found.height_m)
    if found.role not in KINDS:
        return found
    toward = says_toward(text)
    return replace(found, unit=unit_among(remarks, found.role) or found.unit, toward=toward)


def _companion(name: list[str], remarks: list[str], found: Heading) -> Heading | None:
    """A column that says something of another: `Hs_QC`, `flag`, `Hs (unit)`."""
    for role, pattern in _COMPANIONS.items():
        if any(re.fullmatch(pattern, key(remark)) for remark in remarks):
            return Heading(role, subject="".join(name))
        rest = [word for word in name if word != "q"] if role == "flag" else name
        subject = re.sub(f"^(?:{pattern})|(?:{pattern})$", "", "".join(rest))
        if not found.role and subject != "".join(name):
            return Heading(role, subject=subject)
    return None


def point_of(text: str) -> str | None:
    """The point that a heading is of, in a file with columns for several."""
    return found[0].strip() if (found := _POINT_PREFIX.match(text)) else None


def says_toward(text: str) -> bool:
    """Whether the words say that a direction is where the waves or the wind go."""
    return bool(_TOWARD.search(" ".join(words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)))))


def unit_among(remarks: list[str], role: str) -> str | None:
    """The remark that is a unit for `role`, or else one that can only be an unknown unit."""
    kind = KINDS[role]
    for remark in remarks:
        if units.knows(remark, kind):
            return remark
        if kind == "direction" and re.match(r"deg|°|º", remark.lower()):
            return "deg"
        if kind == "level" and units.knows(first := remark.partition(" ")[0], kind):
            return first  # followed by its datum
    for remark in remarks:
        plain = "".join(words(remark))
        if is_unit(remark) or not (_NO_UNIT.fullmatch(plain) or look_up(plain)):
            return remark
    return None


def _by_name(name: list[str]) -> Heading:
    name = [word for word in name if word not in ("toward", "towards", "going", "coming")]
    if found := _without_unit(name):
        return found
    for count in (1, 2, 3):
        stem, tail = name[:-count], name[-count:]
        found = _without_unit(stem[:-1] if stem[-1:] == ["in"] else stem)
        if not found or not found.role:
            continue
        if found.role in ("stamp", "clock") and all(map(_ZONE_WORDS.fullmatch, tail)):
            return found
        if found.role not in KINDS:
            continue
        is_numbered = count == 1 and tail[0].isdigit() and not found.role.startswith("some_")
        if "".join(tail) in _CONVENTIONS or is_numbered:
            return found
        for unit in (" ".join(tail), "/".join(tail), " ".join(tail).replace(" 1", "-1")):
            if units.knows(unit, KINDS[found.role]):
                return replace(found, unit=unit)
    return Heading()


def _same_thing(one: tuple[str, int], other: tuple[str, int]) -> tuple[str, int] | None:
    """The more exact of two names of one quantity."""
    if one[0] == other[0] and one[0] in BY_COLUMN:
        return other
    is_vaguer = one[0] in ("some_period", "some_direction", "wave_dir_deg")
    return (
        other
        if is_vaguer and other[0] in WAVE_COLUMNS and KINDS[one[0]] == KINDS[other[0]]
        else None
    )


def _without_unit(name: list[str]) -> Heading | None:
    joined = "".join(name)
    if found := look_up(joined):
        return Heading(*found)
    for cut in range(1, len(name)):  # the words, and then their symbol: "Peak period Tp"
        halves = look_up("".join(name[:cut])), look_up("".join(name[cut:]))
        if halves[0] and halves[1] and (both := _same_thing(halves[0], halves[1])):
            return Heading(*both)
    level = re.fullmatch(r"([a-z]*?)(?:at)?([1-9]\d{0,2})(?:metre|meter|m(?!s$))?([a-z]*)", joined)
    if level and not (level[1] and level[3]):
        stem = level[1] + level[3]
        found = look_up(_LEVELLED.get(stem, stem))
        # A bare small number, as in WSPD2, counts sensors.
        is_height = int(level[2]) >= 10 or f"{level[2]}m" in joined
        if found and found[0] in WIND_ROLES:
            if is_height:
                return Heading(*found, height_m=float(level[2]))
            return Heading(found[0], rank=int(level[2]))
    return None
