-- One row per station, file, time and band, within limits on the centre and the time. Null is no limit.
create or replace macro spectral_bands(station, lowest_hz, highest_hz, earliest_utc, latest_utc) as table
select
    chosen.station_id,
    stored.station_key,
    stored.source_id,
    stored.time_utc,
    stored.frequency_hz,
    stored.density_m2_hz,
    stored.density_m2_hz * stored.band_width_hz as energy_m2
from wavedb_internal.spectra as stored
inner join chosen_stations(station) as chosen on stored.station_key = chosen.station_key
where (lowest_hz is null or stored.frequency_hz >= lowest_hz)
    and (highest_hz is null or stored.frequency_hz <= highest_hz)
    and (earliest_utc is null or stored.time_utc >= cast(earliest_utc as timestamp))
    and (latest_utc is null or stored.time_utc <= cast(latest_utc as timestamp));
