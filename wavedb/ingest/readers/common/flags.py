"""What providers' quality codes mean. Their numbers agree on little, so each scheme is its own."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from wavedb.ingest.layout import Reading, ReadOptions, option_name
from wavedb.variables import BY_COLUMN, TOTAL_DIRECTIONS, WAVE_COLUMNS, WAVE_DIR
from wavedb.wording import pasted, some_of

GOOD, SUSPECT, BAD = "good", "suspect", "bad"
# A code's meaning is a verdict, and perhaps ":" and the only columns that it judges, joined by "+".
Scheme = Mapping[str, str]

_ENTRY = re.compile(r"(?<![\w.])(\d{1,3}|[A-Z])\s*(?:=|:|\s-\s|->)\s*([^\W\d][^,;=|()\[\]\d]*)")
_FAULT = (
    r"bad|fail\w*|err(or|ors|oneous)|invalid|reject\w*|fault\w*|wrong|spike\w*|outlier\w*"
    r"|corrupt\w*|broken|malfunction\w*|dead|unusable"
    r"|unreliable|unacceptable|incorrect|discard\w*|removed"
)
_SOUND = (
    r"good|ok|okay|pass\w*|valid\w*|accept\w*|correct|usable|reliable|released|functional|normal\w*"
    r"|nominal|verified|approved|operational|working"
)
# The first pattern that a meaning holds decides.
_WORDINGS = (
    (BAD, r"\bnot pass"),
    (GOOD, r"\b(test|check)s? (pass\w*|ok)$|^pass\w* .*(test|check)s?$"),
    (GOOD, rf"\b(no|not|without|zero) (\w+ )?({_FAULT}|problem|issue|flag|flagged|warning)s?\b"),
    (GOOD, r"\b(no|not|un) ?(yet )?(qc|quality|check|evaluat|assess|test|verif|validated|flagged)"),
    (BAD, rf"\b(not|non|no) ?({_SOUND}|data|value|measurement|available)\b|\bdo not use"),
    (BAD, rf"\b({_FAULT}|missing|adrift|ashore|stuck|flat ?line|on deck)\b|^b$"),
    (BAD, r"\bout ?(side)? (of )?(\w+ )?(range|bounds|water|limits)"),
    (BAD, r"\b(hiaat|fout|mal[oa]\b|mauvais|schlecht|fehler)"),
    (SUSPECT, r"susp[ie]c|question|doubt|dubious|uncertain|interpol|estimat|poor|degraded|warning"),
    (SUSPECT, r"inconsisten|off ?(position|station)|caution|dudos|douteu|zweifel|twijfel|afwijk"),
    (GOOD, rf"\b({_SOUND}|gut|goed|bon(ne)?|buen[oa]|(on)?gecontroleerd|definitief|raw)\b|^g$"),
    (GOOD, r"\b(changed|corrected|adjusted|kept|keep|unknown|final|preliminary|provisional)\b"),
)


def scheme(**codes: str) -> dict[str, str]:
    """A scheme from the codes of each verdict, between spaces."""
    return {code: verdict for verdict, listed in codes.items() for code in listed.split()}


OCEANSITES = scheme(good="0 1 2 5 7", suspect="3 8", bad="4 9")
QARTOD = scheme(good="1 2", suspect="3", bad="4 9")


class Verdict(NamedTuple):
    severity: str
    only: tuple[str, ...] = ()

    def judges(self, column: str) -> bool:
        is_direction = column in TOTAL_DIRECTIONS and WAVE_DIR in self.only
        return not self.only or column in self.only or is_direction

    def __str__(self) -> str:
        return self.severity + (f" ({' '.join(map(option_name, self.only))})" if self.only else "")


def subject_columns(subject: str) -> list[str] | None:
    """The columns that a flag judges, where its name says no more than `wave_qc` does."""
    if re.fullmatch("|data|record|row|obs(ervation)?|overall|global|all|time|buoy|sensor", subject):
        return list(BY_COLUMN)
    if re.fullmatch("waves?(data)?", subject):
        return list(WAVE_COLUMNS)
    if re.fullmatch("(wave)?dir(ection)?", subject):
        return list(TOTAL_DIRECTIONS)
    if re.fullmatch("pos(ition)?|gps|batt(ery)?|depth|dc", subject):
        return []
    return ["wind_speed_ms", "gust_ms", "wind_dir_deg"] if subject == "wind" else None


def plain_code(code: str) -> str:
    """In lower case, and a whole number without its point or leading zeros."""
    code = code.strip().lower().replace("_", " ")
    return whole[1] if (whole := re.fullmatch(r"0*(\d+)(?:[.,]0*)?", code)) else code


def verdict_in(meaning: str) -> str | None:
    """What a meaning in words comes to, if it is understood."""
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", meaning)
    words = " ".join(re.findall(r"[^\W_]+", spaced.lower()))
    return next((verdict for verdict, pattern in _WORDINGS if re.search(pattern, words)), None)


def legend_in(lines: Iterable[str]) -> dict[str, str]:
    """Each code's words in text such as `0 = good, 1 = bad`."""
    entries = [entry for line in lines for entry in _ENTRY.findall(line)]
    return {plain_code(code): words.strip() for code, words in reversed(entries) if entries[1:]}


def likely_scheme(name: str, counts: Mapping[str, int]) -> Scheme:
    """For codes that nothing explains: those on which the schemes that fit them agree.

    Values with no code are counted under "".
    """
    if re.search("(?i)qartod|qc_?agg|flag_?primary", name):
        return QARTOD
    if re.fullmatch("(V[A-Z0-9_]{3,7}|WSPD|WDIR|GSPD|SLEV|ATMS|DRYT|TEMP|TIME)_QC", name):
        return OCEANSITES
    if counts.get("", 0) > sum(counts.values()) / 2:  # such a flag is written only for a cause
        return {"0": GOOD}
    usual = max("102", key=lambda code: counts.get(code, 0))
    if usual == "0" or counts.keys() - {""} == {"0", "1"}:
        # Where 0 is good the others are reasons, of any gravity. Elsewhere it can be "not valid".
        return {usual: GOOD} if usual == "0" or counts["1"] > counts["0"] else {}
    return scheme(good=f"0 1 {usual}", suspect="3", bad="4 9")


def judge(
    name: str, meanings: Mapping[str, str], known: Scheme, options: ReadOptions, reading: Reading
) -> list[Verdict]:
    """A verdict for each code that occurs. `meanings` has the file's own words for it, or "".

    The user's word comes first, then the file's, then the scheme. Any other code is suspect.
    """
    verdicts, unknown = [], []
    for code, words in meanings.items():
        said = options.flags.get(code) or options.flags.get(plain_code(words))
        meaning = said or (verdict_in(words) if words else known.get(code) or verdict_in(code))
        severity, _, only = (meaning or SUSPECT).partition(":")
        verdicts.append(Verdict(severity, tuple(filter(None, only.split("+")))))
        unknown += [] if meaning else [code]
    if unknown:
        named = [f"{code[:30]} ({meanings[code]})".removesuffix(" ()") for code in unknown]
        example = pasted(",".join(f"{code[:30]}=MEANING" for code in unknown[:3]))
        reading.warnings.append(
            f"the flag {name!r} has codes that are not understood, {some_of(named, 6)}; their "
            f"values are suspect and in use; give --flags {example}, with good, suspect or bad"
        )
    return verdicts
