"""How long storms last, and how that goes with their peaks (Smith 1987)."""

from wavedb.analytics.durations.options import DurationsOptions
from wavedb.command.definition import command
from wavedb.command.result import Result, per_station
from wavedb.store import Store


@command(
    DurationsOptions,
    "wavedb durations --station 44008 --threshold 5 --longer-than 24 --higher-than 8",
)
def durations(store: Store, asked: DurationsOptions) -> Result:
    """How long storms last, their joint risk with the peak, and expected damage."""
    from wavedb.analytics.durations import calculation, damage_file, page

    damage = None if asked.damage is None else damage_file.read_damage(asked.damage)
    return per_station(
        store,
        asked,
        lambda one: page.present(store, calculation.find(store, one, asked, damage), asked),
    )
