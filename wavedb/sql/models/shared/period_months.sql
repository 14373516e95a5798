-- One row per station, period and month in it, with that month's calendar time in seconds.
-- grain is month, season, year or climate. A climate month is in three periods: Jan, DJF and all.
-- Calendar time ends at since and until and, for the climate, at the ends of the record.
create or replace macro period_months(station, grain, since := null, until := null) as table
with spans as (
    select
        station_id,
        greatest(first_utc, cast(since as timestamp)) as from_utc,
        least(last_utc, cast(until as timestamp) - interval 1 second) as to_utc,
        greatest(case when grain = 'climate' then first_utc end, cast(since as timestamp)) as floor_utc,
        least(case when grain = 'climate' then until_utc end, cast(until as timestamp)) as ceiling_utc,
        case
            when grain = 'month' then 1
            when grain = 'season' then 3
            when grain in ('year', 'climate') then 12
            else error('grain must be month, season, year or climate')
        end as width,
        -- December counts with the next year's winter.
        case when grain = 'season' then 1 else 0 end as shift
    from chosen_stations(station)
    where until_utc is not null
),

months as (
    select
        station_id,
        floor_utc,
        ceiling_utc,
        unnest(generate_series(
            (month_number(from_utc) + shift) // width * width - shift,
            (month_number(to_utc) + shift) // width * width - shift + width - 1
        )) as month_no
    from spans
    where from_utc <= to_utc
),

named as (
    select
        station_id,
        cast(month_no as integer) as month_no,
        cast(month_no // 12 as integer) as year_no,
        cast((month_no + 1) // 12 as integer) as season_year,
        cast(month_no % 12 + 1 as integer) as month_of_year,
        cast((month_no + 1) % 12 // 3 as integer) as season_no,
        greatest(0, seconds_between(
            greatest(month_start(month_no), floor_utc), least(month_start(month_no + 1), ceiling_utc)
        )) as calendar_s
    from months
),

kinds as (
    select kind
    from (values ('month'), ('season'), ('year'), ('climate month'), ('climate season'), ('climate')) as listed (kind)
    where split_part(kind, ' ', 1) = grain
)

select
    station_id,
    month_no,
    calendar_s,
    case kind
        when 'month' then month_no
        when 'season' then season_year * 4 + season_no
        when 'year' then year_no
        when 'climate month' then month_of_year
        when 'climate season' then 13 + season_no
        else 17
    end as period_no,
    case kind
        when 'month' then concat(year_no, '-', lpad(cast(month_of_year as varchar), 2, '0'))
        when 'season' then concat(season_year, '-', season_name(season_no))
        when 'year' then cast(year_no as varchar)
        when 'climate month' then month_name(month_of_year)
        when 'climate season' then season_name(season_no)
        else 'all'
    end as period,
    case when kind in ('month', 'year') then year_no when kind = 'season' then season_year end as year,
    case when kind in ('month', 'climate month') then month_of_year end as month,
    case when kind in ('season', 'climate season') then season_name(season_no) end as season
from named
cross join kinds;
