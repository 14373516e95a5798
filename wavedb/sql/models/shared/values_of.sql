-- One row per valid value of a variable, as it was recorded. series_of describes the columns.
-- The step and weight hold only for waves and wind.
create or replace macro values_of(station, variable, since := null, until := null, keep_flagged := false) as table
with picked as (
    select
        station_id,
        time_utc,
        case
            when variable = 'waves' then hs_m
            when variable = 'wind' then coalesce(u10_ms, wind_speed_ms)
            when variable = '{{column}}' then {{column}}
            else error('variable must be waves or wind, or a column of observations')
        end as value,
        case when variable = 'waves' then tp_s end as tp_s,
        case
            when variable in ('waves', 'hmax_m', 'tp_s', 'tm01_s', 'tm02_s', 'te_s') then wave_dir_deg
            when variable in ('wind', 'gust_ms') and wind_speed_ms > 0 then wind_dir_deg
        end as dir_deg,
        case when variable = 'waves' then wave_step_s else wind_step_s end as step_s,
        case when variable = 'waves' then wave_weight_s else wind_weight_s end as weight_s,
        variable = 'wind' and anemometer_height_m is null as is_as_measured
    from samples(station, since := since, until := until, keep_flagged := keep_flagged)
)

select * from picked where value is not null;
