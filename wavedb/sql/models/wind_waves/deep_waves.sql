-- wind_waves in deep water, for x = g F / U_A² and the x that the duration allows. Null is no limit.
create or replace macro deep_waves(ua_ms, x, duration_x) as
deep_growth(
    ua_ms, coalesce(least(x, duration_x), 1e9),
    case when x is null or duration_x < x then 'duration' else 'fetch' end
);
