-- One row per station, duration and average of adjusted_winds (Andrew, Smith and McKee 1985): the mean
-- speed by observed time with calms as zero, and the direction of the vector sum. durations_h is a list.
-- Blocks follow each other from 1970-01-01; a moving window ends at each record. A record counts where
-- its time falls, and time_utc is the last one's. An average with less than min_observed_pct of its
-- duration observed has no row. weight_s is the observed time that the row stands for.
create or replace macro wind_averages(
    station, durations_h := [1], moving := false, min_observed_pct := 75,
    calibration := 1, terrain := null, level_law := 'drag', sample_s := 3600, from_land := false,
    factor := 1, by_temperature := false, since := null, until := null, keep_flagged := false
) as table
with parts as (
    select
        station_id,
        time_utc,
        seconds_between(timestamp '1970-01-01', time_utc) as time_s,
        cast(weight_s as double) as weight_s,
        speed_ms * weight_s as run_m,
        speed_ms * weight_s * sin(radians(dir_deg)) as east_m,
        speed_ms * weight_s * cos(radians(dir_deg)) as north_m
    from adjusted_winds(
        station, calibration := calibration, terrain := terrain, level_law := level_law, sample_s := sample_s,
        from_land := from_land, factor := factor, by_temperature := by_temperature,
        since := since, until := until, keep_flagged := keep_flagged
    )
    where speed_ms is not null
),

durations as (
    select distinct duration_h, cast(round(duration_h * 3600) as bigint) as duration_s
    from (select unnest(cast(durations_h as double[])) as duration_h) as given
),

sums as (
    select
        station_id,
        duration_h,
        max(time_utc) as time_utc,
        sum(weight_s) as weight_s,
        sum(weight_s) as observed_s,
        sum(run_m) as run_m,
        sum(east_m) as east_m,
        sum(north_m) as north_m
    from parts
    cross join durations
    where not moving
    group by station_id, duration_h, floor(time_s / duration_s)
    union all
    select
        station_id,
        duration_h,
        time_utc,
        weight_s,
        sum(weight_s) over recent as observed_s,
        sum(run_m) over recent as run_m,
        sum(east_m) over recent as east_m,
        sum(north_m) over recent as north_m
    from parts
    cross join durations
    where moving
    window recent as (
        partition by station_id, duration_h order by time_s
        range between (duration_s - 1) preceding and current row
    )
)

select
    station_id,
    duration_h,
    time_utc,
    run_m / observed_s as speed_ms,
    vector_direction(east_m, north_m, run_m) as dir_deg,
    weight_s
from sums
where observed_s >= 36 * min_observed_pct * duration_h;
