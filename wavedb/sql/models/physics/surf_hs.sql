-- Hs at a depth, m, after linear shoaling and breaking (Goda). h0_m is the equivalent deep-water Hs,
-- after refraction, and period_s the significant period. Null for a slope steeper than 0.1.
create or replace macro surf_hs(h0_m, period_s, depth_m, slope := 0.02) as
case when h0_m >= 0 and period_s > 0 and depth_m > 0 and slope between 0 and 0.1 then
    least(surf_hs_limit(h0_m, period_s, depth_m, slope := slope), shoaling(period_s, depth_m) * h0_m)
end;
