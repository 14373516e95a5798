-- Depth-limited height, m: 0.78 times the depth for a solitary wave. Wind seas break at 0.6 to 0.7
-- (Smith 1987). This limits one wave; for Hs use surf_hs. Null for a ratio above 1.5.
create or replace macro breaking_height(depth_m, ratio := 0.78) as
case when ratio <= 1.5 then above_zero(ratio) * above_zero(depth_m) end;
