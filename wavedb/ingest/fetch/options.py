"""Checks what the user asks for, before any of it reaches an address or a path."""

import re
from collections.abc import Iterable
from urllib.parse import urlsplit

from wavedb.command.options import listed
from wavedb.command.selection import Stations
from wavedb.errors import UsageError

DEFAULT_BASE_URL = "https://www.ndbc.noaa.gov"
FIRST_YEAR = 1970

Years = int | str | Iterable[int | str] | None


def station_ids(given: Stations) -> list[str]:
    """NDBC ids in upper case, without repeats."""
    names = [str(name).strip() for name in listed(given)]
    if not names:
        raise UsageError("give at least one NDBC station, such as 44008")
    for name in names:
        if not re.fullmatch(r"[A-Za-z0-9]{4,8}", name):
            raise UsageError(
                f"{name[:40]!r} is no NDBC station id; give 4 to 8 letters and digits, "
                "such as 44008 or TPLM2"
            )
    return list(dict.fromkeys(name.upper() for name in names))


def chosen_years(given: Years, this_year: int) -> frozenset[int] | None:
    """The years of `2019`, `2015-2020` or a list of these, up to this one. None means all."""
    parts = [part.strip() for item in listed(given) for part in str(item).split(",")]
    years: set[int] = set()
    for part in parts:
        match = re.fullmatch(r"([0-9]{4})(?: *[-–:] *([0-9]{4}))?", part)
        if not match or match[1] > (match[2] or match[1]):
            raise UsageError(f"--years cannot be {part!r}; write 2019, 2015-2020 or 1991,2015-2020")
        years.update(range(int(match[1]), int(match[2] or match[1]) + 1))
    possible = frozenset(year for year in years if FIRST_YEAR <= year <= this_year)
    if parts and not possible:
        raise UsageError(f"NDBC's records run from {FIRST_YEAR} to {this_year}; change --years")
    return possible or None


def base_address(given: str) -> str:
    """The server's address, without a slash at its end."""
    text = given.strip().rstrip("/")
    try:
        parts = urlsplit(text)
        is_usable = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        is_usable = False
    if not is_usable or not text.isprintable() or re.search(r"[?#@ ]", text):
        raise UsageError(
            f"--base-url must be an address like {DEFAULT_BASE_URL}, with no password or query"
        )
    return text
