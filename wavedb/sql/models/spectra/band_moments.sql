-- One row per station, time and band that has a direction. Of two files' values, the archive's or else
-- the later load's. The mean of exp(i n theta) over the band's energy is r exp(i n alpha).
-- @alpha1_deg Mean direction that the band's waves come from, degrees from true north.
-- @r1 Length of the first directional moment: 1 where all come from one direction.
-- @alpha2_deg Principal direction of the band, degrees; the same turned by 180.
-- @r2 Length of the second directional moment.
create or replace macro band_moments(station, earliest_utc, latest_utc) as table
with ranked as (
    select stored.*, files.standing * 1e9 + stored.source_id as place
    from wavedb_internal.moments as stored
    inner join chosen_stations(station) as chosen on stored.station_key = chosen.station_key
    inner join wavedb_internal.sources as files on stored.source_id = files.source_id
    where (earliest_utc is null or stored.time_utc >= cast(earliest_utc as timestamp))
        and (latest_utc is null or stored.time_utc <= cast(latest_utc as timestamp))
)

select
    station_key,
    time_utc,
    frequency_hz,
    max_by(alpha1, place) / 1e2 as alpha1_deg,
    max_by(r1, place) / 1e4 as r1,
    max_by(alpha2, place) / 1e2 as alpha2_deg,
    max_by(r2, place) / 1e4 as r2
from ranked
group by station_key, time_utc, frequency_hz;
