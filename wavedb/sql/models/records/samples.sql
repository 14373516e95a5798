-- One row per station and time, from since until just before until. Every analysis starts here.
-- A null station means all. Values that failed quality control are null unless keep_flagged.
-- @station_id Station identifier; compares in any letter case.
-- @time_utc Time of the record, UTC.
-- @{{column}} {{description}}
-- @wave_dir_kind Which direction wave_dir_deg is: peak, mean, or unstated by its file.
-- @anemometer_height_m Height of the anemometer at that time, m; null where unknown.
-- @u10_ms Wind speed at 10 m, m/s; null where the anemometer's height is unknown.
-- @wave_step_s Usual spacing of wave heights around this time, s.
-- @wave_weight_s Observed time that hs_m stands for, s. Weight means and percentages by it.
-- @wind_step_s Usual spacing of wind speeds around this time, s.
-- @wind_weight_s Observed time that wind_speed_ms stands for, s.
create or replace macro samples(station, since := null, until := null, keep_flagged := false) as table
with selected as (
    select
        chosen.station_id,
        records.*,
        case when keep_flagged then 0 else records.failed end as hidden
    from wavedb_internal.records as records
    inner join chosen_stations(station) as chosen on records.station_key = chosen.station_key
    where (since is null or records.time_utc >= cast(since as timestamp))
        and (until is null or records.time_utc < cast(until as timestamp))
),

passed as (
    select
        station_key,
        station_id,
        time_utc,
        case when (hidden & {{bit}}) = 0 then {{column}} end as {{column}},
        wave_step_s,
        wave_weight_s,
        wind_step_s,
        wind_weight_s
    from selected
)

select
    station_id,
    time_utc,
    {{column}},
    direction_kind(wave_dir_deg, wave_peak_dir_deg, wave_mean_dir_deg) as wave_dir_kind,
    periods.height_m as anemometer_height_m,
    u10(wind_speed_ms, periods.height_m) as u10_ms,
    case when hs_m is not null then wave_step_s end as wave_step_s,
    case when hs_m is not null then wave_weight_s end as wave_weight_s,
    case when wind_speed_ms is not null then wind_step_s end as wind_step_s,
    case when wind_speed_ms is not null then wind_weight_s end as wind_weight_s
from passed
left join wavedb_internal.anemometer_periods as periods
    on passed.station_key = periods.station_key
    and passed.time_utc >= periods.from_utc
    and passed.time_utc < periods.until_utc;
