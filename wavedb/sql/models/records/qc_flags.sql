-- One row per value that failed quality control, is suspect, or was accepted by hand.
-- @@samples
-- @@sources
-- @variable The column of observations that the value belongs to.
-- @value The value as reported, in the unit of its column.
-- @test What flagged it: provider, range, flat_line, dead_sensor, spike, dropout, jump or manual.
-- @severity fail (left out of analyses), suspect (used) or accepted (by hand, and used).
-- @note The reason given for a decision by hand.
create or replace view qc_flags as
select
    known.station_id collate nocase as station_id,
    flags.time_utc,
    flags.variable,
    flags.value,
    flags.test,
    flags.severity,
    decisions.note,
    flags.source_id
from wavedb_internal.flags as flags
inner join wavedb_internal.stations as known on flags.station_key = known.station_key
left join wavedb_internal.decisions as decisions
    on lower(known.station_id) = decisions.station_lower
    and flags.time_utc = decisions.time_utc
    and flags.variable = decisions.variable;
