"""What a lake holds, and the SQL that makes any lake's rows what the models expect.

The queries here are DuckDB's; Spark gets them through the same rendering as the models.
"""

from collections.abc import Collection

from wavedb.errors import WavedbError
from wavedb.tables import Row
from wavedb.variables import BY_COLUMN

OBSERVATIONS, STATIONS = "observations", "stations"
REQUIRED = ("station_id", "time_utc", "hs_m")
VALUES = (
    "hs_m",
    "tp_s",
    "tm01_s",
    "tm02_s",
    "te_s",
    "wave_dir_deg",
    "wave_peak_dir_deg",
    "wave_mean_dir_deg",
    "wind_speed_ms",
    "wind_dir_deg",
)
HEIGHT = "anemometer_height_m"
# The step and the weight that go with each of two values.
STEPS = {
    "hs_m": ("wave_step_s", "wave_weight_s"),
    "wind_speed_ms": ("wind_step_s", "wind_weight_s"),
}


def check_columns(columns: Collection[str], lake: str) -> None:
    if missing := [name for name in REQUIRED if name not in columns]:
        raise WavedbError(
            f"the observations in {lake} have no column {', '.join(missing)}; "
            "a lake uses the column names of the view observations"
        )


def _is_plausible(column: str) -> str:
    # NaN is above every number in both engines, so it fails too.
    return f"raw.{column} between {BY_COLUMN[column].lowest} and {BY_COLUMN[column].highest}"


def cleaning_query(columns: Collection[str], station_columns: Collection[str]) -> str:
    """From `raw_observations` and `raw_stations`: every column typed, implausible values null."""

    def given(name: str, kind: str) -> str:
        return f"cast({f'raw.{name}' if name in columns else 'null'} as {kind})"

    parts = [
        f"{given('station_id', 'varchar')} as station_id",
        f"{given('time_utc', 'timestamp')} as time_utc",
    ]
    for name in VALUES:
        value = given(name, "double") + (" % 360" if name.endswith("_deg") else "")
        parts.append(
            f"case when {_is_plausible(name)} then {value} end as {name}"
            if name in columns
            else f"{value} as {name}"
        )
    parts += [f"{given(name, 'integer')} as {name}" for pair in STEPS.values() for name in pair]
    bad = [
        f"(not isnan(cast(raw.{n} as double)) and not {_is_plausible(n)})"
        for n in VALUES
        if n in columns
    ]
    parts.append(f"coalesce({' or '.join(bad)}, false) as has_implausible")
    height, join = given(HEIGHT, "double"), ""
    if HEIGHT not in columns and {"station_id", HEIGHT} <= set(station_columns):
        height = "heights.height_m"
        join = (
            f" left join (select cast(station_id as varchar) as id, max(cast({HEIGHT} as double)) "
            "as height_m from raw_stations group by station_id) as heights "
            "on cast(raw.station_id as varchar) = heights.id"
        )
    return f"select {', '.join(parts)}, {height} as {HEIGHT} from raw_observations as raw{join}"


SPANS_QUERY = """
    select
        station_id,
        cast(row_number() over (order by station_id) as integer) as fit_id,
        min(time_utc) as first_utc,
        max(time_utc) as last_utc,
        count(*) as n,
        count(*) - count(distinct time_utc) as n_repeated,
        count(case when has_implausible then 1 end) as n_implausible,
        count(case when (hs_m is not null and wave_step_s + wave_weight_s is null)
            or (wind_speed_ms is not null and wind_step_s + wind_weight_s is null)
            then 1 end) as n_unstepped
    from clean_observations
    group by station_id"""

TOTALS_QUERY = """
    select
        count(*) as stations,
        coalesce(sum(n), 0) as records,
        sum(n_implausible) as implausible,
        sum(n_unstepped) as unstepped,
        count(*) - count(station_id) as unnamed,
        min(case when n_repeated > 0 then station_id end) as repeating
    from lake_spans"""


def check_totals(totals: Row, lake: str) -> list[str]:
    """Refuse a lake that would give wrong numbers; return the warnings about one that will not."""
    if not totals["records"]:
        raise WavedbError(f"{lake} has no observations")
    if totals["unnamed"]:
        raise WavedbError(f"some observations in {lake} have no station_id; give each row one")
    if totals["repeating"] is not None:
        raise WavedbError(
            f"station {totals['repeating']} in {lake} has repeated or missing times; "
            "a lake has one row per station and time"
        )
    if not totals["implausible"]:
        return []
    return [
        f"{totals['implausible']:,} rows have a value outside its plausible range, which is "
        "left out"
    ]
