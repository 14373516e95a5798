"""Heights in feet, for a reader who wants them. All is worked out, given and saved in metres."""

from collections.abc import Collection
from typing import Annotated, Literal

from wavedb.command.options import Option
from wavedb.tables import Table
from wavedb.variables import FOOT_M

Unit = Annotated[Literal["m", "ft"], Option("Of the heights shown. Options stay in metres.")]


def in_feet(table: Table, lengths: Collection[str]) -> Table:
    """With these columns converted, and with their names or the column `unit` saying so."""
    rows = (
        row
        | {name: row[name] / FOOT_M for name in lengths if row.get(name) is not None}
        | {"unit": "ft"}
        for row in table
    )
    names = {name: f"{name[:-2]}_ft" for name in lengths if name.endswith("_m")}
    return Table.of(rows, table.columns).renamed(**names)
