-- One row per station and year that starts in month year_start: the first highest value of a
-- variable of series_of, and the coverage of the whole year. A year is named after its last month.
-- months, a list, and a sector limit the values that count.
create or replace macro annual_maxima(
    station, variable := 'waves', year_start := 10, months := null, from_deg := null, to_deg := null,
    since := null, until := null, keep_flagged := false, sea_state_h := null
) as table
with chosen as (
    select *, first_month_of_year(month_no, year_start) as first_month_no
    from monthly_maxima(
        station, variable := variable, from_deg := from_deg, to_deg := to_deg,
        since := since, until := until, keep_flagged := keep_flagged, sea_state_h := sea_state_h
    )
    where in_months(month, months)
),

ranked as (
    select
        *,
        row_number() over (
            partition by station_id, first_month_no order by peak desc nulls last, month_no
        ) = 1 as is_peak
    from chosen
),

years as (
    select
        station_id,
        first_month_no,
        cast(sum(n) as bigint) as n,
        sum(observed_s) as observed_s,
        max(peak) as peak,
        max(case when is_peak then peak_utc end) as peak_utc,
        max(case when is_peak then peak_tp_s end) as peak_tp_s,
        max(case when is_peak then peak_dir_deg end) as peak_dir_deg
    from ranked
    group by station_id, first_month_no
),

-- The whole year counts as calendar time, also before the record starts.
year_months as (
    select station_id, first_month_no, unnest(generate_series(first_month_no, first_month_no + 11)) as month_no
    from years
),

calendar as (
    select
        station_id,
        first_month_no,
        sum(seconds_between(month_start(month_no), month_start(month_no + 1))) as calendar_s
    from year_months
    where in_months(month_no % 12 + 1, months)
    group by station_id, first_month_no
)

select
    years.station_id,
    cast((years.first_month_no + 11) // 12 as integer) as year,
    month_start(years.first_month_no) as start_utc,
    n,
    coverage_percent(observed_s, calendar_s) as coverage_pct,
    peak,
    peak_utc,
    peak_tp_s,
    peak_dir_deg
from years
inner join calendar on years.station_id = calendar.station_id and years.first_month_no = calendar.first_month_no
order by years.station_id, years.first_month_no;
