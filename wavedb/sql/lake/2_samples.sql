-- In place of the warehouse's samples: the columns that the standard set needs, from a lake.
create or replace macro samples(station, since := null, until := null, keep_flagged := false) as table
select
    station_id, time_utc, hs_m, tp_s, tm01_s, tm02_s, te_s, wave_dir_deg, wind_speed_ms, wind_dir_deg,
    wave_peak_dir_deg, wave_mean_dir_deg, anemometer_height_m,
    u10(wind_speed_ms, anemometer_height_m) as u10_ms,
    wave_step_s, wave_weight_s, wind_step_s, wind_weight_s
from lake_observations;
