"""The measured columns as numbers in SI units."""

import re

import numpy as np

from wavedb.errors import UnreadableFile
from wavedb.ingest.layout import Floats, Reading, ReadOptions
from wavedb.ingest.readers.common import units
from wavedb.ingest.readers.table import headings, numbers, providers
from wavedb.ingest.readers.table.headings import KINDS
from wavedb.ingest.readers.table.plan import Column, Plan, option_name
from wavedb.ingest.readers.table.text_columns import Cells
from wavedb.variables import BY_COLUMN

_STORED_UNITS = {
    **{"height": "m", "level": "m", "period": "s", "direction": "deg", "speed": "m/s"},
    **{"pressure": "hPa", "temperature": "degC", "duration": "h"},
}
_OTHER_RANGES = {
    "eastward": (-80, 80),
    "northward": (-80, 80),
    "duration": (0, 900),
    "depth": (0, 9000),
    "anemometer": (0, 300),
}
# A height or speed with no unit of its own has that of the main one.
_LEADERS = {"height": "hs_m", "speed": "wind_speed_ms"}
# No sea keeps its waves above this for half the time: such a column is in centimetres.
_HIGHEST_MEDIAN_M = 12
_MIKE_DELETED = 1e-29  # MIKE marks a missing value with -1e-30 or 1e-35
_TITLE_UNIT = {
    "height": r"(?:heights?|hs|hm0)\b[^.;,]{0,20}?(?:\bin |[(\[]|: ?)(\w+)",
    "speed": r"(?:winds?|speeds?)\b[^.;,]{0,20}?(?:\bin |[(\[]|: ?)([\w/]+)",
}


def read_values(
    cells: Cells, plan: Plan, options: ReadOptions, reading: Reading
) -> dict[str, Floats]:
    """Values by role. A row with a cell that is no number is rejected."""
    used = {role: column for role, column in plan.roles.items() if role in KINDS}
    texts = {c.place: cells.columns[c.place] for c in (*used.values(), *plan.fallbacks.values())}
    marks = numbers.decimal_marks(texts, options.decimal)
    values: dict[str, Floats] = {}
    for role, column in (*used.items(), *plan.fallbacks.items()):
        raw, unreadable = numbers.parse(
            texts[column.place],
            marks[column.place],
            options.missing,
            compass=KINDS[role] == "direction",
        )
        unit = options.units.get(role) or _unit(column, role, plan)
        leader = _LEADERS.get(KINDS[role])
        if leader and (not unit or role in ("eastward", "northward")):
            unit = options.units.get(leader) or unit
            if not unit and leader in used:
                unit = _unit(used[leader], leader, plan)
        problem = None
        if unit and not units.knows(unit, KINDS[role]):
            problem = f"is in the unknown unit {unit[:30]!r}; give --unit {option_name(role)}=UNIT"
        elif unreadable[cells.kept].sum() > max(1, np.isfinite(raw).sum()):
            example = texts[column.place][unreadable & cells.kept][0].decode(errors="replace")
            problem = f"holds text such as {example!r}; check --decimal, or give it as --missing"
        if problem and (role == "hs_m" or role in options.columns or role in options.units):
            raise UnreadableFile(f"the column {column.name!r} {problem}")
        if problem:
            reading.warnings.append(f"left out the column {column.name!r}, which {problem}")
            continue
        cells.reject(unreadable, f"{column.name[:40]} is not a number")
        raw[~cells.kept | ((raw != 0) & (np.abs(raw) < _MIKE_DELETED))] = np.nan
        converted, how = _convert(raw, role, column, unit, options, reading)
        if role in values:
            converted = np.where(np.isnan(values[role]), converted, values[role])
            how += f", where {used[role].name} is empty"
        values[role] = converted
        reading.notes.append(f"{column.name} -> {option_name(role)}, {how}")
    if plan.provider is not providers.WAVEDB:
        _finish_directions(values)
    return values


def _unit(column: Column, role: str, plan: Plan) -> str | None:
    """From the heading, the units row, a line of the title, or the provider's custom."""
    remarks = [remark.strip() for remark in column.unit_cell.split(",")]
    if unit := column.heading.unit or headings.unit_among(remarks, role):
        return unit
    for line in plan.title:
        cells = [cell.strip("#%()[] ") for cell in re.split(r"[,;\t:=(\[]", line)]
        said = cells[1:] if headings.key(cells[0]) == column.key else []
        if KINDS[role] in _TITLE_UNIT:
            said += re.findall(_TITLE_UNIT[KINDS[role]], line, re.IGNORECASE)
        if re.match(r"\W*(all )?units?\b", line, re.IGNORECASE):
            said += re.findall(r"(?!in\b)\b[\w/]+", line)
        if unit := next((word for word in said if units.knows(word, KINDS[role])), None):
            return unit
    return plan.provider.units.get(column.key)


def _convert(
    raw: Floats, role: str, column: Column, unit: str | None, options: ReadOptions, reading: Reading
) -> tuple[Floats, str]:
    kind = KINDS[role]
    variable = BY_COLUMN.get(role)
    lowest, highest = (variable.lowest, variable.highest) if variable else _OTHER_RANGES[role]
    codes = numbers.codes_among(raw)
    ordinary = raw[~np.isnan(raw) & ~np.isin(raw, codes)]
    middle = float(np.median(ordinary)) if len(ordinary) else 0.0
    if not unit and kind == "temperature" and middle > 200:
        unit = "K"
    if not unit and kind == "pressure" and middle > 50_000:
        unit = "Pa"
    label = unit or f"{_STORED_UNITS[kind]} assumed"
    unit = unit or _STORED_UNITS[kind]
    is_list = options.list_years is not None
    is_checked = kind == "height" and not is_list and role not in ("hmax_m", *options.units)
    if is_checked and units.to_si(np.array([middle]), unit, kind)[0] > _HIGHEST_MEDIAN_M:
        raise UnreadableFile(
            f"half of {column.name!r} is {middle:g} or more, too high for {unit}; "
            f"give its unit, such as --unit {option_name(role)}=cm"
        )
    missing = []
    for code, value in zip(codes, units.to_si(np.array(codes), unit, kind), strict=True):
        if not lowest <= value <= highest:
            # In a storm list, a peak below zero is refused rather than dropped.
            if not (is_list and role == "hs_m" and abs(code) < 99):
                missing.append(code)
        elif kind in ("height", "speed") and code > 9 and not is_list:
            missing += _if_code(raw, ordinary, code, column, reading)
    raw[np.isin(raw, missing)] = np.nan
    if kind == "direction" and "mag" in f"{column.name} {column.unit_cell}".lower():
        reading.warnings.append(f"{column.name!r} is magnetic, and is not corrected to true north")
    if missing:
        label += f", missing {' '.join(f'{code:g}' for code in missing[:5])}"
    return units.to_si(raw, unit, kind), label


def _if_code(
    raw: Floats, ordinary: Floats, code: float, column: Column, reading: Reading
) -> list[float]:
    """9.99 m or 99 knots can be real, but not again and again far above all other values."""
    if not len(ordinary) or code < 1.5 * ordinary.max():
        return []
    count = int((raw == code).sum())
    if count < 3:
        reading.warnings.append(
            f"{code:g} in {column.name!r} is kept; if it is a code, give --missing {code:g}"
        )
        return []
    reading.warnings.append(
        f"{code:g} stands {count:,} times in {column.name!r}, far above all other values, "
        "and is read as missing"
    )
    return [code]


def _finish_directions(values: dict[str, Floats]) -> None:
    east, north = values.pop("eastward", None), values.pop("northward", None)
    if east is not None and north is not None:
        speed = np.hypot(east, north)
        values.setdefault("wind_speed_ms", speed)
        bearing = np.degrees(np.arctan2(-east, -north)) % 360
        values.setdefault("wind_dir_deg", np.where(speed > 0, bearing, np.nan))
    for role, degrees in values.items():
        if KINDS[role] != "direction":
            continue
        known = degrees[~np.isnan(degrees)]
        if len(np.unique(known[known < 0])) > 2 and np.abs(known).max() <= 180:
            degrees %= 360  # written from -180 to 180
        degrees[degrees == 360] = 0
    if "wind_dir_deg" in values and "wind_speed_ms" in values:
        values["wind_dir_deg"][values["wind_speed_ms"] == 0] = np.nan
