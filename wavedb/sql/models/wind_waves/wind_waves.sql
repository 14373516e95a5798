-- The sea that a wind-stress factor raises (Shore Protection Manual 1984), as a struct of hs_m, tp_s,
-- limited_by, fetch_needed_km and duration_needed_h. A null duration, fetch or depth is no limit.
-- Null for a wind outside 0 to 250 m/s, or a limit that is not a positive, finite number.
create or replace macro wind_waves(ua_ms, duration_h := null, fetch_km := null, depth_m := null) as
case
    when not coalesce(ua_ms between 0 and 250, false)
        or not (duration_h > 0 and duration_h < 1e9)
        or not (fetch_km > 0 and fetch_km < 1e9)
        or not (depth_m > 0 and depth_m < 1e9)
        then null
    when ua_ms = 0 then {
        'hs_m': 0e0,
        'tp_s': cast(null as double),
        'limited_by': 'calm',
        'fetch_needed_km': 0e0,
        'duration_needed_h': 0e0
    }
    when depth_m is null then deep_waves(
        ua_ms,
        gravity() * 1000 * fetch_km / power(ua_ms, 2),
        power(gravity() * 3600 * duration_h / ua_ms / 68.8, 1.5e0)
    )
    else shallow_waves(
        ua_ms,
        gravity() * 1000 * fetch_km / power(ua_ms, 2),
        power(gravity() * 3600 * duration_h / ua_ms / 537, 3e0 / 7),
        tanh(0.530 * power(gravity() * depth_m / power(ua_ms, 2), 0.75e0)),
        tanh(0.833 * power(gravity() * depth_m / power(ua_ms, 2), 0.375e0))
    )
end;
