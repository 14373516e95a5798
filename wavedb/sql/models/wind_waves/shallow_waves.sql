-- wind_waves in shallow water, for x = g F / U_A² and the g T / U_A that the duration allows. Null is no
-- limit. Where the duration is the limit, equation 3-40 is solved for the fetch that gives its period.
create or replace macro shallow_waves(ua_ms, x, duration_period, a, b) as
case
    when duration_period < shallow_period(x, b) then
        shallow_growth(ua_ms, power(b / 0.0379 * atanh(duration_period / (7.54 * b)), 3), a, b, 'duration')
    else shallow_growth(ua_ms, x, a, b, 'fetch')
end;
