-- One row per station, duration and year from month year_start: the highest of wind_averages, m/s, or
-- with drag its stress factor. With a sector, only averages from it count, and those with no direction
-- are not observed unless calm. observed_s is the time that the year's averages stand for.
create or replace macro wind_maxima(
    station, durations_h := [1], moving := false, min_observed_pct := 75,
    year_start := 10, from_deg := null, to_deg := null, drag := false,
    calibration := 1, terrain := null, level_law := 'drag', sample_s := 3600, from_land := false,
    factor := 1, by_temperature := false, since := null, until := null, keep_flagged := false
) as table
with averages as (
    select
        *,
        first_month_of_year(month_number(time_utc), year_start) as first_month_no,
        case when in_sector(dir_deg, from_deg, to_deg) then speed_ms end as inside_ms
    from wind_averages(
        station, durations_h := durations_h, moving := moving, min_observed_pct := min_observed_pct,
        calibration := calibration, terrain := terrain, level_law := level_law, sample_s := sample_s,
        from_land := from_land, factor := factor, by_temperature := by_temperature,
        since := since, until := until, keep_flagged := keep_flagged
    )
    where from_deg is null or dir_deg is not null or speed_ms = 0
),

years as (
    select
        station_id,
        duration_h,
        first_month_no,
        count(*) as n,
        sum(weight_s) as observed_s,
        max(inside_ms) as peak_ms,
        -- The first of equal peaks, whatever the order in which they were summed.
        min(case when inside_ms is not null then
            {'rank': -round(inside_ms, 9), 'moment': time_utc, 'direction': dir_deg}
        end) as highest
    from averages
    group by station_id, duration_h, first_month_no
)

select
    station_id,
    duration_h,
    cast((first_month_no + 11) // 12 as integer) as year,
    n,
    observed_s,
    case when drag then stress_factor(peak_ms) else peak_ms end as peak_ms,
    struct_extract(highest, 'moment') as peak_utc,
    struct_extract(highest, 'direction') as peak_dir_deg
from years
order by station_id, duration_h, first_month_no;
