-- One row per station and time. Values that failed quality control are null here: see qc_flags.
-- @@samples
create or replace view observations as
select
    station_id collate nocase as station_id,
    time_utc,
    {{column}},
    wave_dir_kind,
    anemometer_height_m,
    u10_ms,
    wave_step_s,
    wave_weight_s,
    wind_step_s,
    wind_weight_s
from samples(null);
