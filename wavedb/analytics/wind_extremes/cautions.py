"""The warnings of many durations' fits, each told once."""

import re
from collections import defaultdict

from wavedb.analytics.extremes.estimates import Estimate
from wavedb.wording import some_of

_FIGURES = re.compile(r"-?\d+(\.\d+)?(, \d+(\.\d+)?)*")


def for_winds(message: str) -> str:
    """Without the engine's remedies that these commands have no option for."""
    for remedy in (", or use --sample storms", " or use --sample storms", "; see --show compare"):
        message = message.replace(remedy, "")
    return message


def warnings_of(estimates: dict[float, Estimate]) -> list[str]:
    """Each kind of warning once, with the durations that it is about unless that is every fit."""
    kinds: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for hours, one in estimates.items():
        for row in (one.fit_row, *one.levels):
            texts = {key: row.get(key) for key in ("warnings", "reason", "status")}
            row.update({key: for_winds(text) for key, text in texts.items() if text})
        for text in map(for_winds, one.warnings):
            kinds[_FIGURES.sub("#", text)][text].append(f"{hours:g}")
    fitted = [f"{hours:g}" for hours, one in estimates.items() if one.fit]
    warnings = []
    for kind in kinds.values():
        (text, about), *alike = kind.items()
        if others := sorted({hours for _, listed in alike for hours in listed}, key=float):
            text += f" (with other figures at {some_of(others, 12)} h)"
        warnings.append(text if about == fitted else f"{some_of(about, 12)} h: {text}")
    return warnings
