-- One row per wind speed, adjusted in this order: calibration, terrain, level, averaging time, land to
-- water, stability. terrain is a list of [from_deg, to_deg, factor], of which the first that holds the
-- direction counts. factor is a given R_L times R_T. by_temperature takes R_T from the record, with the
-- difference held within 20 degrees, and 1.1 where a temperature is missing.
create or replace macro adjusted_winds(
    station, calibration := 1, terrain := null, level_law := 'drag', sample_s := 3600, from_land := false,
    factor := 1, by_temperature := false, since := null, until := null, keep_flagged := false
) as table
with winds as (
    select
        station_id, time_utc, wind_speed_ms, anemometer_height_m, wind_step_s, wind_weight_s,
        case when wind_speed_ms > 0 then wind_dir_deg end as dir_deg,
        air_temp_c - water_temp_c as air_minus_sea_c
    from samples(station, since := since, until := until, keep_flagged := keep_flagged)
    where wind_speed_ms is not null
),

sectors as (
    select
        unnest(cast(terrain as double[][])) as sector,
        unnest(generate_series(1, len(cast(terrain as double[][])))) as place
),

directions as (
    select dir_deg, min_by(sector[3], place) as terrain_factor
    from (select distinct dir_deg from winds where terrain is not null) as seen
    inner join sectors on in_sector(dir_deg, sector[1], sector[2])
    group by dir_deg
),

levelled as (
    select
        winds.*,
        wind_at_10m(
            wind_speed_ms * calibration * coalesce(terrain_factor, 1), anemometer_height_m, level_law
        ) as level_ms,
        case
            when not by_temperature then 1e0
            when air_minus_sea_c is null then 1.1e0
            else stability_ratio(greatest(-20, least(20, air_minus_sea_c)))
        end as stability
    from winds
    left join directions on winds.dir_deg = directions.dir_deg
)

select
    station_id,
    time_utc,
    hourly_wind_over_water(level_ms, sample_s, from_land) * factor * stability as speed_ms,
    dir_deg,
    anemometer_height_m,
    air_minus_sea_c,
    wind_step_s as step_s,
    wind_weight_s as weight_s
from levelled;
