-- One row per station, time and frequency band. Of two files' spectra for one time, the archive's
-- or else the later load's.
-- @@samples
-- @@sources
-- @@band_moments
-- @frequency_hz Centre of the band, Hz.
-- @band_width_hz Width of the band, Hz.
-- @density_m2_hz Variance density, m²/Hz.
create or replace view spectra as
with ranked as (
    select
        known.station_id,
        bands.*,
        dense_rank() over (
            partition by known.station_id, bands.time_utc
            order by files.standing desc, bands.source_id desc
        ) as place
    from wavedb_internal.spectra as bands
    inner join wavedb_internal.stations as known on bands.station_key = known.station_key
    inner join wavedb_internal.sources as files on bands.source_id = files.source_id
)

select
    station_id collate nocase as station_id, time_utc, frequency_hz, band_width_hz, density_m2_hz, source_id,
    alpha1_deg, r1, alpha2_deg, r2
from ranked
left join band_moments(null, null, null) using (station_key, time_utc, frequency_hz)
where place = 1;
