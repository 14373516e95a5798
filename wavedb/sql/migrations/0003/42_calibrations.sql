-- One row per calibrated station and sector: the line that maps the hindcast's heights to the station's.
-- @@fits
-- @origin The command that saved it: calibrate.
-- @hindcast_id The station that was calibrated.
-- @buoy_id The station that it was calibrated to.
-- @group_name The sector; all for the line of every other record.
-- @slope Slope of the line.
-- @intercept_m Its intercept, m.
-- @bend_m Hindcast height above which storm_slope holds, m; null for a straight line.
-- @storm_slope Slope above that height.
-- @n Number of pairs fitted.
-- @lowest_m Lowest hindcast height fitted, m.
-- @highest_m Highest hindcast height fitted, m.
-- @is_stale Whether the records of the hindcast or the buoy have changed since.
create table calibrations (
    station_id varchar collate nocase not null,
    origin varchar not null,
    hindcast_id varchar collate nocase not null,
    buoy_id varchar collate nocase not null,
    group_name varchar,
    slope double,
    intercept_m double,
    bend_m double,
    storm_slope double,
    n integer,
    lowest_m double,
    highest_m double,
    warnings varchar,
    settings varchar,
    saved_utc timestamp,
    is_stale boolean not null
);
