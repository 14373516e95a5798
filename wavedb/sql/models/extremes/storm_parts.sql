-- One row per station, storm and part of the compass: the storm's highest value of series_of from
-- there, at any time. Here all time belongs to some storm: a day goes with the nearest day that is
-- the highest within max_gap_h. part is the sector_number of so many sectors, or 0 inside a window
-- and 1 outside it. It is null for values with no direction, and where neither is given.
create or replace macro storm_parts(
    station, variable := 'waves', sectors := null, from_deg := null, to_deg := null, max_gap_h := 48,
    since := null, until := null, keep_flagged := false, sea_state_h := null
) as table
with placed as (
    select
        *,
        cast(floor(seconds_between(timestamp '1970-01-01', time_utc) / 86400) as bigint) as day_no,
        case
            when sectors is not null then sector_number(dir_deg, sectors)
            when from_deg is null or dir_deg is null then null
            when in_sector(dir_deg, from_deg, to_deg) then 0
            else 1
        end as part,
        -- Of equal values the first is the highest.
        value - seconds_between(timestamp '1970-01-01', time_utc) / 1e16 as height
    from series_of(
        station, variable, since := since, until := until, keep_flagged := keep_flagged, sea_state_h := sea_state_h
    )
),

daily as (
    select
        station_id, day_no, part, max(height) as height, max(value) as peak, max_by(time_utc, height) as peak_utc,
        max_by(tp_s, height) as peak_tp_s, max_by(dir_deg, height) as peak_dir_deg, sum(weight_s) as observed_s
    from placed
    group by station_id, day_no, part
),

days as (
    select station_id, day_no, max(height) as height
    from daily
    group by station_id, day_no
),

marked as (
    select
        station_id,
        day_no,
        case when height = max(height) over (
            partition by station_id order by day_no
            range between cast(ceil(max_gap_h / 24) as bigint) preceding and cast(ceil(max_gap_h / 24) as bigint) following
        ) then day_no end as peak_day
    from days
),

between_peaks as (
    select
        station_id,
        day_no,
        max(peak_day) over (partition by station_id order by day_no) as earlier,
        min(peak_day) over (partition by station_id order by day_no desc) as later
    from marked
)

select
    daily.station_id,
    case when later is null or daily.day_no - earlier <= later - daily.day_no then earlier else later end as storm_no,
    cast(part as integer) as part,
    max(peak) as peak,
    max_by(peak_utc, height) as peak_utc,
    max_by(peak_tp_s, height) as peak_tp_s,
    max_by(peak_dir_deg, height) as peak_dir_deg,
    cast(sum(observed_s) as double) / 3600 as observed_h
from daily
inner join between_peaks on daily.station_id = between_peaks.station_id and daily.day_no = between_peaks.day_no
group by all
order by all;
