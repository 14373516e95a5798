"""Deciding which column holds what, from the headings and the user's options."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from wavedb.errors import NotData, UnreadableFile
from wavedb.ingest.layout import Reading, ReadOptions, option_name
from wavedb.ingest.readers.common.codes import codes_among
from wavedb.ingest.readers.table import headings, numbers, providers, stamps
from wavedb.ingest.readers.table.header import Header
from wavedb.ingest.readers.table.headings import KINDS, TIME_ROLES, WIND_ROLES, Heading
from wavedb.ingest.readers.table.text_columns import Cells
from wavedb.variables import BY_COLUMN, MEAN_DIR, PEAK_DIR, WAVE_DIR

_FEWEST_TO_BE_CONSTANT = 6
_HEIGHT_WORDS = {"hs", "hm0", "hsig", "swh", "vhm0", "wvht", "significant"}


@dataclass
class Column:
    """A column of the file. `name` has #2, #3 added where the heading repeats."""

    place: int
    name: str
    key: str
    unit_cell: str
    heading: Heading
    sample: list[str]
    is_explained: bool = False  # a note of its own says why it is left out

    @property
    def liveliness(self) -> int:
        """0 if it seems empty, 1 if constant, and else 2."""
        values = numbers.parse(np.array([c.encode() for c in self.sample] or [b""]))[0]
        codes = [code for code in codes_among(values) if abs(code) >= 99]
        texts = {c for c, v in zip(self.sample, values, strict=False) if v not in codes}
        return min(2, len({text for text in texts if not numbers.is_missing(text)}))


@dataclass
class Plan:
    """The columns in use. Each flag has the roles that it judges; `units` is by role."""

    columns: list[Column]
    title: list[str]
    provider: providers.Provider
    time: dict[str, Column] = field(default_factory=dict)
    roles: dict[str, Column] = field(default_factory=dict)
    fallbacks: dict[str, Column] = field(default_factory=dict)
    flags: list[tuple[Column, list[str]]] = field(default_factory=list)
    units: dict[str, Column] = field(default_factory=dict)

    def places(self) -> set[int]:
        """Where the columns in use stand."""
        groups = (self.time, self.roles, self.fallbacks, self.units)
        flags = {column.place for column, _ in self.flags}
        return flags | {column.place for group in groups for column in group.values()}

    def listing(self) -> str:
        """The columns' names, for a message."""
        return list_names(self.columns)


def list_names(columns: list[Column]) -> str:
    """Up to thirty names."""
    names = [repr(column.name[:50]) for column in columns]
    return ", ".join(names[:30]) + (f" and {len(names) - 30} more" if names[30:] else "")


def make_plan(header: Header, cells: Cells, options: ReadOptions, reading: Reading) -> Plan:
    """All but the flags and the columns of units."""
    columns = _columns(header, cells)
    provider = providers.identify({column.key for column in columns}, header.title)
    plan = Plan(columns, header.title, provider)
    if provider.name:
        reading.notes.append(f"the columns are those of {provider.name}, whose conventions apply")
    _apply_provider(plan)
    if provider.may_be_cartesian:
        _hold_back_directions(plan, options, reading)
    _apply_user(plan, options)
    if not plan.time:
        _find_time(plan, options)
    _find_half(plan)
    taken = plan.places()
    free = [column for column in columns if column.place not in taken]
    if height := plan.roles.get("hs_m"):  # the other points' columns do not go with it
        own = headings.point_of(height.name)
        free = [column for column in free if headings.point_of(column.name) in (own, None)]
    _settle_vague(plan, free, options, reading)
    for role in dict.fromkeys(column.heading.role for column in free):
        is_open = role not in (*plan.roles, *TIME_ROLES, "flag", "unit")
        if role and is_open and not role.startswith("some_"):
            _choose(plan, role, [c for c in free if c.heading.role == role], reading)
    _require_height(plan, free)
    if (level := plan.roles.pop("sensor_height", None)) and plan.roles.keys() & {*WIND_ROLES}:
        plan.roles.setdefault("anemometer", level)
    for role, key in provider.fallbacks.items():
        spare = next((column for column in free if column.key == key), None)
        if spare and role in plan.roles and role not in options.columns:
            plan.fallbacks[role] = spare
    return plan


def _columns(header: Header, cells: Cells) -> list[Column]:
    columns, seen = [], dict[str, int]()
    for place, (name, unit) in enumerate(zip(header.names, header.units, strict=True)):
        seen[name] = seen.get(name, 0) + 1
        label = (
            (f"{name}#{seen[name]}" if seen[name] > 1 else name) if name else f"column {place + 1}"
        )
        heading = headings.understand(name)
        columns.append(Column(place, label, headings.key(name), unit, heading, cells.sample(place)))
    return columns


def _apply_provider(plan: Plan) -> None:
    part = ""
    parts = iter(("", "sea_", "swell_"))
    for column in plan.columns:
        if column.key in plan.provider.roles:
            column.heading = replace(column.heading, role=plan.provider.roles[column.key])
        if plan.provider is providers.NORA10:  # total, wind sea and swell each begin with HS
            part = next(parts, "other_") if column.key == "hs" else part
            if part and column.heading.role in ("hs_m", "tp_s", PEAK_DIR, MEAN_DIR):
                role = part + re.sub("wave_(peak|mean)_", "", column.heading.role)
                column.heading = replace(column.heading, role=role if role in KINDS else None)


def _hold_back_directions(plan: Plan, options: ReadOptions, reading: Reading) -> None:
    held = [column for column in plan.columns if column.heading.role in (PEAK_DIR, MEAN_DIR)]
    if held and "waves" not in options.directions and WAVE_DIR not in options.columns:
        for column in held:
            column.heading, column.is_explained = replace(column.heading, role=None), True
        reading.warnings.append(
            f"left out {list_names(held)}: SWAN's directions are Cartesian unless the run set "
            "NAUTICAL; give --direction waves=from if it did, or else waves=cartesian"
        )


def _named(plan: Plan, name: str) -> list[Column]:
    name = name.strip()
    exact = [column for column in plan.columns if column.name == name]
    folded = [column for column in plan.columns if column.name.casefold() == name.casefold()]
    key = headings.key(name)
    numbered = plan.columns[int(name) - 1 :][:1] if name.isdecimal() and int(name) else []
    return (
        exact
        or folded
        or numbered
        or [column for column in plan.columns if key and column.key == key]
    )


def _apply_user(plan: Plan, options: ReadOptions) -> None:
    for role, given in options.columns.items():
        several = role in ("time", "flag") and not _named(plan, given)
        chosen = []
        for name in re.split("[,+]", given) if several else [given]:
            found = _named(plan, name)
            if len(found) != 1:
                raise UnreadableFile(
                    f"--column {option_name(role)}={given} names {'several' if found else 'no'} "
                    f"column{'s' * bool(found)}; choose from {plan.listing()}"
                )
            chosen += found
        if role == "time":
            roles: tuple[str, ...] = stamps.PARTS if len(chosen) > 2 else ("stamp", "clock")
            if len(chosen) > 1 and chosen[1].heading.role == "yearday":
                roles = ("year", "yearday", *stamps.PARTS[3:])
            plan.time = dict(zip(roles, chosen, strict=False))
        elif role == "flag":
            plan.flags += [(column, []) for column in chosen]
        else:
            if role == WAVE_DIR and (kind := chosen[0].heading.role) in (PEAK_DIR, MEAN_DIR):
                plan.roles.setdefault(kind, chosen[0])
            chosen[0].heading = headings.understand(re.sub(r"#\d+$", "", chosen[0].name), role)
            plan.roles[role] = chosen[0]


def holds_date(column: Column) -> bool:
    first = column.sample[:100]
    return sum(map(stamps.looks_like_date, first)) > len(first) / 2


def _find_time(plan: Plan, options: ReadOptions) -> None:
    taken, found = plan.places(), dict[str, Column]()
    free = [column for column in plan.columns if column.place not in taken]
    # Where the time is given twice, the one in UTC is the safer.
    for column in sorted(
        free, key=lambda c: (c.heading.rank, not re.search("(?i)utc|gmt", c.name))
    ):
        role = column.heading.role
        if column.key == "h" and "day" in found and found["day"].place == column.place - 1:
            role = "hour"
        if role == "month" and "month" in found:
            role = "minute"
        if role in TIME_ROLES:
            found.setdefault(role, column)
    if "clock" in found and holds_date(found["clock"]):
        found["stamp"] = found.pop("clock")
    elif (
        "clock" in found and "stamp" not in found and (day := next(filter(holds_date, free), None))
    ):
        found["stamp"] = day
    if "year" in found and not found.keys() & {"month", "stamp", "yearday"} and "day" in found:
        found["yearday"] = found.pop("day")
    written = " ".join(found["stamp"].sample) if "stamp" in found else ""
    has_clock = re.search(r":\d\d|\d{10}", written.replace(" 00:00:00", ""))
    has_parts = {"year", "month", "day"} <= found.keys()
    wanted: tuple[str, ...]
    if has_parts and not has_clock and ("hour" in found or "stamp" not in found):
        wanted = (
            (*stamps.PARTS, "zone") if "hour" in found else (*stamps.PARTS[:3], "clock", "zone")
        )
    elif {"year", "yearday"} <= found.keys() and "stamp" not in found:
        wanted = ("year", "yearday", "zone", *(stamps.PARTS[3:] if "hour" in found else ("clock",)))
    elif "stamp" in found:
        later = ("clock",) if "clock" in found else stamps.PARTS[3:]
        wanted = ("stamp", "zone", *(() if has_clock else later))
    elif stamp := found.get("clock") or next(filter(holds_date, free), None):
        found["stamp"], wanted = stamp, ("stamp", "clock", "zone")
        found.pop("clock", None)
        for after in free:  # a nameless date may be followed by its time of day
            is_next = after.place == stamp.place + 1 and not re.search(
                r":\d\d", stamp.sample[0] if stamp.sample else ""
            )
            if is_next and all(re.fullmatch(r"\d\d?:\d\d.*", cell) for cell in after.sample[:20]):
                found["clock"] = after
    elif parts := _nameless_parts(free):
        found, wanted = parts, stamps.PARTS
    elif free and _may_be_date_numbers(free[0]):
        found, wanted = {"stamp": free[0]}, ("stamp",)
    elif options.list_years is not None:
        wanted = stamps.PARTS[:2] if "year" in found else ()
    else:
        has_values = any(column.heading.role in BY_COLUMN for column in plan.columns)
        raise (UnreadableFile if has_values or options.columns else NotData)(
            f"no column holds the time, among {plan.listing()}; give --column time=NAME, "
            "or --peaks --years N for a list of storms"
        )
    plan.time = {role: found[role] for role in wanted if role in found}


def _may_be_date_numbers(column: Column) -> bool:
    """As MATLAB's are, from 1900 to 2100."""
    is_nameless = column.name == "column 1"
    return is_nameless and all(re.fullmatch(r"(69|7[0-6])\d{4}(\.\d*)?", c) for c in column.sample)


def _nameless_parts(free: list[Column]) -> dict[str, Column]:
    """A year, month, day and hour in the first columns."""
    patterns = ("(19|20)\\d\\d", "0?[1-9]|1[012]", "[012]?\\d|3[01]", "[01]?\\d|2[0-4]", "[0-5]\\d")
    found = {}
    for place, (part, pattern, column) in enumerate(
        zip(stamps.PARTS, patterns, free, strict=False)
    ):
        if (
            column.key
            or column.place != place
            or not all(re.fullmatch(pattern, c) for c in column.sample)
        ):
            break
        found[part] = column
    return found if len(found) >= 4 else {}


def _find_half(plan: Plan) -> None:
    """A column of AM and PM, under any heading."""
    for column in plan.columns if plan.time else ():
        cells = set(column.sample) - {""}
        if cells and all("".join(headings.words(cell)) in ("am", "pm") for cell in cells):
            plan.time["half"] = column


def _settle_vague(plan: Plan, free: list[Column], options: ReadOptions, reading: Reading) -> None:
    """Give a role to columns such as "Direction" where the other columns leave only one."""
    present = {column.heading.role for column in plan.columns}
    is_list = options.list_years is not None
    has_wind = bool(present & {"wind_speed_ms", "eastward"})
    has_waves = is_list or "hs_m" in present
    for column in free:
        role = column.heading.role
        if role == "eastward" and "northward" not in present:  # U10 alone is a speed
            role = "wind_speed_ms" if re.fullmatch(r"u\d+\w*", column.key) else None
        elif role == "northward" and "eastward" not in present:
            role = None
        elif role in ("some_height", "value") and is_list and "hs_m" not in present:
            role = "hs_m"
        elif role == "some_direction" or (
            column.key in ("wdir", "wd") and role == "wind_dir_deg" and not has_wind
        ):
            if has_wind != has_waves and role == "some_direction":
                role = "wind_dir_deg" if has_wind else "wave_dir_deg"
            else:
                role, column.is_explained = None, True
                reading.notes.append(
                    f"left out {column.name!r}, which may be of waves or of wind; to load it, "
                    f"give --column 'KIND={column.name}', with wave_dir or wind_dir for KIND"
                )
            column.heading = replace(column.heading, rank=9)
        elif role == "some_period":
            column.is_explained = True
            reading.notes.append(
                f"left out {column.name!r}, a period of unknown kind; to load it, "
                f"give --column 'KIND={column.name}', with tp, tm01, tm02 or te for KIND"
            )
        elif role == "duration" and not is_list:
            role = None
        column.heading = replace(column.heading, role=role)


def _choose(plan: Plan, role: str, candidates: list[Column], reading: Reading) -> None:
    def preference(column: Column) -> tuple[float, int]:
        height = column.heading.height_m if role in WIND_ROLES else None
        return (0.5 if height is None else abs(height - 10)), column.heading.rank

    if len(candidates) > 1 and role in KINDS and role not in plan.provider.fallbacks:
        candidates = _liveliest(candidates, preference, reading)
    best = [c for c in candidates if preference(c) == min(map(preference, candidates))]
    # A repeated heading of the weather is a second sensor; one in another unit is the same value.
    same_name = len({column.key for column in best}) == 1
    one_value = len({column.heading.unit for column in best}) == len(best)
    # Levels differ only in their datum.
    is_any = (
        role not in BY_COLUMN
        or role == "water_level_m"
        or (all(c.sample == best[0].sample for c in best[1:]) and len(best[0].sample) > 1)
    )
    if len(best) == 1 or is_any or (same_name and (role != "hs_m" or one_value)):
        plan.roles[role] = best[0]
        return
    message = (
        f"{list_names(best)} could each be {option_name(role)}; "
        f"choose one with --column {option_name(role)}=NAME"
    )
    if role == "hs_m":
        raise UnreadableFile(message)
    reading.warnings.append(f"left out: {message}")


def _liveliest(
    candidates: list[Column], preference: Callable[[Column], tuple[float, int]], reading: Reading
) -> list[Column]:
    """Without those that are empty, or constant, while another is not."""
    enough = 2 if len(candidates[0].sample) >= _FEWEST_TO_BE_CONSTANT else 1
    lively = [min(column.liveliness, enough) for column in candidates]
    kept = [column for column, own in zip(candidates, lively, strict=True) if own == max(lively)]
    if (usual := min(candidates, key=preference)) not in kept:
        usual.is_explained = True
        state = "constant" if usual.liveliness else "empty"
        reading.warnings.append(
            f"left out {usual.name!r}, which is {state}, for {list_names(kept)}"
        )
    return kept


def _require_height(plan: Plan, free: list[Column]) -> None:
    if plan.roles.keys() & {"hs_m", "sea_hs_m", "swell_hs_m"}:
        return
    likely = [
        column
        for column in free
        if column.heading.role == "some_height"
        or (not column.heading.role and _HEIGHT_WORDS & set(headings.words(column.name)))
    ]
    if likely:
        raise UnreadableFile(
            f"it is not clear whether {list_names(likely)} is the significant wave height; "
            "if one is, name it with --column hs=NAME"
        )
