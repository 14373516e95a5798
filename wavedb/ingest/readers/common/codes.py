"""Numbers that stand for missing, in files that do not say so."""

import re
from collections.abc import Mapping

import numpy as np

from wavedb.ingest.layout import Floats, Mask, Reading
from wavedb.wording import counted

_CODE = re.compile(r"-?9+(\.9+)?|-?9{2,}0|-?3276[78]|65535|-?8888|-1")


def codes_among(numbers: Floats) -> list[float]:
    """Those values that look like a code for missing, such as 99, -999.9 or a float's fill."""
    odd = np.unique(numbers[(numbers <= -1) | (numbers >= 9)])
    # Only a value that starts with 9, or is large or negative, is worth spelling out.
    odd = odd[(odd < 0) | (odd > 8000) | (odd // 10 ** np.floor(np.log10(np.abs(odd))) == 9)]
    return [value for value in odd.tolist() if abs(value) > 1e6 or _CODE.fullmatch(f"{value:.7g}")]


def hidden_codes(
    numbers: Floats,
    possible: list[float],
    elsewhere: Mapping[float, Mask],
    name: str,
    reading: Reading,
    *,
    is_circular: bool = False,
) -> list[float]:
    """Of the codes that are also possible values, those that are read as missing.

    9.99 m or 99 knots can be real, but not again and again far from all other values. Less is
    enough for a code that other columns have for missing, on the rows that `elsewhere` gives.
    """
    ordinary = (
        numbers[~np.isnan(numbers) & ~np.isin(numbers, possible)] if possible else numbers[:0]
    )
    hidden = []
    for code in possible if len(ordinary) else ():
        lowest, highest, rows = ordinary.min(), ordinary.max(), numbers == code
        gap = 0 if is_circular or code == 9 else max(code - highest, lowest - code)
        size, count = max(highest - lowest, abs(highest), abs(lowest)), int(rows.sum())
        is_far = gap >= max(size / 2, 3)
        is_shared = code in elsewhere and gap > size / 10
        if code in elsewhere and elsewhere[code].mean() <= 0.5:
            is_shared |= elsewhere[code][rows].all() and (count > 1 or gap > 0)
        if is_shared or (is_far and count >= 3):
            hidden.append(code)
            reading.warnings.append(
                f"{code:g} stands {counted(count, 'time')} in {name!r}, as a code would, "
                "and is read as missing"
            )
        elif is_far:
            reading.warnings.append(
                f"{code:g} in {name!r} is kept; if it is a code, give --missing {code:g}"
            )
    return hidden
