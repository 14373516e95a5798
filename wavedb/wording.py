"""Small pieces of messages."""

import shlex
from collections.abc import Sequence
from datetime import datetime

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """`1 storm`, `1,200 storms`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def some_of(names: Sequence[object], most: int = 10) -> str:
    """`a, b and 3 more`."""
    listed = ", ".join(str(name) for name in names[:most])
    return listed if len(names) <= most else f"{listed} and {len(names) - most:,} more"


def minute(moment: datetime) -> str:
    return moment.isoformat(" ", "minutes")


def hours_text(hours: float) -> str:
    return f"{60 * hours:.0f} min" if hours < 1 else f"{hours:.3g} h"


def pasted(word: object) -> str:
    """A user's word as it must be typed in a command."""
    return shlex.quote(str(word))
