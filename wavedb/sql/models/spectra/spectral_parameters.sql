-- One row per station, file and time: height and periods from the moments m_n = sum of f^n S df
-- (Sharpe and Graber 1990), over the bands whose centres are within the limits. Tp is at the
-- largest density, the lowest frequency on a tie. A spectrum with no energy has no periods.
create or replace macro spectral_parameters(
    station, min_frequency_hz := null, max_frequency_hz := null, of_source := null, earliest_utc := null, latest_utc := null
) as table
with moments as (
    select
        station_id,
        source_id,
        time_utc,
        sum(energy_m2) as m0,
        nullif(sum(energy_m2 * frequency_hz), 0) as m1,
        nullif(sum(energy_m2 * frequency_hz * frequency_hz), 0) as m2,
        sum(energy_m2 / frequency_hz) as m_minus_1,
        (max({'density': density_m2_hz, 'period': 1 / frequency_hz})).period as peak_period_s
    from spectral_bands(station, min_frequency_hz, max_frequency_hz, earliest_utc, latest_utc)
    where of_source is null or source_id = of_source
    group by station_id, source_id, time_utc
)

select
    station_id,
    source_id,
    time_utc,
    4 * sqrt(m0) as hs_m,
    case when m0 > 0 then peak_period_s end as tp_s,
    m0 / m1 as tm01_s,
    sqrt(m0 / m2) as tm02_s,
    m_minus_1 / nullif(m0, 0) as te_s
from moments;
