-- One row per station and period: count, coverage and the distribution of a variable of series_of.
-- All are weighted by observed time. The mode is the centre of the fullest bin, the lowest on a tie.
create or replace macro period_statistics(
    station, variable, grain, bin_width, since := null, until := null, keep_flagged := false
) as table
with calendar as (
    select station_id, month_no, calendar_s, period_no, period, year, month, season
    from period_months(station, grain, since := since, until := until)
),

periods as (
    select station_id, period_no, period, year, month, season, sum(calendar_s) as calendar_s
    from calendar
    group by station_id, period_no, period, year, month, season
),

-- Heights repeat, so counting them first leaves far fewer rows to sort.
monthly_counts as (
    select
        station_id,
        month_number(time_utc) as month_no,
        value,
        count(*) as n,
        cast(sum(weight_s) as bigint) as weight_s,
        min(time_utc) as first_utc
    from series_of(station, variable, since := since, until := until, keep_flagged := keep_flagged)
    group by station_id, month_number(time_utc), value
),

counts as (
    select
        calendar.station_id,
        calendar.period_no,
        monthly_counts.value,
        floor(monthly_counts.value / bin_width + 0.5 + 1e-9) as bin,
        sum(monthly_counts.n) as n,
        cast(sum(monthly_counts.weight_s) as double) as weight_s,
        min(monthly_counts.first_utc) as first_utc
    from monthly_counts
    inner join calendar
        on monthly_counts.station_id = calendar.station_id
        and monthly_counts.month_no = calendar.month_no
    group by calendar.station_id, calendar.period_no, monthly_counts.value
),

centres as (
    select station_id, period_no, sum(weight_s) as total_s, weighted_mean(value, weight_s) as mean
    from counts
    group by station_id, period_no
),

bins as (
    select station_id, period_no, bin, sum(weight_s) as weight_s
    from counts
    group by station_id, period_no, bin
),

modes as (
    -- Weights are whole seconds, so the fraction only breaks ties.
    select station_id, period_no, max_by(bin, weight_s - bin / 1e4) as modal_bin
    from bins
    group by station_id, period_no
),

ranked as (
    select
        counts.*,
        centres.total_s,
        centres.mean,
        modes.modal_bin,
        sum(counts.weight_s) over (
            partition by counts.station_id, counts.period_no
            order by counts.value
            rows between unbounded preceding and current row
        ) as running_s
    from counts
    inner join centres on counts.station_id = centres.station_id and counts.period_no = centres.period_no
    inner join modes on counts.station_id = modes.station_id and counts.period_no = modes.period_no
),

described as (
    select
        station_id,
        period_no,
        sum(n) as n,
        max(total_s) as observed_s,
        min(value) as lowest,
        max(mean) as mean,
        round(max(modal_bin) * bin_width, 9) as mode,
        100 * sum(case when bin > modal_bin then weight_s else 0 end) / max(total_s) as above_mode_pct,
        sqrt(weighted_mean(power(value - mean, 2), weight_s) * sum(n) / nullif(sum(n) - 1, 0)) as std,
        weighted_percentile(value, running_s, total_s, 10) as p10,
        weighted_percentile(value, running_s, total_s, 50) as p50,
        weighted_percentile(value, running_s, total_s, 90) as p90,
        weighted_percentile(value, running_s, total_s, 95) as p95,
        weighted_percentile(value, running_s, total_s, 99) as p99,
        max(value) as highest,
        max_by(first_utc, value) as highest_utc
    from ranked
    group by station_id, period_no
)

select
    periods.station_id,
    periods.period_no,
    periods.period,
    periods.year,
    periods.month,
    periods.season,
    cast(coalesce(n, 0) as bigint) as n,
    coverage_percent(observed_s, calendar_s) as coverage_pct,
    coalesce(observed_s, 0) / 3600 as observed_h,
    lowest, mean, mode, above_mode_pct, std, p10, p50, p90, p95, p99, highest, highest_utc
from periods
left join described on periods.station_id = described.station_id and periods.period_no = described.period_no;
