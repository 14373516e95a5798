-- The wind-stress factor U_A = 0.71 U^1.23, both in m/s (Shore Protection Manual 1984).
-- Null for a speed outside 0 to 250 m/s.
create or replace macro stress_factor(speed_ms) as
case when speed_ms between 0 and 250 then 0.71 * power(speed_ms, 1.23e0) end;
