"""The page of `summarize`."""

from wavedb.analytics.shared.cautions import flag_warnings, measured_wind_warning, told_kind
from wavedb.analytics.shared.quantities import YEAR_H, values_name
from wavedb.analytics.summarize.options import SummarizeOptions
from wavedb.command.result import Result
from wavedb.command.selection import Selection
from wavedb.store import Store
from wavedb.tables import Section, Table
from wavedb.wording import MONTHS, counted, minute

_SHOWN = {
    "waves": (
        *("hs_min_m", "hs_mean_m", "hs_median_m", "hs_std_m", "hs_p90_m", "hs_p99_m", "hs_max_m"),
        *("tp_mean_s", "tm01_mean_s", "tm02_mean_s", "te_mean_s"),
        *("wave_dir_deg", "wave_dir_coverage_pct", "power_mean_kw_m"),
    ),
    "wind": (
        *("wind_mean_ms", "wind_median_ms", "wind_std_ms", "wind_p99_ms", "wind_max_ms"),
        *("wind_vector_mean_ms", "wind_dir_deg", "wind_dir_weighted_deg", "wind_dir_coverage_pct"),
    ),
}
_WIND_LEVELS = {("10 m",): "at 10 m", ("measured",): "as measured"}
_MEAN_PERIODS = ("tm02_mean_s", "tm01_mean_s", "te_mean_s")


def present(store: Store, selection: Selection, table: Table, asked: SummarizeOptions) -> Result:
    variable, by = asked.variable, asked.grain
    whole = table.where(period="all") if by == "climate" else table
    heading = Section(selection.title, _headline(selection, whole, variable, by))
    if asked.show == "coverage":
        return _coverage(heading, table, variable)
    result = Result.of("summary", table, heading, *_parts(table, variable, by))
    if variable == "waves":
        highest = max(height or 0 for height in whole.column("hs_max_m"))
        result.warnings += flag_warnings(store, selection, highest)
        kinds = set(whole.column("wave_dir_kind")) - {None}
        sentence, mixed = told_kind("mixed" if len(kinds) > 1 else next(iter(kinds), None))
        result.warnings += mixed
        power = "Power is as in deep water, with Te estimated where it is not reported."
        notes = (power * any(whole.column("te_estimated_pct")), sentence)
        result.page[-1].notes = list(filter(None, notes))
        return result
    levels = set(table.column("wind_level")) - {None}
    at = _WIND_LEVELS.get(tuple(levels), "at 10 m where the anemometer height is known")
    result.page[-1].notes = [
        f"Speeds are {at}. Directions are those that the wind blows {asked.direction}."
    ]
    if levels != {"10 m"}:
        result.warnings.append(measured_wind_warning(selection, levels != {"measured"}))
    return result


def _coverage(heading: Section, monthly: Table, variable: str) -> Result:
    table = monthly.select(
        "station_id", "period", "year", "month", "n", "observed_h", "coverage_pct"
    )
    cells = {(row["year"], row["month"]): row["coverage_pct"] for row in table}
    years = dict.fromkeys(table.column("year"))
    rows = [(year, *(cells.get((year, month)) for month in range(1, 13))) for year in years]
    calendar = Section(
        f"Percent of each month with {values_name(variable)}",
        table=Table(["year", *MONTHS], rows),
        decimals=dict.fromkeys(MONTHS, 0),
    )
    return Result.of("coverage", table, heading, calendar)


def _headline(selection: Selection, whole: Table, variable: str, by: str) -> list[str]:
    station = selection.station
    first = max(station["first_utc"], selection.since or station["first_utc"])
    last = min(station["last_utc"], selection.last or station["last_utc"])
    count = counted(sum(whole.column("n")), values_name(variable).removesuffix("s"))
    span = f"{first:%Y-%m-%d} to {last:%Y-%m-%d}: {count}"
    span += f", {sum(whole.column('observed_h')) / YEAR_H:.2f} observed years"
    if by == "climate":
        span += f", {whole.column('coverage_pct')[0]:.1f}% coverage"
    value, time, line = {
        "waves": ("hs_max_m", "hs_max_utc", "Record wave: Hs {:.2f} m at {} UTC"),
        "wind": ("wind_max_ms", "wind_max_utc", "Record wind: {:.1f} m/s at {} UTC"),
    }[variable]
    record = max((row for row in whole if row["n"]), key=lambda row: row[value])
    return [span, line.format(record[value], minute(record[time]))]


def _parts(table: Table, variable: str, by: str) -> list[Section]:
    filled = table.select(*_SHOWN[variable]).filled().columns
    # One mean period is enough for a glance; the others are in the CSV.
    spare = [name for name in _MEAN_PERIODS if name in filled][1:]
    # The directions' coverage is shown where it is their own.
    for name in (name for name in filled if name.endswith("dir_coverage_pct")):
        own = table.select("coverage_pct", name).rows
        if not any(part for _, part in own) or all((whole or 0) - part < 1 for whole, part in own):
            spare.append(name)
    if "wave_dir_coverage_pct" in filled and "wave_dir_coverage_pct" not in spare:
        spare.append("hs_min_m")  # to keep the table on one line
    shown = table.select("period", "n", "coverage_pct", *(n for n in filled if n not in spare))
    if by != "climate":
        return [Section(table=shown)]
    return [
        Section("Months", table=Table(shown.columns, shown.rows[:12])),
        Section("Seasons", table=Table(shown.columns, shown.rows[12:])),
    ]
