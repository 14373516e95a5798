-- One row per station and period: wind statistics weighted by observed time (Sharpe and Graber 1990).
-- Calms count in the speeds and have no direction. With toward, directions are turned by 180 degrees.
-- @wind_min_ms Lowest wind speed, m/s.
-- @wind_mean_ms Mean wind speed, m/s.
-- @wind_median_ms Median wind speed, m/s.
-- @wind_mode_ms Centre of the fullest 1 m/s bin of wind speed, m/s.
-- @wind_std_ms Standard deviation of wind speed, m/s.
-- @wind_p90_ms 90th percentile of wind speed, m/s.
-- @wind_p99_ms 99th percentile of wind speed, m/s.
-- @wind_max_ms Highest wind speed, m/s.
-- @wind_max_utc When the highest wind speed was first reached, UTC.
-- @wind_vector_mean_ms Length of the mean wind vector, m/s.
-- @wind_dir_deg Mean direction that the wind comes from, degrees from true north.
-- @wind_dir_weighted_deg The same, weighted by speed, degrees from true north.
-- @wind_dir_coverage_pct Time with wind directions or calm, percent of calendar time.
-- @wind_level Level of the wind speeds: 10 m, measured (anemometer height unknown) or mixed.
create or replace macro wind_summary(
    station, grain := 'climate', toward := false, since := null, until := null, keep_flagged := false
) as table
with winds as (
    select
        station_id,
        month_number(time_utc) as month_no,
        value as speed_ms,
        weight_s,
        is_as_measured,
        radians(dir_deg + case when toward then 180 else 0 end) as angle
    from series_of(station, 'wind', since := since, until := until, keep_flagged := keep_flagged)
),

months as (
    select
        station_id,
        month_no,
        sum(weight_s * sin(angle)) as east,
        sum(weight_s * cos(angle)) as north,
        sum(weight_s * speed_ms * sin(angle)) as run_east,
        sum(weight_s * speed_ms * cos(angle)) as run_north,
        sum(weight_s * speed_ms) as run,
        -- A speed without a direction is no vector, but a calm is the zero vector.
        sum(case when angle is not null or speed_ms = 0 then weight_s end) as vector_s,
        count(*) as n,
        count(case when is_as_measured then 1 end) as n_as_measured
    from winds
    group by station_id, month_no
),

periods as (
    select
        calendar.station_id,
        calendar.period_no,
        sqrt(power(sum(run_east), 2) + power(sum(run_north), 2)) / sum(vector_s) as vector_mean_ms,
        vector_direction(sum(east), sum(north), sum(vector_s)) as wind_dir_deg,
        vector_direction(sum(run_east), sum(run_north), sum(run)) as wind_dir_weighted_deg,
        cast(sum(vector_s) as double) as vector_s,
        case
            when sum(n_as_measured) = 0 then '10 m'
            when sum(n_as_measured) = sum(n) then 'measured'
            else 'mixed'
        end as wind_level
    from months
    inner join period_months(station, grain, since := since, until := until) as calendar
        on months.station_id = calendar.station_id and months.month_no = calendar.month_no
    group by calendar.station_id, calendar.period_no
)

select
    speeds.station_id,
    period,
    year,
    month,
    season,
    n,
    coverage_pct,
    observed_h,
    lowest as wind_min_ms,
    mean as wind_mean_ms,
    p50 as wind_median_ms,
    mode as wind_mode_ms,
    std as wind_std_ms,
    p90 as wind_p90_ms,
    p99 as wind_p99_ms,
    highest as wind_max_ms,
    highest_utc as wind_max_utc,
    case when highest = 0 then 0 else vector_mean_ms end as wind_vector_mean_ms,
    wind_dir_deg,
    wind_dir_weighted_deg,
    coalesce(coverage_pct * vector_s / nullif(3600 * observed_h, 0), 0) as wind_dir_coverage_pct,
    wind_level
from period_statistics(
    station, 'wind', grain, 1e0, since := since, until := until, keep_flagged := keep_flagged
) as speeds
left join periods on speeds.station_id = periods.station_id and speeds.period_no = periods.period_no
order by speeds.station_id, speeds.period_no;
