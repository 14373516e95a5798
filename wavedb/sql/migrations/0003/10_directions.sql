alter table wavedb_internal.records add column wave_peak_dir_deg double;
alter table wavedb_internal.records add column wave_mean_dir_deg double;
alter table wavedb_internal.contributions add column wave_peak_dir_deg double;
alter table wavedb_internal.contributions add column wave_mean_dir_deg double;

-- Only a fixed layout tells which kind a stored direction is. Its flags, in bit 5, are repeated in
-- the kind's own bit: 24 for the peak and 25 for the mean.
create temporary table kinds as
select source_id, case when format = 'wis-oneline' then 25 else 24 end as place
from wavedb_internal.sources
where format in ('ndbc-stdmet', 'ndbc-spec', 'nodc-f291', 'wis-oneline');

update wavedb_internal.contributions as given
set wave_peak_dir_deg = case when place = 24 then wave_dir_deg end,
    wave_mean_dir_deg = case when place = 25 then wave_dir_deg end
from kinds
where given.source_id = kinds.source_id and wave_dir_deg is not null;

update wavedb_internal.records as kept
set wave_peak_dir_deg = case when place = 24 then wave_dir_deg end,
    wave_mean_dir_deg = case when place = 25 then wave_dir_deg end,
    failed = failed | ((failed >> 5 & 1) << place)
from (
    select station_key, time_utc, min(place) as place
    from (
        select station_key, time_utc, source_id from wavedb_internal.records where wave_dir_deg is not null
        union all
        select station_key, time_utc, given.source_id
        from wavedb_internal.contributions as given
        inner join wavedb_internal.records using (station_key, time_utc, wave_dir_deg)
    )
    inner join kinds using (source_id)
    group by station_key, time_utc
) as known
where kept.station_key = known.station_key and kept.time_utc = known.time_utc;

drop table kinds;
