-- The directional moments of each band: angles in hundredths of a degree, coming from, and lengths in
-- ten-thousandths. NDBC gives each of the four in a file of its own.
create table wavedb_internal.moments (
    station_key integer not null,
    source_id integer not null,
    time_utc timestamp not null,
    frequency_hz double not null,
    alpha1 usmallint,
    r1 usmallint,
    alpha2 usmallint,
    r2 usmallint
);
