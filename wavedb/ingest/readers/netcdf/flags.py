"""Flag variables: which judge a variable, and what their codes say of each value."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from wavedb.ingest.layout import Mask, Reading, ReadOptions
from wavedb.ingest.readers.common import flags
from wavedb.ingest.readers.netcdf.fields import Field, Index, find

_NAMED = re.compile(
    r"(?:(?P<after>.*?)_?(?:qc(?:_agg|_flags?)?|quality(?:_?(?:control|flags?|level))?|flags?|release)"
    r"|(?:qc|flags?|quality)_(?P<before>.*))"
)
_MOST_CODES = 200


def is_flag(field: Field) -> bool:
    """Whether the variable describes the quality of another."""
    is_named = _subject(field) is not None and field.says("units") in ("", "1")
    return is_named or "flag_meanings" in field.attributes or field.standard_name.endswith("_flag")


def flags_of(field: Field, fields: Sequence[Field], column: str | None = None) -> list[Field]:
    """Those that the field names as ancillary, or that are named after it or its kind."""
    nearby = [other for other in fields if f"{field.group}/".startswith(other.group)][::-1]
    listed = [
        find(nearby, name) for name in re.findall("[^ ,]+", field.says("ancillary_variables"))
    ]
    for other in nearby:
        subject = _subject(other)
        is_general = subject is not None and column in (flags.subject_columns(subject) or ())
        if subject == field.name.lower() or (is_general and subject != "time"):
            listed.append(other)
    found = [
        flag
        for flag in dict.fromkeys(listed)
        if flag and is_flag(flag) and set(flag.dimensions) <= set(field.dimensions)
    ]
    # Beside a verdict, a list of reasons such as CDIP's secondary flag judges nothing.
    primary = [flag for flag in found if flags.GOOD in map(flags.verdict_in, _meanings(flag))]
    return [f for f in found if not primary or f in primary or "flag_masks" in f.attributes]


def verdicts(
    marks: Sequence[Field],
    index: Index,
    order: Sequence[str],
    present: Mask,
    column: str,
    options: ReadOptions,
    reading: Reading,
) -> tuple[Mask, Mask]:
    """Which of the values present, on the axes `order`, the flags fail, and which they doubt."""
    marked = {
        verdict: np.zeros(present.shape, dtype=bool) for verdict in (flags.BAD, flags.SUSPECT)
    }
    for flag in marks:
        found = [
            (c, words, at) for c, words, at in _codes(flag, index, order) if (at & present).any()
        ]
        counts = {code: int((at & present).sum()) for code, _, at in found}
        counts[""] = int(present.sum()) - sum(counts.values())
        legend = flags.legend_in([flag.says("comment", "description", "long_name", "conventions")])
        known = {} if _meanings(flag) or legend else flags.likely_scheme(flag.name, counts)
        meanings = {code: words or legend.get(code, "") for code, words, _ in found}
        judged = flags.judge(flag.path, meanings, known, options, reading)
        for (_, _, at), verdict in zip(found, judged, strict=True):
            if verdict.severity in marked and verdict.judges(column):
                marked[verdict.severity] |= at
    return marked[flags.BAD], marked[flags.SUSPECT]


def _subject(field: Field) -> str | None:
    named = _NAMED.fullmatch(field.name.lower())
    return named and (named["after"] or named["before"] or "")


def _meanings(flag: Field) -> list[str]:
    """One for each code, or none if they do not match. Some files put commas between phrases."""
    count = max(len(flag.numbers_in(name)) for name in ("flag_values", "flag_masks"))
    said = flag.attributes.get("flag_meanings", "")
    text = ",".join(said) if isinstance(said, list) else str(said)
    ways = (re.findall(r"[^\s,;]+", text), re.findall(r"[^\s,;][^,;]*", text))
    return next((words for words in ways if len(words) == count), [])


def _codes(flag: Field, index: Index, order: Sequence[str]) -> list[tuple[str, str, Mask]]:
    """Each code, its meaning in words or "", and where it stands.

    As CF has it, a mask alone is a bit that is set, and with a value it picks the bits to compare.
    """
    given = flag.numbers(index, order) if flag.is_numeric else _digits(flag.stored(index, order))
    is_set = ~np.isnan(given)
    bits = np.nan_to_num(given).astype(np.int64)
    values, masks = (flag.numbers_in(n).astype(np.int64) for n in ("flag_values", "flag_masks"))
    words = _meanings(flag) or [""] * max(len(values), len(masks))
    if len(masks) and len(values) in (0, len(masks)):
        listed = [
            (str(code), said, is_set & (bits & mask == code if len(values) else bits & mask != 0))
            for mask, code, said in zip(masks, values if len(values) else masks, words, strict=True)
        ]
        if not len(values):
            listed += _not_set(listed, is_set, bits)
        rest = bits & ~np.bitwise_or.reduce(masks)
        unlisted = {str(code): rest == code for code in np.unique(rest[rest != 0])[:_MOST_CODES]}
        return _distinct(listed) + [(code, "", at) for code, at in unlisted.items()]
    said = dict(zip(values.tolist(), words, strict=False))
    codes = np.unique(bits[is_set])[:_MOST_CODES].tolist()
    return [(str(code), said.get(code, ""), is_set & (bits == code)) for code in codes]


def _not_set(
    listed: list[tuple[str, str, Mask]], is_set: Mask, bits: NDArray[np.int64]
) -> list[tuple[str, str, Mask]]:
    """A bit that most values have, and that says "passed" or "valid", fails those without it."""
    lacking = []
    for _, words, at in listed:
        is_sound = flags.verdict_in(words) == flags.GOOD and re.search(
            "(?i)pass|valid|good|ok", words
        )
        if is_sound and 2 * at.sum() > is_set.sum():
            # Other bits may be the other grades of one scale, but each test has its own.
            is_test = re.search("(?i)test|check", words)
            lacking.append((f"not {words}", "failed", is_set & ~at & (bool(is_test) | (bits == 0))))
    return lacking


def _distinct(listed: list[tuple[str, str, Mask]]) -> list[tuple[str, str, Mask]]:
    """Under different masks one value has several meanings, which then go by their words."""
    codes = [code for code, _, _ in listed]
    return [(flags.plain_code(w) if codes.count(c) > 1 and w else c, w, at) for c, w, at in listed]


def _digits(stored: NDArray[np.generic]) -> NDArray[np.float64]:
    texts = np.strings.strip(stored.astype("S"))
    return np.where(np.strings.isdigit(texts), texts, b"nan").astype(np.float64)
