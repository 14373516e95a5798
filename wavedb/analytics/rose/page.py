"""The page of `rose`."""

from wavedb.analytics.rose.calculation import classes_of
from wavedb.analytics.rose.options import RoseOptions
from wavedb.analytics.shared.shares import (
    VALUES,
    period_title,
    shares_result,
    tell_direction_kind,
    total,
)
from wavedb.command.result import Result
from wavedb.command.selection import Selection
from wavedb.store import Store
from wavedb.tables import Section, Table


def present(store: Store, selection: Selection, table: Table, asked: RoseOptions) -> Result:
    what = "wave directions" if asked.variable == "waves" else "wind directions"
    result = shares_result(store, selection, "rose", table, asked.by, asked.variable, what)
    result.page += [_section(*part, asked.values) for part in table.split("period").items()]
    result.page[-1].notes = ['Directions are "coming from", clockwise from true north.']
    if asked.variable == "waves":
        tell_direction_kind(store, selection, result)
    return result


def _section(period: str, cells: Table, values: str) -> Section:
    column, meaning, decimals = VALUES[values]
    classes = classes_of(cells)
    (calm,) = cells.where(sector="calm")
    names = next(iter(classes.values())).column("sector")
    shares = zip(*(own.column(column) for own in classes.values()), strict=True)
    rows = [(name, *own, sum(own)) for name, own in zip(names, shares, strict=True)]
    rows.append(("Calm", *[None] * len(classes), calm[column]))
    rows.append(("Total", *(total(own, column) for own in classes.values()), total(cells, column)))
    keys = [f"class{place}" for place in range(len(classes))]
    subject = "Hs" if calm["unit"] == "m" else "wind speed"
    rule = f"below {calm['class_to']:g} {calm['unit']}" if calm["class_to"] else "zero"
    return Section(
        period_title(period, cells),
        [f"{meaning}, by direction and {subject}; calm is {rule}"],
        Table(["from", *keys, "total"], rows),
        headings=dict(zip(keys, classes, strict=True)),
        units=dict.fromkeys(keys, str(calm["unit"])),
        decimals=dict.fromkeys([*keys, "total"], decimals),
    )
