-- Wind speed at 10 m, m/s: Uz (10/z)^(1/7) (Shore Protection Manual 1984).
-- Null for a negative speed or a height outside 1 to 20 m.
create or replace macro u10_power_law(speed_ms, height_m) as
case when speed_ms >= 0 and height_m between 1 and 20 then speed_ms * power(10e0 / height_m, 1e0 / 7) end;
