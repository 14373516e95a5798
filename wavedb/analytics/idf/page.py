"""The page of `idf`."""

from wavedb.analytics.idf.curves import Curves
from wavedb.analytics.idf.options import DURATIONS, IdfOptions, Settings
from wavedb.analytics.shared.cautions import flag_warnings
from wavedb.analytics.shared.reliability import grades_note
from wavedb.command.result import Result
from wavedb.command.selection import Selection
from wavedb.store import Store
from wavedb.tables import Row, Section, Table
from wavedb.wording import counted

_AT_A_GLANCE_H = (1, 3, 6, 12, 18, 24, 36, 48, 72, 96, 120, 144)


def present(
    store: Store, selection: Selection, curves: Curves, tables: dict[str, Table], asked: IdfOptions
) -> Result:
    lowest = min(tables["sample"].where(duration_h=curves.surface.durations[0]).column("hs_m"))
    what = "the three largest monthly values" if asked.sample == "top3" else "the largest value"
    fitted = f"{asked.distribution} on {what} of each of {counted(curves.rows[0]['n'], 'year')}"
    fitted += ", each with its exposure" * asked.part_blocks
    result = Result(tables, asked.show, [Section(selection.title, [fitted])])
    result.page += _page(result, curves, asked.settings)
    result.page += [Section(lines=["Saved in idf_curves."])] * asked.save
    result.warnings = curves.warnings + flag_warnings(store, selection, lowest)
    return result


def _page(result: Result, curves: Curves, settings: Settings) -> list[Section]:
    if result.show != "curves":
        shown = result.table.without("station_id").filled()
        notes = [
            "The less rough, and the more monotonic, the better a distribution suits the site."
        ]
        return [
            Section(
                table=shown,
                notes=notes * (result.show == "smoothness"),
                headings={c: c for c in "abc"},
            )
        ]
    rows = curves.rows
    is_thinned = settings.durations == DURATIONS
    lines: dict[float, Row] = {}
    for row in (r for r in rows if not is_thinned or r["duration_h"] in _AT_A_GLANCE_H):
        line = lines.setdefault(row["duration_h"], {"duration_h": row["duration_h"]})
        line[f"{row['return_period_yr']:g} yr_m"] = row["hs_m"]
        if row["return_period_yr"] == settings.return_periods[-1]:
            line |= {"lower_m": row["lower_m"], "upper_m": row["upper_m"]}
    notes = ["Every duration and its band is in --format csv."] * is_thinned + grades_note(rows)
    if settings.interval != "none":
        notes.insert(
            0,
            f"Lower and upper are the {100 * settings.confidence:g}% band of the "
            f"{settings.return_periods[-1]:g}-year curve, from resampling whole years.",
        )
    return [
        Section(
            "Hs held throughout the duration", table=Table.of(lines.values()).filled(), notes=notes
        )
    ]
