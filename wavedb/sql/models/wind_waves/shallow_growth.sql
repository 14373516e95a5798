-- The struct of wind_waves in shallow water, at the dimensionless fetch x, null for no limit.
-- Equations 3-39 to 3-41 of the Shore Protection Manual (1984), whose depth terms are a and b.
-- The depth is the limit once the height is within 1 percent of the most that it allows.
create or replace macro shallow_growth(ua_ms, x, a, b, cause) as
{
    'hs_m': 0.283 * a * coalesce(tanh(0.00565 * sqrt(x) / a), 1) * power(ua_ms, 2) / gravity(),
    'tp_s': shallow_period(x, b) * ua_ms / gravity(),
    'limited_by': case
        when tanh(0.00565 * sqrt(x) / a) < 0.99 then cause
        when a < 0.99 then 'depth'
        else 'fully developed'
    end,
    'fetch_needed_km': x * power(ua_ms, 2) / gravity() / 1000,
    'duration_needed_h': 537 * power(shallow_period(x, b), 7e0 / 3) * ua_ms / gravity() / 3600
};
