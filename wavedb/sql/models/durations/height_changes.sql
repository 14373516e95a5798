-- One row per station: how fast the height changes from one record to the next, outages aside.
-- @rate_std_m_per_h Standard deviation of dHs/dt about zero (Houmb and Vik 1977), m/h.
create or replace macro height_changes(station, since := null, until := null, keep_flagged := false) as table
with changes as (
    select
        station_id,
        step_s,
        lead(value) over in_order - value as change_m,
        seconds_between(time_utc, lead(time_utc) over in_order) as spacing_s
    from series_of(station, 'waves', since := since, until := until, keep_flagged := keep_flagged)
    window in_order as (partition by station_id order by time_utc)
)

select
    station_id,
    sqrt(sum(power(3600 * change_m / spacing_s, 2) * spacing_s) / sum(spacing_s)) as rate_std_m_per_h
from changes
where not is_outage(spacing_s, step_s)
group by station_id;
