"""The rows of `wave_summary` or `wind_summary`."""

from wavedb.analytics.shared.quantities import values_name
from wavedb.analytics.summarize.options import SummarizeOptions
from wavedb.command.selection import Selection
from wavedb.errors import NotEnoughData
from wavedb.store import Store
from wavedb.tables import Table

_KEYS = {"climate": (), "month": ("year", "month"), "season": ("year", "season"), "year": ("year",)}


def find(store: Store, selection: Selection, asked: SummarizeOptions) -> Table:
    is_wind = asked.variable == "wind"
    macro, extra = (
        ("wind_summary", {"toward": asked.direction == "toward"})
        if is_wind
        else ("wave_summary", {})
    )
    found = store.call(macro, selection.station_id, grain=asked.grain, **extra, **selection.limits)
    if not any(found.column("n")):
        has_wind = selection.station["n_wind"] and not (
            is_wind or selection.since or selection.until
        )
        hint = "; try --variable wind" if has_wind else ""
        raise NotEnoughData(selection.lacks(values_name(asked.variable)) + hint)
    table = found.without(*{"year", "month", "season"} - set(_KEYS[asked.grain]))
    return table.plus(direction=asked.direction) if is_wind else table
