-- One row per calm spell: a run of time with every limited variable observed and at or below its limit.
-- @start_utc Start of the spell, UTC.
-- @until_utc First moment after it, UTC.
-- @length_h Its length, h.
-- @touches_gap Whether an outage or an end of the record cuts it, so that it may have been longer.
create or replace macro calm_spells(
    station, max_hs_m := null, max_wind_ms := null, max_tp_s := null, max_gap_h := 0,
    since := null, until := null, keep_flagged := false, hs_by_tp := null, limits := null
) as table
select station_id, from_utc as start_utc, until_utc, cast(length_s as double) / 3600 as length_h, touches_gap
from weather_runs(
    station, max_hs_m := max_hs_m, max_wind_ms := max_wind_ms, max_tp_s := max_tp_s, hs_by_tp := hs_by_tp, limits := limits,
    max_gap_h := max_gap_h, since := since, until := until, keep_flagged := keep_flagged
)
where state = 'calm'
order by station_id, from_utc;
