-- One row per station, part of the year, sector and class of wave height or wind speed, then one for
-- the calms (values below calm, or zero), which has no direction. The last class has no upper edge.
-- Percentages are of the observed time that has a direction or is calm. A month without any direction
-- is left out whole, as its calms alone would swell their share. sector_values explains dir_step.
create or replace macro rose_table(
    station, variable, bin_width, classes := 5, sectors := 16, calm := 0, grain := 'all',
    since := null, until := null, keep_flagged := false, dir_step := null
) as table
with marked as (
    select *, value <= 0 or value + 1e-6 < calm as is_calm
    from sector_values(
        station, variable, sectors, dir_step := dir_step, grain := grain,
        since := since, until := until, keep_flagged := keep_flagged
    )
),

-- Counted first, so that the window below runs over cells and not over records.
by_month as (
    select
        station_id, period_no, period, period_h, month_no,
        case when is_calm then sectors else marked.sector_no end as sector_no,
        case when is_calm then 0 else least(bin_number(value, bin_width), classes - 1) end as class_no,
        sum(n) as n,
        count(dir_deg) as directions,
        sum(weight_s) as weight_s
    from marked
    where is_calm or dir_deg is not null
    group by 1, 2, 3, 4, 5, 6, 7
),

directed as (
    select *
    from by_month
    qualify sum(directions) over (partition by station_id, month_no) > 0
),

occupied as (
    select
        station_id, period_no, period, period_h, sector_no, class_no,
        cast(sum(n) as bigint) as n,
        sum(weight_s) as weight_s
    from directed
    group by all
),

totals as (
    select
        station_id, period_no, period, period_h, sum(weight_s) as total_s,
        unnest(generate_series(0, cast(sectors * classes as integer))) as place
    from occupied
    group by station_id, period_no, period, period_h
),

cells as (
    select *, place // classes as sector_no, place % classes as class_no, place = sectors * classes as is_calm
    from totals
)

select
    cells.station_id,
    cells.period,
    is_calm,
    case when not is_calm then 360e0 * cells.sector_no / sectors end as dir_deg,
    round(case when is_calm then 0 else greatest(1e0 * cells.class_no * bin_width, calm) end, 9) as class_from,
    round(case when is_calm then calm when cells.class_no < classes - 1 then (cells.class_no + 1e0) * bin_width end, 9) as class_to,
    coalesce(n, 0) as n,
    coalesce(weight_s, 0) / 3600 as observed_h,
    100 * coalesce(weight_s, 0) / total_s as time_pct,
    cells.period_h * coalesce(weight_s, 0) / total_s as per_year_h
from cells
left join occupied
    on cells.station_id = occupied.station_id
    and cells.period_no = occupied.period_no
    and cells.sector_no = occupied.sector_no
    and cells.class_no = occupied.class_no
order by cells.station_id, cells.period_no, place;
