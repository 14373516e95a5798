-- One row per wave height that has the other variable: tp, tm02 or te in its own record, or the wind at
-- 10 m or the water-level nearest to it, within 30 minutes.
create or replace macro joint_values(
    station, against, since := null, until := null, keep_flagged := false, sea_state_h := null
) as table
with others as (
    select
        station_id,
        time_utc,
        case
            when against = 'tp' then tp_s
            when against = 'tm02' then tm02_s
            when against = 'te' then te_s
            when against = 'wind' then coalesce(u10_ms, wind_speed_ms)
            when against = 'water-level' then water_level_m
            else error('against must be tp, tm02, te, wind or water-level')
        end as other
    from samples(station, since := since, until := until, keep_flagged := keep_flagged)
),

nearest as (
    select
        *,
        time_utc - to_seconds(least(
            seconds_between(lag(time_utc) over (partition by station_id order by time_utc), time_utc) // 2, 1800
        )) as from_utc
    from others
    where other is not null
),

waves as (
    select station_id, time_utc, value as hs_m, weight_s
    from series_of(
        station, 'waves', since := since, until := until, keep_flagged := keep_flagged, sea_state_h := sea_state_h
    )
    where value > 0
)

select waves.*, other
from waves
inner join others using (station_id, time_utc)
where against in ('tp', 'tm02', 'te') and other > 0
union all
select waves.*, other
from waves
asof inner join nearest on waves.station_id = nearest.station_id and waves.time_utc >= nearest.from_utc
where against not in ('tp', 'tm02', 'te') and seconds_between(nearest.time_utc, waves.time_utc) <= 1800;
