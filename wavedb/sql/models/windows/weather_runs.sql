-- One row per run of time in one state, from from_utc until just before until_utc. With every limited
-- variable observed the state is calm or rough; with one missing it is unknown, or partly rough where
-- another is over its limit. The last run, after the record, is unknown and has no end.
create or replace macro weather_runs(
    station, max_hs_m := null, max_wind_ms := null, max_tp_s := null, max_gap_h := 0,
    since := null, until := null, keep_flagged := false, hs_by_tp := null, limits := null
) as table
with turning as (
    select *
    from limit_checks(
        station, max_hs_m := max_hs_m, max_wind_ms := max_wind_ms, max_tp_s := max_tp_s, hs_by_tp := hs_by_tp, limits := limits,
        max_gap_h := max_gap_h, since := since, until := until, keep_flagged := keep_flagged
    )
    where is_first or outage_after or is_broken != is_next_broken
),

-- Each is a change in the number of variables that are observed, and that are over their limit.
changes as (
    select
        station_id,
        time_utc + to_seconds(
            case when edge = 'first' then 0 when edge = 'end' and outage_after then step_s else spacing_s end
        ) as from_utc,
        case when edge = 'end' then -1 else 1 end as seen,
        case when edge = 'next' then is_next_broken else is_broken end as is_over
    from turning
    cross join (values ('first'), ('end'), ('next')) as edges (edge)
    where case edge when 'first' then is_first when 'next' then spacing_s is not null else true end
),

counted as (
    select
        station_id,
        from_utc,
        sum(sum(seen)) over so_far = cast(max_hs_m is not null as integer)
            + cast(max_wind_ms is not null as integer) + cast(max_tp_s is not null as integer)
            + cast(hs_by_tp is not null as integer) + coalesce(len(cast(limits as varchar[])), 0) as is_observed,
        sum(sum(case when is_over then seen else 0 end)) over so_far > 0 as is_rough
    from changes
    group by station_id, from_utc
    window so_far as (partition by station_id order by from_utc rows between unbounded preceding and current row)
),

named as (
    select
        station_id,
        from_utc,
        is_observed,
        case
            when is_observed and is_rough then 'rough'
            when is_observed then 'calm'
            when is_rough then 'partly rough'
            else 'unknown'
        end as state
    from counted
),

compared as (
    select *, lag(state, 1, 'unknown') over (partition by station_id order by from_utc) as state_before
    from named
),

runs as (
    select
        *,
        lead(from_utc) over in_order as ends_utc,
        lead(state) over in_order as state_after
    from compared
    where state != state_before
    window in_order as (partition by station_id order by from_utc)
)

select
    station_id,
    from_utc,
    ends_utc as until_utc,
    seconds_between(from_utc, ends_utc) as length_s,
    state,
    state_before,
    state_after,
    is_observed,
    'unknown' in (state_before, state_after) as touches_gap
from runs;
