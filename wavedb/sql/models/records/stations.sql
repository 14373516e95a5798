-- One row per station. Change its facts with `wavedb stations set`.
-- @station_id Station identifier; compares in any letter case.
-- @name Name of the station.
-- @latitude Latitude, degrees north.
-- @longitude Longitude, degrees east.
-- @depth_m Water depth, m.
-- @anemometer_height_m Latest known height of the anemometer, m; see anemometer_heights.
-- @first_utc Time of the first record, UTC.
-- @last_utc Time of the last record, UTC.
-- @n_records Number of records, or of listed peaks.
-- @n_waves Number of wave heights that passed quality control.
-- @n_wind Number of wind speeds that passed quality control.
-- @min_frequency_hz Lowest band that counts in values derived from spectra, Hz; null for no limit.
-- @max_frequency_hz Highest such band, Hz.
-- @list_years Years of record, for a station that is a list of storm peaks; see storm_lists.
-- @origin For a calibrated station, its hindcast and buoy; see calibrations.
-- @is_stale For a calibrated station, whether their records have changed since.
create or replace view stations as
select
    station_id collate nocase as station_id,
    name,
    latitude,
    longitude,
    depth_m,
    anemometer_height_m,
    first_utc,
    last_utc,
    n_records,
    n_waves,
    n_wind,
    min_frequency_hz,
    max_frequency_hz,
    list_years,
    origin,
    is_stale
from wavedb_internal.stations
left join (
    select lower(station_id) as own_id, max(hindcast_id || ' calibrated to ' || buoy_id) as origin, bool_or(is_stale) as is_stale
    from calibrations
    group by all
) on own_id = lower(station_id);
