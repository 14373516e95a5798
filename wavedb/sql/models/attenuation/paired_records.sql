-- One row per pair of wave heights, one from each station, that are each other's nearest in time
-- and at most tolerance_min minutes apart. No record is used twice. The limits on peak period,
-- height and direction include their ends, and apply to the outer record after pairing.
create or replace macro paired_records(
    outer_station, inner_station, tolerance_min := 30, min_tp_s := null, max_tp_s := null,
    min_hs_m := null, max_hs_m := null, from_deg := null, to_deg := null,
    since := null, until := null, keep_flagged := false, sea_state_h := null
) as table
with heights as (
    select true as is_outer, time_utc, value as hs_m, tp_s, dir_deg as wave_dir_deg
    from series_of(
        outer_station, 'waves', since := since, until := until, keep_flagged := keep_flagged, sea_state_h := sea_state_h
    )
    where outer_station is not null
    union all
    select false as is_outer, time_utc, value as hs_m, tp_s, dir_deg as wave_dir_deg
    from series_of(
        inner_station, 'waves', since := since, until := until, keep_flagged := keep_flagged, sea_state_h := sea_state_h
    )
    where inner_station is not null
),

-- In this order, records that are each other's nearest are neighbours. Of two equally near, the
-- pair whose inner record comes first wins, so that series half a step apart pair throughout.
neighbours as (
    select
        *,
        lead(is_outer) over by_time as next_is_outer,
        lead(time_utc) over by_time as next_utc,
        lead(hs_m) over by_time as next_hs_m,
        lead(tp_s) over by_time as next_tp_s,
        lead(wave_dir_deg) over by_time as next_dir_deg,
        case
            when lead(is_outer) over by_time != is_outer
                then seconds_between(time_utc, lead(time_utc) over by_time)
        end as apart_s
    from heights
    window by_time as (order by time_utc, is_outer)
),

rivals as (
    select
        *,
        seconds_between(max(case when not is_outer then time_utc end) over earlier, time_utc) as since_inner_s,
        seconds_between(max(case when is_outer then time_utc end) over earlier, time_utc) as since_outer_s,
        seconds_between(next_utc, min(case when not is_outer then time_utc end) over later) as until_inner_s,
        seconds_between(next_utc, min(case when is_outer then time_utc end) over later) as until_outer_s
    from neighbours
    window
        earlier as (order by time_utc, is_outer rows between unbounded preceding and 1 preceding),
        later as (order by time_utc desc, is_outer desc rows between unbounded preceding and 2 preceding)
),

pairs as (
    select
        case when is_outer then time_utc else next_utc end as time_utc,
        case when is_outer then hs_m else next_hs_m end as outer_hs_m,
        case when is_outer then next_hs_m else hs_m end as inner_hs_m,
        case when is_outer then tp_s else next_tp_s end as outer_tp_s,
        case when is_outer then wave_dir_deg else next_dir_deg end as outer_dir_deg,
        case when is_outer then next_tp_s else tp_s end as inner_tp_s,
        case when is_outer then next_utc else time_utc end as inner_time_utc
    from rivals
    where apart_s <= tolerance_min * 60.0
        and case
            when is_outer then coalesce(apart_s < since_inner_s, true) and coalesce(apart_s < until_outer_s, true)
            else coalesce(apart_s <= since_outer_s, true) and coalesce(apart_s <= until_inner_s, true)
        end
)

select time_utc, outer_hs_m, inner_hs_m, outer_tp_s, outer_dir_deg, inner_tp_s, inner_time_utc
from pairs
where (min_tp_s is null or outer_tp_s >= min_tp_s)
    and (max_tp_s is null or outer_tp_s <= max_tp_s)
    and (min_hs_m is null or outer_hs_m >= min_hs_m)
    and (max_hs_m is null or outer_hs_m <= max_hs_m)
    and in_sector(outer_dir_deg, from_deg, to_deg)
order by time_utc;
