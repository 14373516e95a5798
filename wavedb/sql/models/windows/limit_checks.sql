-- One row per valid value of each variable that has a limit. A value equal to its limit is workable.
-- It holds until the next one, or for one step where an outage follows. Values at most max_gap_h
-- apart have no outage between them. hs_by_tp has [Tp, highest Hs] pairs, joined by lines and level beyond
-- their ends. limits has texts such as 'gust_ms <= 15' and 'air_temp_c >= -5', with those spaces.
create or replace macro limit_checks(
    station, max_hs_m := null, max_wind_ms := null, max_tp_s := null, max_gap_h := 0,
    since := null, until := null, keep_flagged := false, hs_by_tp := null, limits := null
) as table
with stretches as (
    select
        pair[1] as from_s, pair[2] as from_m, lead(pair[1]) over rising as to_s, lead(pair[2]) over rising as to_m,
        row_number() over rising = 1 as is_lowest
    from (select unnest(cast(hs_by_tp as double[][])) as pair)
    window rising as (order by pair[1])
),

bounds as (
    select
        row_number() over (order by rule) as limit_no, split_part(rule, ' ', 1) as column_name,
        split_part(rule, ' ', 2) as sign, cast(split_part(rule, ' ', 3) as double) as bound
    from (
        select unnest(list_concat(
            cast(limits as varchar[]),
            [
                'hs_m <= ' || max_hs_m, 'wind <= ' || max_wind_ms, 'tp_s <= ' || max_tp_s,
                case when hs_by_tp is not null then 'hs_by_tp <= 1e-9' end
            ]
        )) as rule
    )
    where rule is not null
),

picked as (
    select
        station_id,
        limit_no,
        sign,
        bound,
        time_utc,
        case column_name
            when 'wind' then coalesce(u10_ms, wind_speed_ms)
            when 'hs_by_tp' then hs_m - from_m - coalesce((to_m - from_m) * (greatest(tp_s, from_s) - from_s) / (to_s - from_s), 0)
            when 'hs_m' then hs_m
            when 'tp_s' then tp_s
            -- The other columns are read only if they may be needed.
            when '{{column}}' then case when limits is not null then {{column}} end
            else error('a limit must be on wind or a column of observations')
        end as value,
        case when column_name = 'wind' then wind_step_s when column_name in ('hs_m', 'tp_s', 'hs_by_tp') then wave_step_s end
            as stored_step_s,
        column_name = 'tp_s' and hs_m is null as is_apart
    from samples(station, since := since, until := until, keep_flagged := keep_flagged)
    left join stretches on (tp_s >= from_s or is_lowest) and tp_s < coalesce(to_s, 1e9)
    cross join bounds
),

checked as (
    select *, case when sign = '>=' then value < bound else value > bound end as is_broken
    from picked
    where value is not null and not is_apart
),

spaced as (
    select
        *,
        seconds_between(time_utc, lead(time_utc) over in_order) as spacing_s,
        lead(is_broken) over in_order as is_next_broken,
        row_number() over in_order = 1 as is_first
    from checked
    window in_order as (partition by station_id, limit_no order by time_utc)
),

-- As in sea_states.
stepped as (
    select
        *,
        case
            when limits is null then stored_step_s
            else coalesce(stored_step_s, cast(least(
                quantile_disc(spacing_s, 0.5) over (partition by station_id, limit_no, month_number(time_utc)), 86400
            ) as integer))
        end as step_s
    from spaced
)

select
    station_id,
    time_utc,
    step_s,
    spacing_s,
    is_first,
    is_broken,
    is_next_broken,
    is_outage(spacing_s, step_s) and coalesce(spacing_s > cast(max_gap_h as double) * 3600, true) as outage_after
from stepped;
