-- One row per station, file and time: the directions of a spectrum, and its wind sea and swell, whose
-- squared heights add up to the total's. parts_by says how they were told apart. By wave age, where the
-- station has a wind within 90 minutes: the sea is slower than 1.7 times the wind's component along it,
-- or than 1.7 times its speed where either has no direction. Otherwise, or if split_hz is given, by
-- frequency: the sea is from split_hz up, or 0.105 Hz. A mean needs directions for nine tenths of its energy.
create or replace macro directional_parameters(
    station, min_frequency_hz := null, max_frequency_hz := null, earliest_utc := null, latest_utc := null, split_hz := null
) as table
with bands as materialized (
    select * from entropy_bands(station, min_frequency_hz, max_frequency_hz, earliest_utc, latest_utc)
),

speeds as (
    select
        station_key, frequency_hz,
        frequency_hz * coalesce(wavelength(1 / frequency_hz, depth_m), deep_wavelength(1 / frequency_hz)) as phase_ms
    from (select distinct station_key, frequency_hz from bands)
    inner join wavedb_internal.stations using (station_key)
),

winds as (
    select station_id, time_utc as wind_utc, 1.7 * coalesce(u10_ms, wind_speed_ms) as drive_ms, wind_dir_deg
    from samples(
        station,
        since := cast(earliest_utc as timestamp) - interval 3 hour, until := cast(latest_utc as timestamp) + interval 3 hour
    )
    where wind_speed_ms is not null and split_hz is null
),

timed as (
    select distinct station_id, time_utc from bands
),

beside as (
    select timed.*, wind_utc, drive_ms, wind_dir_deg
    from timed asof inner join winds on timed.station_id = winds.station_id and time_utc >= wind_utc
    union all
    select timed.*, wind_utc, drive_ms, wind_dir_deg
    from timed asof inner join winds on timed.station_id = winds.station_id and time_utc < wind_utc
),

nearest as (
    select station_id, time_utc, drive_ms, cos(radians(wind_dir_deg)) as wind_x, sin(radians(wind_dir_deg)) as wind_y
    from beside
    where abs(epoch(wind_utc) - epoch(time_utc)) <= 5400
    qualify row_number() over (partition by station_id, time_utc order by abs(epoch(wind_utc) - epoch(time_utc)), wind_utc) = 1
),

driven as materialized (
    select
        *,
        coalesce(phase_ms < drive_ms, frequency_hz >= coalesce(split_hz, 0.105)) as may_be_sea
    from bands
    inner join speeds using (station_key, frequency_hz)
    left join nearest using (station_id, time_utc)
),

arcs as (
    select
        station_key, source_id, time_utc, frequency_hz,
        sum(sea) / sum(shape) as share, sum(sea * x) / sum(shape) as share_x, sum(sea * y) / sum(shape) as share_y
    from (
        select
            station_key, source_id, time_utc, frequency_hz, x, y,
            entropy_shape(phi1x, phi1y, phi2x, phi2y, x, y) as shape,
            case when drive_ms * (x * wind_x + y * wind_y) > phase_ms then shape else 0 end as sea
        from driven
        cross join (select cos(radians(range)) as x, sin(radians(range)) as y from range(0, 360, 10))
        where may_be_sea and energy_m2 > 0 and c1x + wind_x is not null
    )
    group by all
),

shared as (
    select
        driven.*,
        coalesce(share, cast(may_be_sea as integer)) as of_sea,
        energy_m2 * coalesce(share_x, c1x * cast(may_be_sea as integer)) as sea_x,
        energy_m2 * coalesce(share_y, c1y * cast(may_be_sea as integer)) as sea_y
    from driven
    left join arcs using (station_key, source_id, time_utc, frequency_hz)
),

sums as (
    select
        station_id, source_id, time_utc,
        sum(energy_m2) as m0,
        sum(energy_m2 * of_sea) as sea_m0,
        sum(energy_m2 * (1 - of_sea)) as swell_m0,
        sum(case when c1x is not null then energy_m2 end) as directed_m0,
        sum(case when c1x is not null then energy_m2 * of_sea end) as directed_sea_m0,
        sum(energy_m2 * c1x) as x,
        sum(energy_m2 * c1y) as y,
        sum(sea_x) as sea_x,
        sum(sea_y) as sea_y,
        -- A tie goes to the lowest frequency, as it does for Tp.
        max_by(case when c1x * c1x + c1y * c1y < 1e-4 then -1 else coalesce(alpha1_deg, -1) end, density_m2_hz * (1 - 1e-10 * frequency_hz)) as peak_deg,
        1 / max_by(frequency_hz, density_m2_hz * of_sea * (1 - 1e-10 * frequency_hz)) as sea_tp_s,
        1 / max_by(frequency_hz, density_m2_hz * (1 - of_sea) * (1 - 1e-10 * frequency_hz)) as swell_tp_s,
        count(drive_ms) > 0 as has_wind
    from shared
    group by station_id, source_id, time_utc
)

select
    station_id,
    source_id,
    time_utc,
    case when m0 > 0 then nullif(peak_deg, -1) end as wave_peak_dir_deg,
    case when directed_m0 >= 0.9 * m0 then vector_direction(y, x, m0) end as wave_mean_dir_deg,
    case when directed_m0 >= 0.9 * m0 and m0 > 0 then degrees(sqrt(2 * (1 - sqrt(x * x + y * y) / directed_m0))) end as spread_deg,
    4 * sqrt(sea_m0) as sea_hs_m,
    case when sea_m0 > 0 then sea_tp_s end as sea_tp_s,
    case when directed_sea_m0 >= 0.9 * sea_m0 then vector_direction(sea_y, sea_x, m0) end as sea_dir_deg,
    4 * sqrt(greatest(swell_m0, 0)) as swell_hs_m,
    case when swell_m0 > 0 then swell_tp_s end as swell_tp_s,
    case
        when directed_m0 - directed_sea_m0 >= 0.9 * swell_m0 and swell_m0 > 0.01 * m0
            then vector_direction(y - sea_y, x - sea_x, m0)
    end as swell_dir_deg,
    case when has_wind then 'wave age' else 'frequency' end as parts_by
from sums;
