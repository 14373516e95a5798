-- In place of the warehouse's samples: the columns that the standard set needs, from a lake.
create or replace macro samples(station, since := null, until := null, keep_flagged := false) as table
select
    station_id, time_utc, hs_m, tp_s, tm01_s, tm02_s, te_s, wave_dir_deg, wind_speed_ms, wind_dir_deg,
    wave_peak_dir_deg, wave_mean_dir_deg, anemometer_height_m,
    -- A lake lacks these, which values_of names.
    cast(null as double) as hmax_m, cast(null as double) as gust_ms, cast(null as double) as water_level_m,
    cast(null as double) as sea_hs_m, cast(null as double) as sea_tp_s, cast(null as double) as sea_dir_deg,
    cast(null as double) as swell_hs_m, cast(null as double) as swell_tp_s, cast(null as double) as swell_dir_deg,
    cast(null as double) as wave_dir_shore_deg, cast(null as double) as sea_dir_shore_deg,
    cast(null as double) as swell_dir_shore_deg, cast(null as double) as pressure_hpa,
    cast(null as double) as air_temp_c, cast(null as double) as water_temp_c, cast(null as double) as dewpoint_c,
    u10(wind_speed_ms, anemometer_height_m) as u10_ms,
    wave_step_s, wave_weight_s, wind_step_s, wind_weight_s
from lake_observations;
