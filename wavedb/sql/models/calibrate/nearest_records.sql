-- One row per wave height of inner_station, with the nearest of outer_station if that is at most
-- tolerance_min minutes away. Unlike in paired_records, one outer record may serve several.
create or replace macro nearest_records(
    outer_station, inner_station, tolerance_min := 30, since := null, until := null, keep_flagged := false
) as table
with outers as (
    select *, time_utc - to_seconds(coalesce(seconds_between(lag(time_utc) over (order by time_utc), time_utc) // 2, 86400)) as from_utc
    from values_of(outer_station, 'waves', since := since, until := until, keep_flagged := keep_flagged)
    where outer_station is not null
)

select inners.time_utc, outers.value as outer_hs_m, inners.value as inner_hs_m, outers.dir_deg as outer_dir_deg
from values_of(inner_station, 'waves', since := since, until := until, keep_flagged := keep_flagged) as inners
asof inner join outers on inners.time_utc >= outers.from_utc
where inner_station is not null and abs(seconds_between(outers.time_utc, inners.time_utc)) <= tolerance_min * 60.0
order by inners.time_utc;
