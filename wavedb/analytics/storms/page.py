"""The page of `storms`."""

from statistics import fmean

from wavedb.analytics.shared.cautions import flag_warnings
from wavedb.analytics.storms.calculation import Storms
from wavedb.command.result import Result
from wavedb.store import Store
from wavedb.tables import Section
from wavedb.wording import counted

_SHOWN = (
    *("start_utc", "end_utc", "duration_h", "peak_utc"),
    *("peak_hs_m", "peak_wind_ms", "peak_tp_s", "peak_dir_deg", "touches_gap"),
)


def present(store: Store, found: Storms) -> Result:
    record, table, unit = found.record, found.storms, found.record.unit
    rule = f"{'Hs' if record.variable == 'waves' else 'Wind'} at or above {found.level:.4g} {unit}"
    if found.threshold.endswith("%"):
        rule += f" (exceeded {float(found.threshold[:-1]):g}% of the time)"
    rule += "" if found.is_list else f", gaps up to {found.max_gap_h:g} h joined"
    rule += "" if found.peak_level is None else f", peak at or above {found.peak_level:.4g} {unit}"
    shown = table.select(*(name for name in _SHOWN if name in table.columns)).filled()
    section = Section(record.selection.title, [record.describe(), rule], shown)
    result = Result.of("storms", table, section)
    result.warnings += record.coarse_warnings()
    result.warnings += flag_warnings(store, record.selection, found.level, record.variable)
    result.warnings += record.level_warnings()
    if not table:
        result.warnings.append(record.nothing_reaches(found.lowest_peak))
        return result
    summary = f"{counted(len(table), 'storm')}, {found.events_per_year:.2f} per observed year"
    if durations := [hours for hours in table.column("duration_h") if hours is not None]:
        summary += f"; mean duration {fmean(durations):.2f} h, longest {max(durations):.4g} h"
    if broken := table.column("touches_gap").count(True):
        summary += f"; {broken:,} with an outage inside or next to them"
    section.notes = [f"{summary}."]
    return result
