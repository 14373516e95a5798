"""Time zones: those that a file names, and local clock times to UTC."""

import re
from datetime import timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from wavedb.errors import UnreadableFile
from wavedb.ingest.layout import Mask, Times

OFFSETS_H = {
    **{"UTC": 0, "GMT": 0, "Z": 0, "UT": 0, "TU": 0, "CEST": 2, "MEZ": 1, "MESZ": 2},
    **{"AEST": 10, "AEDT": 11, "ACST": 9.5, "ACDT": 10.5, "AWST": 8, "NZST": 12, "NZDT": 13},
    **{"JST": 9, "KST": 9, "HKT": 8, "SGT": 8, "SAST": 2, "HST": -10, "AKST": -9, "AKDT": -8},
    **{"PST": -8, "PDT": -7, "EDT": -4, "CDT": -5},
}
# Each of these names several zones, or is written both for clocks that change and that do not.
UNCLEAR = ("EST", "CST", "AST", "BST", "IST", "NST", "WST", "CET", "EET", "LST", "LDT", "LT")

_OFFSET = re.compile(r"(?:UTC|GMT)?\s*([-+])\s*(\d\d?)(?::?(\d\d)|(\.\d+))?", re.IGNORECASE)
_NAMED = re.compile(
    r"(?<![A-Za-z])(?:(?i:UTC|GMT)\s*[-+]\s*\d\d?(?::?\d\d|\.\d+)?(?!\d)"
    r"|(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)/[A-Z][\w/]+|MET/CET"
    rf"|{'|'.join(name for name in (*OFFSETS_H, *UNCLEAR) if len(name) > 2)}"
    r"|(?i:local(?=[ _]?(?:standard |date)?time)|(?:eastern|central|pacific) (?:standard )?time))"
    r"(?![A-Za-z])"
)
_LOCAL = re.compile(
    r"lo[ck]al|ortszeit|(?<![a-z])lt(?![a-z])|ora (solare|legale)"
    r"|hor[aá](rio)? (de (?!l|med|obs|reg|ini)|of|pen)"
    r"|(normal|s[uo]mm[ae]r|zomer|[wv]inter|standard|daylight) ?(ti[dm]|tijd|zeit|saving)"
)
_ABOUT_THE_FILE = re.compile(r"generat|creat|download|export|print|issued|updated", re.IGNORECASE)


def named_in(time_headings: list[str], title: list[str]) -> str | None:
    """The zone that the time's headings name, or else the title."""
    for heading in time_headings:
        for spelling in (heading, heading.upper()):
            if names := _NAMED.findall(spelling):
                return _clearest(names)
        if _LOCAL.search(heading.lower()):
            return "local"
    names = [n for line in title if not _ABOUT_THE_FILE.search(line) for n in _NAMED.findall(line)]
    return _clearest(names) if names else None


def _clearest(names: list[str]) -> str:
    """One zone from words such as "local time (UTC+10)", or else all that are named."""
    exact = {name for name in names if re.search(r"[-+/]", name)}
    clear = exact or {name for name in names if name in OFFSETS_H}
    if len(clear) == 1 and (not clear <= {"UTC", "GMT"} or set(names) == clear):
        return clear.pop()
    return "UTC" if set(names) == {"UTC", "GMT"} else " or ".join(dict.fromkeys(names))


def find_zone(name: str) -> tzinfo | None:
    """The zone for an offset, an abbreviation with one meaning, or an IANA name."""
    name = name.strip()
    if name.upper() in OFFSETS_H:
        return timezone(timedelta(hours=OFFSETS_H[name.upper()]))
    if name == "MET/CET":  # Rijkswaterstaat keeps winter time all year
        return timezone(timedelta(hours=1))
    if match := _OFFSET.fullmatch(name):
        hours = int(match[2]) + int(match[3] or 0) / 60 + float(match[4] or 0)
        return timezone(timedelta(hours=float(f"{match[1]}{hours}"))) if hours <= 14 else None
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        return None


def require_zone(name: str, *, given: bool) -> tzinfo:
    """The zone that the user gave or the file names, or an error with the remedy."""
    zone = find_zone(name) if given or name not in UNCLEAR else None
    if zone is None:
        cause = (
            f"{name!r} is no known time zone"
            if given
            else f"the file's time zone, {name!r}, has several meanings"
        )
        raise UnreadableFile(f"{cause}; give --timezone, such as Australia/Sydney, +10:00 or UTC")
    return zone


def to_utc(clock: Times, zone: tzinfo, stations: NDArray[np.intp]) -> Times:
    """NaT for a time that the clocks skip, or pass twice while the station has it only once."""
    if (offset := zone.utcoffset(None)) is not None:
        return clock - np.timedelta64(int(offset.total_seconds()), "s")
    import pandas as pd

    def converted(summer: bool) -> Times:
        choice = np.full(len(clock), summer)
        local = pd.DatetimeIndex(clock).tz_localize(zone, ambiguous=choice, nonexistent="NaT")
        return local.tz_convert(None).to_numpy().astype("datetime64[s]")

    one, another = converted(True), converted(False)
    early, late = np.minimum(one, another), np.maximum(one, another)
    twice: Mask = early < late
    known = clock[~np.isnat(clock)]
    newest_first = len(known) > 0 and known[0] > known[-1]
    passes: dict[tuple[int, np.datetime64], list[int]] = {}
    for row in np.flatnonzero(twice).tolist():
        passes.setdefault((int(stations[row]), clock[row]), []).append(row)
    for rows in passes.values():
        if len(rows) == 2:
            second = rows[0 if newest_first else 1]
            early[second] = late[second]
        else:
            early[rows] = np.datetime64("NaT", "s")
    return early
