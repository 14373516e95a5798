-- One row: the fields of the scalar wind_waves, as columns.
create or replace macro wind_waves(ua_ms, duration_h := null, fetch_km := null, depth_m := null) as table
select unnest(wind_waves(ua_ms, duration_h := duration_h, fetch_km := fetch_km, depth_m := depth_m));
