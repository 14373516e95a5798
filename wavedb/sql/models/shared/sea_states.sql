-- The rows of values_of. With sea_state_h, each value is the mean of the records that span so many
-- hours about it. A mean does not reach across a gap of over half that time.
create or replace macro sea_states(
    station, variable, sea_state_h := null, since := null, until := null, keep_flagged := false
) as table
with recorded as (
    select *, seconds_between(time_utc, lead(time_utc) over (partition by station_id order by time_utc)) as spacing_s
    from values_of(station, variable, since := since, until := until, keep_flagged := keep_flagged)
),

-- Only waves and wind are stored with their steps. Any other takes its month's median spacing.
stepped as (
    select * replace (
        case
            when variable in ('waves', 'wind') then step_s
            else cast(least(quantile_disc(spacing_s, 0.5) over (partition by station_id, month_number(time_utc)), 86400) as integer)
        end as step_s
    )
    from recorded
),

spaced as (
    select
        *,
        greatest(1, cast(round(sea_state_h * 3600 / step_s) as bigint)) as records,
        seconds_between(lag(time_utc) over (partition by station_id order by time_utc), time_utc)
            > greatest(1.5 * step_s, sea_state_h * 1800) as is_after_gap
    from stepped
),

stretches as (
    select
        *,
        sum(case when is_after_gap then 1 else 0 end) over (
            partition by station_id order by time_utc rows between unbounded preceding and current row
        ) as stretch_no
    from spaced
)

select
    station_id, time_utc, tp_s, dir_deg, step_s,
    case
        when variable in ('waves', 'wind') then weight_s
        when is_outage(spacing_s, step_s) then step_s
        else cast(spacing_s as integer)
    end as weight_s,
    is_as_measured,
    case
        when sea_state_h is null then value
        -- Rounded, so that the noise of a sum cannot decide which of two equal means is the peak.
        else round(avg(value) over (
            partition by station_id, stretch_no order by time_utc
            rows between records // 2 preceding and (records - 1) // 2 following
        ), 9)
    end as value
from stretches;
