-- Goda's Hmax, m: the mean of the highest 1 in 250 waves, which is 1.8 Hs until they break. Arguments
-- as in surf_hs.
create or replace macro surf_hmax(h0_m, period_s, depth_m, slope := 0.02) as
case when h0_m >= 0 and period_s > 0 and depth_m > 0 and slope between 0 and 0.1 then
    least(
        surf_hmax_limit(h0_m, period_s, depth_m, surf_hs(h0_m, period_s, depth_m, slope := slope), slope := slope),
        1.8 * shoaling(period_s, depth_m) * h0_m
    )
end;
