-- One row per station, direction and storm, for the most highest storms of each: the peak of the
-- projection along_hs[n] x + along_other[n] y of joint_values (Mackay and de Hauteclocque 2023). x and y
-- are Hs and the other variable, or their logarithms if that is a period. A peak is the highest
-- value of its day and of the two days on either side.
create or replace macro projected_peaks(
    station, against, along_hs, along_other, most := 100,
    since := null, until := null, keep_flagged := false, sea_state_h := null
) as table
with placed as materialized (
    select
        *,
        seconds_between(timestamp '1800-01-01', time_utc) as second_no,
        case when against in ('tp', 'tm02', 'te') then ln(hs_m) else hs_m end as x,
        case when against in ('tp', 'tm02', 'te') then ln(other) else other end as y
    from joint_values(
        station, against, since := since, until := until, keep_flagged := keep_flagged, sea_state_h := sea_state_h
    )
),

directions as (
    select
        unnest(range(1, len(cast(along_hs as double[])) + 1)) as direction_no,
        unnest(cast(along_hs as double[])) as a,
        unnest(cast(along_other as double[])) as b
),

daily as (
    select
        station_id,
        direction_no,
        second_no // 86400 as day_no,
        -- Of equal values the first is the highest.
        max(a * x + b * y - second_no / 1e17) as height,
        max_by(time_utc, a * x + b * y - second_no / 1e17) as time_utc
    from placed
    cross join directions
    group by all
),

peaks as (
    select *
    from daily
    qualify height = max(height) over (
        partition by station_id, direction_no order by day_no range between 2 preceding and 2 following
    )
),

highest as (
    select *
    from peaks
    qualify row_number() over (partition by station_id, direction_no order by height desc) <= most
)

select station_id, direction_no, time_utc, round(a * x + b * y, 9) as projection, hs_m, other
from highest
inner join placed using (station_id, time_utc)
inner join directions using (direction_no)
order by station_id, direction_no, projection desc, time_utc;
