-- digest is of what the file was read as, so that a corrected reader replaces its rows.
-- caution is a doubt about its values, which studies repeat.
alter table wavedb_internal.sources add column digest varchar;
alter table wavedb_internal.sources add column caution varchar;

-- A mask of the variables in which the file's blanks beat realtime values.
alter table wavedb_internal.source_spans add column reviewed bigint default 0;

-- The variables of NDBC's standard meteorological archive.
update wavedb_internal.source_spans set reviewed = 33488939
where source_id in (select source_id from wavedb_internal.sources where format = 'ndbc-stdmet' and standing = 1);
