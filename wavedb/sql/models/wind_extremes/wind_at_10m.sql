-- Wind speed at 10 m, m/s, by level_law: drag for u10, power for u10_power_law, or none.
-- As measured where the height is null.
create or replace macro wind_at_10m(speed_ms, height_m, level_law) as
case
    when level_law not in ('drag', 'power', 'none') then error('level_law must be drag, power or none')
    when height_m is null or level_law = 'none' then case when speed_ms >= 0 then cast(speed_ms as double) end
    when level_law = 'drag' then u10(speed_ms, height_m)
    else u10_power_law(speed_ms, height_m)
end;
