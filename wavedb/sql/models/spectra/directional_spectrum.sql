-- One row per band and direction of the spectrum in use at a time: its spreading per radian, by maximum
-- entropy (Lygre and Krogstad 1986), and its density per degree. Bands without a direction are left out.
create or replace macro directional_spectrum(station, at_utc, directions := 72) as table
with shaped as (
    select
        station_id, time_utc, frequency_hz, density_m2_hz, dir_deg,
        entropy_shape(phi1x, phi1y, phi2x, phi2y, cos(radians(dir_deg)), sin(radians(dir_deg))) as shape
    from entropy_bands(station, null, null, at_utc, at_utc)
    inner join wavedb_internal.sources as files using (source_id)
    cross join (select 360e0 * unnest(range(directions)) / directions as dir_deg)
    where c1x is not null
    qualify dense_rank() over (partition by station_id order by files.standing desc, source_id desc) = 1
),

spread as (
    select *, shape / avg(shape) over (partition by station_id, frequency_hz) / (2 * pi()) as spreading_per_rad
    from shaped
)

select
    station_id, time_utc, frequency_hz, dir_deg, spreading_per_rad,
    density_m2_hz * radians(spreading_per_rad) as density_m2_hz_deg
from spread
order by station_id, frequency_hz, dir_deg;
