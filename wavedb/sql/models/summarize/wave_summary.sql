-- One row per station and period: wave statistics weighted by observed time (Sharpe and Graber 1990).
-- grain is month, season, year or climate.
-- @period The period: 1987-05, 1988-DJF or 1987.
-- @year Year of the period. A winter has the year of its January.
-- @month Month of the year, 1 to 12.
-- @season DJF, MAM, JJA or SON.
-- @n Number of wave heights.
-- @coverage_pct Time with wave heights, percent of calendar time.
-- @observed_h Time with wave heights, h.
-- @hs_min_m Lowest significant height, m.
-- @hs_mean_m Mean significant height, m.
-- @hs_median_m Median significant height, m.
-- @hs_mode_m Centre of the fullest 0.1 m bin of significant height, m.
-- @above_mode_pct Time in the bins above the mode, percent.
-- @hs_std_m Standard deviation of significant height, m.
-- @hs_p10_m 10th percentile of significant height, m.
-- @hs_p90_m 90th percentile of significant height, m.
-- @hs_p95_m 95th percentile of significant height, m.
-- @hs_p99_m 99th percentile of significant height, m.
-- @hs_max_m Highest significant height, m.
-- @hs_max_utc When the highest was first reached, UTC.
-- @tp_min_s Shortest peak period, s.
-- @tp_mean_s Mean peak period, s.
-- @tp_max_s Longest peak period, s.
-- @tm01_min_s Shortest mean period m0/m1, s.
-- @tm01_mean_s Mean mean period m0/m1, s.
-- @tm01_max_s Longest mean period m0/m1, s.
-- @tm02_min_s Shortest zero-crossing period, s.
-- @tm02_mean_s Mean zero-crossing period, s.
-- @tm02_max_s Longest zero-crossing period, s.
-- @te_min_s Shortest energy period, s.
-- @te_mean_s Mean energy period, s.
-- @te_max_s Longest energy period, s.
-- @power_mean_kw_m Mean wave power as in deep water, kW/m, over the time with any period.
-- @te_estimated_pct Share of that time for which Te was estimated from another period, percent.
-- @wave_dir_deg Mean direction that the waves come from, degrees from true north.
-- @wave_dir_coverage_pct Time with wave directions, percent of calendar time.
-- @wave_dir_kind Which directions those are: peak, mean, unstated or mixed.
create or replace macro wave_summary(
    station, grain := 'climate', since := null, until := null, keep_flagged := false
) as table
with months as (
    select
        station_id,
        month_number(time_utc) as month_no,
        min(tp_s) as tp_min_s,
        max(tp_s) as tp_max_s,
        weighted_mean(tp_s, wave_weight_s) as tp_mean_s,
        sum(case when tp_s is not null then wave_weight_s end) as tp_weight_s,
        min(tm01_s) as tm01_min_s,
        max(tm01_s) as tm01_max_s,
        weighted_mean(tm01_s, wave_weight_s) as tm01_mean_s,
        sum(case when tm01_s is not null then wave_weight_s end) as tm01_weight_s,
        min(tm02_s) as tm02_min_s,
        max(tm02_s) as tm02_max_s,
        weighted_mean(tm02_s, wave_weight_s) as tm02_mean_s,
        sum(case when tm02_s is not null then wave_weight_s end) as tm02_weight_s,
        min(te_s) as te_min_s,
        max(te_s) as te_max_s,
        weighted_mean(te_s, wave_weight_s) as te_mean_s,
        sum(case when te_s is not null then wave_weight_s end) as te_weight_s,
        weighted_mean(power(hs_m, 2) * energy_period(te_s, tp_s, tm01_s, tm02_s), wave_weight_s) as h2_te,
        sum(case when coalesce(te_s, tp_s, tm01_s, tm02_s) is not null then wave_weight_s end) as power_weight_s,
        sum(wave_weight_s * sin(radians(wave_dir_deg))) as east,
        sum(wave_weight_s * cos(radians(wave_dir_deg))) as north,
        sum(case when wave_dir_deg is not null then wave_weight_s end) as dir_s,
        sum(case when wave_dir_deg = wave_peak_dir_deg then wave_weight_s else 0 end) as peak_dir_s,
        sum(case when wave_dir_deg = wave_mean_dir_deg then wave_weight_s else 0 end) as mean_dir_s
    from samples(station, since := since, until := until, keep_flagged := keep_flagged)
    where hs_m is not null
    group by station_id, month_number(time_utc)
),

periods as (
    select
        calendar.station_id,
        calendar.period_no,
        min(tp_min_s) as tp_min_s,
        weighted_mean(tp_mean_s, tp_weight_s) as tp_mean_s,
        max(tp_max_s) as tp_max_s,
        min(tm01_min_s) as tm01_min_s,
        weighted_mean(tm01_mean_s, tm01_weight_s) as tm01_mean_s,
        max(tm01_max_s) as tm01_max_s,
        min(tm02_min_s) as tm02_min_s,
        weighted_mean(tm02_mean_s, tm02_weight_s) as tm02_mean_s,
        max(tm02_max_s) as tm02_max_s,
        min(te_min_s) as te_min_s,
        weighted_mean(te_mean_s, te_weight_s) as te_mean_s,
        max(te_max_s) as te_max_s,
        -- Deep-water power is proportional to Hs² Te.
        weighted_mean(h2_te, power_weight_s) * deep_power(1, 1) as power_mean_kw_m,
        100 - 100 * cast(coalesce(sum(te_weight_s), 0) as double) / sum(power_weight_s) as te_estimated_pct,
        vector_direction(sum(east), sum(north), sum(dir_s)) as wave_dir_deg,
        cast(sum(dir_s) as double) as dir_s,
        shared_kind(sum(dir_s), sum(peak_dir_s), sum(mean_dir_s)) as wave_dir_kind
    from months
    inner join period_months(station, grain, since := since, until := until) as calendar
        on months.station_id = calendar.station_id and months.month_no = calendar.month_no
    group by calendar.station_id, calendar.period_no
)

select
    heights.station_id,
    period,
    year,
    month,
    season,
    n,
    coverage_pct,
    observed_h,
    lowest as hs_min_m,
    mean as hs_mean_m,
    p50 as hs_median_m,
    mode as hs_mode_m,
    above_mode_pct,
    std as hs_std_m,
    p10 as hs_p10_m,
    p90 as hs_p90_m,
    p95 as hs_p95_m,
    p99 as hs_p99_m,
    highest as hs_max_m,
    highest_utc as hs_max_utc,
    tp_min_s,
    tp_mean_s,
    tp_max_s,
    tm01_min_s,
    tm01_mean_s,
    tm01_max_s,
    tm02_min_s,
    tm02_mean_s,
    tm02_max_s,
    te_min_s,
    te_mean_s,
    te_max_s,
    wave_dir_deg,
    coalesce(coverage_pct * dir_s / nullif(3600 * observed_h, 0), 0) as wave_dir_coverage_pct,
    wave_dir_kind,
    power_mean_kw_m,
    te_estimated_pct
from period_statistics(
    station, 'waves', grain, 1e-1, since := since, until := until, keep_flagged := keep_flagged
) as heights
left join periods on heights.station_id = periods.station_id and heights.period_no = periods.period_no
order by heights.station_id, heights.period_no;
