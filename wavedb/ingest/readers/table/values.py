"""The measured columns as numbers in SI units."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wavedb.errors import UnreadableFile
from wavedb.ingest.layout import Floats, Mask, Reading, ReadOptions, option_name
from wavedb.ingest.readers.common import units
from wavedb.ingest.readers.common.codes import codes_among, hidden_codes
from wavedb.ingest.readers.common.directions import add_wind, unsigned
from wavedb.ingest.readers.table import headings, numbers
from wavedb.ingest.readers.table.headings import KINDS
from wavedb.ingest.readers.table.plan import Column, Plan
from wavedb.ingest.readers.table.text_columns import Cells, Texts, distinct
from wavedb.variables import BY_COLUMN, STORED_UNITS

_OTHER_RANGES = {
    "eastward": (-80, 80),
    "northward": (-80, 80),
    "duration": (0, 900),
    "peak_frequency": (0, 5),
    "depth": (0, 9000),
    "anemometer": (0, 300),
}
# A height or speed with no unit of its own has that of the main one.
_LEADERS = {"height": "hs_m", "speed": "wind_speed_ms"}
# No sea keeps its waves above this for half the time: such a column is in centimetres.
_HIGHEST_MEDIAN_M = 12
# With no unit, a median above this is in that unit.
_ABSOLUTE_FROM = {"temperature": (200, "K"), "pressure": (50_000, "Pa")}
_MIKE_DELETED = 1e-29  # MIKE marks a missing value with -1e-30 or 1e-35
_TITLE_UNIT = {
    "height": r"(?:heights?|hs|hm0)\b[^.;,]{0,20}?(?:\bin |[(\[]|: ?)(\w+)",
    "speed": r"(?:winds?|speeds?)\b[^.;,]{0,20}?(?:\bin |[(\[]|: ?)([\w/]+)",
}


@dataclass
class _Raw:
    """A column's numbers as written. `unit` is None where nothing states it."""

    role: str
    column: Column
    numbers: Floats
    unit: str | None

    @cached_property
    def codes(self) -> list[float]:
        return codes_among(self.numbers)

    @cached_property
    def median(self) -> float:
        ordinary = self.numbers[~np.isnan(self.numbers) & ~np.isin(self.numbers, self.codes)]
        return float(np.median(ordinary)) if len(ordinary) else 0.0

    def in_si(self, values: Floats) -> Floats:
        kind = KINDS[self.role]
        return units.to_si(values, self.unit or STORED_UNITS[kind], kind)

    def impossible_codes(self) -> list[float]:
        variable = BY_COLUMN.get(self.role)
        lowest, highest = (
            (variable.lowest, variable.highest) if variable else _OTHER_RANGES[self.role]
        )
        sizes = self.in_si(np.array(self.codes))
        return [
            c for c, size in zip(self.codes, sizes, strict=True) if not lowest <= size <= highest
        ]


def read_values(
    cells: Cells, plan: Plan, options: ReadOptions, reading: Reading
) -> dict[str, Floats]:
    """Values by role. A cell that is no number is missing."""
    used = [(r, c) for r, c in (*plan.roles.items(), *plan.fallbacks.items()) if r in KINDS]
    marks = numbers.decimal_marks(
        {c.place: cells.columns[c.place] for _, c in used}, options.decimal
    )
    read = (_read(role, c, marks[c.place], cells, plan, options, reading) for role, c in used)
    columns = list(filter(None, read))
    shared: dict[float, Mask] = {}
    for raw in columns:
        # A small code, such as -1, is too easily real to say anything of another column.
        for code in (code for code in raw.impossible_codes() if abs(code) > 9):
            shared[code] = (raw.numbers == code) | shared.get(code, False)
    values: dict[str, Floats] = {}
    for raw in columns:
        converted, how = _convert(raw, shared, options, reading)
        if raw.role in values:
            converted = np.where(np.isnan(values[raw.role]), converted, values[raw.role])
            how += f", where {plan.roles[raw.role].name} is empty"
        values[raw.role] = converted
        reading.use(raw.role, raw.column.name, how)
    if (peak := values.pop("peak_frequency", None)) is not None:
        values.setdefault("tp_s", np.round(1 / np.where(peak > 0, peak, np.nan), 6))
    if not reading.is_own_export:
        _finish_directions(values)
    return values


def _read(
    role: str,
    column: Column,
    mark: str,
    cells: Cells,
    plan: Plan,
    options: ReadOptions,
    reading: Reading,
) -> _Raw | None:
    kind, texts = KINDS[role], cells.columns[column.place]
    raw, unreadable = numbers.parse(texts, mark, options.missing, compass=kind == "direction")
    unit = options.unit_of(role)
    if not unit and role in plan.units and not column.heading.unit:
        unit = _unit_beside(raw, cells.columns[plan.units[role].place], role)
    unit = unit or _unit(column, role, plan)
    leader = _LEADERS.get(kind)
    if leader and (not unit or role in ("eastward", "northward")):
        unit = options.units.get(leader) or unit
        if not unit and leader in plan.roles:
            unit = _unit(plan.roles[leader], leader, plan)
    problem = None
    if unit and not units.knows(unit, kind):
        problem = f"is in the unknown unit {unit[:30]!r}; give --unit {option_name(role)}=UNIT"
        if re.fullmatch("(?i)bft|beaufort", unit):
            problem = "is in Beaufort's classes, which are no measured speeds; convert it to m/s"
    elif unreadable[cells.kept].sum() > max(1, np.isfinite(raw).sum()):
        example = texts[unreadable & cells.kept][0].decode(errors="replace")
        problem = f"holds text such as {example!r}; check --decimal, or give it as --missing"
    if problem and (role == "hs_m" or role in options.columns or role in options.units):
        raise UnreadableFile(f"the column {column.name!r} {problem}")
    if problem:
        reading.warnings.append(f"left out the column {column.name!r}, which {problem}")
        return None
    if options.list_years is not None and role == "hs_m":
        cells.reject(unreadable, f"{column.name[:40]} is not a number")
    reading.bad_cells += cells.bad(column.place, unreadable, column.name)
    raw[~cells.kept | ((raw != 0) & (np.abs(raw) < _MIKE_DELETED))] = np.nan
    found = _Raw(role, column, raw, unit)
    if not unit and kind in _ABSOLUTE_FROM and found.median > _ABSOLUTE_FROM[kind][0]:
        found.unit = _ABSOLUTE_FROM[kind][1]
    return found


def _unit_beside(raw: Floats, texts: Texts, role: str) -> str | None:
    """The unit in a column of units. Rows in several are brought to the stored one, in place."""
    names, places = distinct(texts)
    stated = {p: headings.unit_among([names[p]], role) for p in np.unique(places[~np.isnan(raw)])}
    found = {unit for unit in stated.values() if unit}
    unknown = sorted(unit for unit in found if not units.knows(unit, KINDS[role]))
    if unknown or len(found) < 2:
        return next(iter(unknown or found), None)
    for place, unit in stated.items():
        rows = places == place
        raw[rows] = units.to_si(raw[rows], unit, KINDS[role]) if unit else np.nan
    return STORED_UNITS[KINDS[role]]


def _unit(column: Column, role: str, plan: Plan) -> str | None:
    """From the heading, the units row, a line of the title, or the provider's custom."""
    remarks = [remark.strip() for remark in column.unit_cell.split(",")]
    if unit := column.heading.unit or headings.unit_among(remarks, role):
        return unit
    # A line that names the column goes before one about all heights or winds.
    for line in sorted(map(_as_converted, plan.title), key=lambda line: column.name not in line):
        cells = [cell.strip('#%()[]" ') for cell in re.split(r"[,;\t:=(\[]", line)]
        keys = [headings.key(cell) for cell in cells[:3]]
        said = cells[keys.index(column.key) + 1 :] if column.key in keys else []
        if KINDS[role] in _TITLE_UNIT:
            said += re.findall(_TITLE_UNIT[KINDS[role]], line, re.IGNORECASE)
        if re.match(r"\W*(all )?units?\b", line, re.IGNORECASE):
            said += re.findall(r"(?!in\b)\b[\w/]+", line)
        if unit := next((word for word in said if units.knows(word, KINDS[role])), None):
            return unit
    return plan.provider.units.get(column.key)


def _as_converted(line: str) -> str:
    """Without the unit that the values had before they were converted."""
    if not re.search(r"(?i)(?<!not )(?<!un)converted", line):
        return line
    line = re.sub(r"(?i)converted\b.*?\b(?:in)?to\b", "\0", line)
    before, _, after = line.partition("\0")
    before = re.sub(
        r"(?i)\b(originally|was|were|recorded|measured|logged|in|converted)\b.*", "", before
    )
    return f"{before} in {after.strip()}"


def _convert(
    raw: _Raw, shared: dict[float, Mask], options: ReadOptions, reading: Reading
) -> tuple[Floats, str]:
    role, kind, is_list = raw.role, KINDS[raw.role], options.list_years is not None
    is_checked = kind == "height" and not is_list and role not in ("hmax_m", *options.units)
    if is_checked and raw.in_si(np.array([raw.median]))[0] > _HIGHEST_MEDIAN_M:
        # Only these medians are those of a sea in one unit and no other.
        likely = "cm" if 40 <= raw.median <= 350 else "mm" if raw.median >= 600 else "UNIT"
        raise UnreadableFile(
            f"half of {raw.column.name!r} is {raw.median:g} or more, too high for "
            f"{raw.unit or 'm'}; give its unit, such as --unit {option_name(role)}={likely}"
        )
    # In a storm list, a peak below zero is refused rather than dropped.
    missing = [
        c for c in raw.impossible_codes() if not (is_list and role == "hs_m" and abs(c) < 99)
    ]
    known = np.where(np.isin(raw.numbers, missing), np.nan, raw.numbers)
    if not is_list and role in BY_COLUMN:
        possible, name = [code for code in raw.codes if code not in missing], raw.column.name
        missing += hidden_codes(
            known, possible, shared, name, reading, is_circular=kind == "direction"
        )
    how = raw.unit or f"{STORED_UNITS[kind]} assumed"
    if missing:
        how += f", missing {' '.join(f'{code:g}' for code in missing[:5])}"
    return raw.in_si(np.where(np.isin(raw.numbers, missing), np.nan, raw.numbers)), how


def _finish_directions(values: dict[str, Floats]) -> None:
    add_wind(values)
    values |= {role: unsigned(own) for role, own in values.items() if KINDS[role] == "direction"}
    if "wind_dir_deg" in values and "wind_speed_ms" in values:
        values["wind_dir_deg"][values["wind_speed_ms"] == 0] = np.nan
