-- The struct of wind_waves in deep water, at the dimensionless fetch x = g F / U_A².
-- Equations 3-33 to 3-37 of the Shore Protection Manual (1984); growth ends where 3-33 meets 3-36.
create or replace macro deep_growth(ua_ms, x, cause) as
{
    'hs_m': least(1.6e-3 * sqrt(x), 0.2433e0) * power(ua_ms, 2) / gravity(),
    'tp_s': least(0.2857 * cbrt(x), 8.134e0) * ua_ms / gravity(),
    'limited_by': case when x < power(0.2433 / 1.6e-3, 2) then cause else 'fully developed' end,
    'fetch_needed_km': least(x, power(0.2433 / 1.6e-3, 2)) * power(ua_ms, 2) / gravity() / 1000,
    'duration_needed_h': 68.8 * power(least(x, power(0.2433 / 1.6e-3, 2)), 2e0 / 3) * ua_ms / gravity() / 3600
};
