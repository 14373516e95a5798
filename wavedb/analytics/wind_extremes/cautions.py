"""The warnings of many durations' fits, each told once."""

from wavedb.analytics.extremes.estimates import Estimate
from wavedb.analytics.shared.cautions import each_once


def for_winds(message: str) -> str:
    """Without the engine's remedies that these commands have no option for."""
    for remedy in (", or use --sample storms", "; see --show compare"):
        message = message.replace(remedy, "")
    return message


def warnings_of(estimates: dict[float, Estimate]) -> list[str]:
    for one in estimates.values():
        for row in (one.fit_row, *one.levels):
            texts = {key: row.get(key) for key in ("warnings", "reason", "status")}
            row.update({key: for_winds(text) for key, text in texts.items() if text})
    told = {f"{hours:g}": list(map(for_winds, one.warnings)) for hours, one in estimates.items()}
    return each_once(told, sum(one.curve is not None for one in estimates.values()), " h")
