-- One row: the span and the counts that are stored with the station that has this internal key.
create or replace macro station_totals(wanted_key) as table
with series as (
    select
        min(time_utc) as first_utc,
        max(time_utc) as last_utc,
        max_by(greatest(wave_step_s, wind_step_s, 1), time_utc) as last_step_s,
        count(*) as n_records,
        count(case when (failed & {{bit of hs_m}}) = 0 then hs_m end) as n_waves,
        count(case when (failed & {{bit of wind_speed_ms}}) = 0 then wind_speed_ms end) as n_wind
    from wavedb_internal.records
    where station_key = wanted_key
),

listed as (
    select min(time_utc) as first_utc, max(time_utc) as last_utc, count(*) as n_peaks
    from wavedb_internal.peaks
    where station_key = wanted_key
)

select
    coalesce(series.first_utc, listed.first_utc) as first_utc,
    coalesce(series.last_utc, listed.last_utc) as last_utc,
    series.last_utc + to_seconds(last_step_s) as until_utc,
    n_records + n_peaks as n_records,
    n_waves + n_peaks as n_waves,
    n_wind,
    (select max(list_years) from wavedb_internal.source_spans where station_key = wanted_key) as list_years
from series
cross join listed;
