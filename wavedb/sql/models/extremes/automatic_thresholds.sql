-- One row per station: the threshold that about four storms a year reach, fewer for part of the
-- year or of the compass, but 30 in all if that takes at most twelve a year. Weekly maxima stand
-- in for storm peaks. It lies halfway between two round values, since ties distort a fit.
-- With by_peak, a week counts for a sector only if its highest value is in it.
create or replace macro automatic_thresholds(
    station, variable := 'waves', months := null, from_deg := null, to_deg := null, by_peak := true,
    since := null, until := null, keep_flagged := false, sea_state_h := null
) as table
with weeks as (
    select
        station_id,
        case
            when not by_peak or max(case when is_inside then value end) = max(value)
                then max(case when is_inside then value end)
        end as peak,
        sum(weight_s) / (365.25 * 86400) as years
    from series_of(
        station, variable, from_deg := from_deg, to_deg := to_deg,
        since := since, until := until, keep_flagged := keep_flagged, sea_state_h := sea_state_h
    )
    where in_months(month(time_utc), months)
    group by station_id, floor(seconds_between(timestamp '1800-01-06', time_utc) / 604800)
),

ranked as (
    select
        station_id,
        peak,
        row_number() over (partition by station_id order by peak desc nulls last) as place,
        round(sum(years) over (partition by station_id), 6) as years
    from weeks
),

reached as (
    select station_id, min(peak) as peak, max(peak) - min(peak) as reach
    from ranked
    where (peak > 0 or variable not in ('waves', 'wind')) and place <= greatest(
        case when from_deg is null then 4 else 2 end * years, least(30, 12 * years), 5
    )
    group by station_id
),

scaled as (
    -- The others may be measured from any datum, so their digits go by their range.
    select
        station_id,
        peak,
        power(10, floor(log10(case when variable in ('waves', 'wind') then peak else greatest(reach, 0.01) end)) - 1) as digit
    from reached
)

select station_id, round((floor(peak / digit + 0.5 + 1e-9) - 0.5) * digit, 9) as level
from scaled;
