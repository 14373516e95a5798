"""The page of `refresh`."""

from wavedb.command.result import Result
from wavedb.tables import Section, Table
from wavedb.wording import counted


def present(table: Table) -> Result:
    redone = table.where(status="refreshed")
    headings = {
        "n_storms": "Storms",
        "level_100_yr_m": "100-year Hs",
        "n_curve_points": "IDF points",
    }
    summary = (
        f"Refreshed {counted(len(redone), 'station')}; {len(table) - len(redone):,} unchanged."
    )
    page = Section(table=redone.filled() if redone else None, notes=[summary], headings=headings)
    return Result.of("stations", table, page)
