-- One row per input row that was merged with another, as its file gave it, values that lost included.
-- @@samples
-- @@sources
-- @from_spectrum Whether the values were derived from the file's spectrum.
create or replace view merged_rows as
select
    known.station_id collate nocase as station_id,
    contributions.time_utc,
    contributions.{{column}},
    files.source_id,
    files.file_name,
    contributions.source_id < 0 as from_spectrum
from wavedb_internal.contributions as contributions
inner join wavedb_internal.stations as known on contributions.station_key = known.station_key
inner join wavedb_internal.sources as files on abs(contributions.source_id) = files.source_id;
