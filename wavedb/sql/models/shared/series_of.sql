-- One row per valid value of a variable, with its direction, step and weight.
-- variable is waves (the height), wind (the speed at 10 m, or as measured where that is unknown), or
-- another column of observations.
-- sea_state_h averages it over so many hours, here and in every macro that has that parameter.
-- With a sector, time without a direction is not observed, and is_inside marks the values in it.
create or replace macro series_of(
    station, variable, from_deg := null, to_deg := null,
    since := null, until := null, keep_flagged := false, sea_state_h := null
) as table
select
    station_id, time_utc, value, tp_s, dir_deg, step_s, weight_s, is_as_measured,
    in_sector(dir_deg, from_deg, to_deg) as is_inside
from sea_states(
    station, variable, sea_state_h := sea_state_h, since := since, until := until, keep_flagged := keep_flagged
)
where from_deg is null or dir_deg is not null or value = 0;
