-- The rows of spectral_bands with their moments, and the coefficients of the maximum-entropy spreading
-- (Lygre and Krogstad 1986): phi1 = (c1 - c2 c1*) / (1 - |c1|^2) and phi2 = c2 - c1 phi1, as x + i y.
-- Where there is no second moment, it is that of a cos-2s law.
create or replace macro entropy_bands(station, lowest_hz, highest_hz, earliest_utc, latest_utc) as table
with given as (
    select *, case when r1 > 0.999 then 0.999 else r1 end as length, alpha2_deg + r2 is not null as has_second
    from spectral_bands(station, lowest_hz, highest_hz, earliest_utc, latest_utc)
    left join band_moments(station, earliest_utc, latest_utc) using (station_key, time_utc, frequency_hz)
),

seconds as (
    select
        *,
        length * cos(radians(alpha1_deg)) as c1x,
        length * sin(radians(alpha1_deg)) as c1y,
        case when has_second then r2 else length * (2 * length - 1) / (2 - length) end as length2,
        2 * radians(case when has_second then alpha2_deg else alpha1_deg end) as angle2
    from given
),

firsts as (
    select
        *,
        (c1x - length2 * (cos(angle2) * c1x + sin(angle2) * c1y)) / (1 - length * length) as phi1x,
        (c1y - length2 * (sin(angle2) * c1x - cos(angle2) * c1y)) / (1 - length * length) as phi1y
    from seconds
)

select
    station_id, station_key, source_id, time_utc, frequency_hz, density_m2_hz, energy_m2,
    alpha1_deg, c1x, c1y, phi1x, phi1y,
    length2 * cos(angle2) - (c1x * phi1x - c1y * phi1y) as phi2x,
    length2 * sin(angle2) - (c1x * phi1y + c1y * phi1x) as phi2y
from firsts;
