-- One row per station and month of the year, and one for all: how often a job of duration_h fits at
-- or below the limits, and the wait for it. Waits and spell lengths are Kaplan and Meier's (1958)
-- estimates. Whether a start counts, and when it is censored, depends on the outages alone and never
-- on the weather: rough weather shows sooner than a whole window does, and would be overcounted.
-- @n Number of start times: records of the waves, or else of the wind or the first limit, with every limited variable.
-- @below_limits_pct Observed time at or below every limit, percent.
-- @workability_pct Starts at which the job fits, percent of those with no outage during the job.
-- @unknown_starts_pct Starts with an outage during the job, percent.
-- @windows_per_year Calm spells long enough for the job that begin in this period of a year.
-- @spells_per_year Calm spells of any length that begin in this period of a year.
-- @n_spells Number of calm spells in the record.
-- @n_spells_cut Number of them that an outage or an end of the record cuts.
-- @spell_mean_h Mean length of a calm spell, h.
-- @spell_mean_is_lower_bound Whether the longest spell in that estimate was cut.
-- @spell_median_h Median length of a calm spell, h.
-- @spell_max_h Longest calm spell seen, h.
-- @wait_mean_h Mean wait until the job can start, h; no wait counts as 0.
-- @wait_mean_is_lower_bound Whether the longest wait was censored.
-- @wait_p10_h Wait that suffices for 10 percent of starts, h; null where the record cannot tell.
-- @wait_p50_h The same for 50 percent, h.
-- @wait_p90_h The same for 90 percent, h.
-- @censored_pct Waits that ran into an outage or the end of the record, percent.
create or replace macro weather_windows(
    station, max_hs_m := null, max_wind_ms := null, max_tp_s := null, duration_h := 12, max_gap_h := 0,
    since := null, until := null, keep_flagged := false, hs_by_tp := null, limits := null
) as table
with job as (
    select
        case
            when duration_h > 0 then greatest(1, cast(cast(duration_h as double) * 3600 as bigint))
            else error('duration_h must be above 0')
        end as job_s
),

runs as materialized (
    select
        *,
        min(case when not is_observed then from_utc end) over ahead as gap_utc,
        min(case when state = 'calm' and length_s >= job_s then from_utc end) over ahead as window_utc
    from weather_runs(
        station, max_hs_m := max_hs_m, max_wind_ms := max_wind_ms, max_tp_s := max_tp_s, hs_by_tp := hs_by_tp, limits := limits,
        max_gap_h := max_gap_h, since := since, until := until, keep_flagged := keep_flagged
    )
    cross join job
    window ahead as (partition by station_id order by from_utc desc rows between unbounded preceding and 1 preceding)
),

starts as (
    select
        runs.station_id,
        month(time_utc) as month_of_year,
        weight_s,
        state = 'calm' as is_calm,
        -- No spell can be seen to begin at the first moment after an outage.
        time_utc > from_utc or state_before in ('calm', 'rough') as can_show_onset,
        case
            when state = 'calm' and seconds_between(time_utc, until_utc) >= job_s then 0
            else seconds_between(time_utc, window_utc)
        end as wait_s,
        -- The longest wait whose window would be seen whole before the next outage.
        seconds_between(time_utc, gap_utc) - job_s as horizon_s
    from series_of(
        station,
        case
            when max_hs_m is not null or max_tp_s is not null or hs_by_tp is not null then 'waves'
            when max_wind_ms is not null or limits is null then 'wind'
            else split_part(cast(limits as varchar[])[1], ' ', 1)
        end,
        since := since, until := until, keep_flagged := keep_flagged
    ) as records
    asof inner join runs on records.station_id = runs.station_id and records.time_utc >= runs.from_utc
    where is_observed
),

monthly_starts as (
    select
        station_id,
        month_of_year,
        is_calm,
        can_show_onset,
        case when horizon_s >= 0 then least(wait_s, horizon_s) end as lasted_s,
        coalesce(wait_s <= horizon_s, false) as has_ended,
        count(*) as n,
        cast(sum(weight_s) as double) as weight_s
    from starts
    group by all
),

waits as materialized (
    select *, unnest([month_of_year, 17]) as period_no
    from monthly_starts
),

spells as materialized (
    select *, unnest([month(from_utc), 17]) as period_no
    from runs
    where state = 'calm'
),

lifetimes as (
    select station_id, period_no, 'wait' as kind, lasted_s, has_ended, weight_s as weight
    from waits
    where lasted_s is not null

    union all

    -- A cut spell may have ended just as the outage began, so it is known to outlast only the second before.
    select
        station_id,
        period_no,
        'spell' as kind,
        case when state_after = 'rough' then length_s else length_s - 1 end as lasted_s,
        state_after = 'rough' as has_ended,
        1 as weight
    from spells
    where state_before = 'rough'
),

hazards as (
    select
        station_id,
        period_no,
        kind,
        cast(lasted_s as double) / 3600 as hours,
        sum(case when has_ended then weight else 0 end) / sum(sum(weight)) over (
            partition by station_id, period_no, kind
            order by lasted_s desc rows between unbounded preceding and current row
        ) as hazard
    from lifetimes
    group by station_id, period_no, kind, lasted_s
),

curves as (
    select
        *,
        product(1 - hazard) over so_far as surviving,
        lead(hours) over in_order - hours as width_h
    from hazards
    window
        in_order as (partition by station_id, period_no, kind order by hours),
        so_far as (partition by station_id, period_no, kind order by hours rows between unbounded preceding and current row)
),

estimates as (
    select
        station_id,
        period_no,
        kind,
        min(hours) + coalesce(sum(surviving * width_h), 0) as mean_h,
        min(surviving) > 0 as is_lower_bound,
        survival_percentile(hours, surviving, 10) as p10_h,
        survival_percentile(hours, surviving, 50) as p50_h,
        survival_percentile(hours, surviving, 90) as p90_h
    from curves
    group by station_id, period_no, kind
),

-- DuckDB 1.1 works out a macro's CTE again at each mention, so the two kinds are not joined separately.
side_by_side as (
    select
        station_id,
        period_no,
        max(case when kind = 'spell' then mean_h end) as spell_mean_h,
        bool_or(case when kind = 'spell' then is_lower_bound end) as spell_mean_is_lower_bound,
        max(case when kind = 'spell' then p50_h end) as spell_median_h,
        max(case when kind = 'wait' then mean_h end) as wait_mean_h,
        bool_or(case when kind = 'wait' then is_lower_bound end) as wait_mean_is_lower_bound,
        max(case when kind = 'wait' then p10_h end) as wait_p10_h,
        max(case when kind = 'wait' then p50_h end) as wait_p50_h,
        max(case when kind = 'wait' then p90_h end) as wait_p90_h
    from estimates
    group by station_id, period_no
),

shares as (
    select
        station_id,
        period_no,
        sum(n) as n,
        sum(weight_s) as observed_s,
        100 * weighted_mean(cast(is_calm as integer), weight_s) as below_limits_pct,
        100 * weighted_mean(cast(lasted_s is null as integer), weight_s) as unknown_starts_pct,
        100 * weighted_mean(case when lasted_s is not null then cast(has_ended and lasted_s = 0 as integer) end, weight_s)
            as workability_pct,
        100 * weighted_mean(case when lasted_s is not null then cast(not has_ended as integer) end, weight_s)
            as censored_pct,
        sum(case when can_show_onset then weight_s end) as spell_watch_s,
        sum(case when can_show_onset and lasted_s is not null then weight_s end) as window_watch_s
    from waits
    group by station_id, period_no
),

spell_counts as (
    select
        station_id,
        period_no,
        count(*) as n_spells,
        count(case when touches_gap then 1 end) as n_spells_cut,
        count(case when state_before = 'rough' then 1 end) as n_onsets,
        count(case when state_before = 'rough' and length_s >= job_s then 1 end) as n_windows,
        cast(max(length_s) as double) / 3600 as spell_max_h
    from spells
    group by station_id, period_no
),

periods as (
    select
        station_id,
        period_no,
        period,
        month,
        sum(calendar_s) as calendar_s,
        86400e0 * case
            when month is null then 365.25 when month = 2 then 28.25 when month in (4, 6, 9, 11) then 30 else 31
        end as yearly_s
    from period_months(station, 'climate', since := since, until := until)
    where season is null
    group by station_id, period_no, period, month
)

select
    station_id,
    period,
    month,
    cast(coalesce(n, 0) as bigint) as n,
    coverage_percent(observed_s, calendar_s) as coverage_pct,
    below_limits_pct,
    workability_pct,
    unknown_starts_pct,
    coalesce(n_windows, 0) * yearly_s / window_watch_s as windows_per_year,
    coalesce(n_onsets, 0) * yearly_s / spell_watch_s as spells_per_year,
    coalesce(n_spells, 0) as n_spells,
    coalesce(n_spells_cut, 0) as n_spells_cut,
    spell_mean_h,
    spell_mean_is_lower_bound,
    spell_median_h,
    spell_max_h,
    wait_mean_h,
    wait_mean_is_lower_bound,
    wait_p10_h,
    wait_p50_h,
    wait_p90_h,
    censored_pct
from periods
left join shares using (station_id, period_no)
left join spell_counts using (station_id, period_no)
left join side_by_side using (station_id, period_no)
order by station_id, period_no;
