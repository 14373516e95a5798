-- The most that breaking allows of Hmax, m, where Hs is hs_m; otherwise as surf_hs_limit. The depth is
-- taken 5 Hs to seaward, where the wave that strikes a wall breaks.
create or replace macro surf_hmax_limit(h0_m, period_s, depth_m, hs_m, slope := 0.02, breaking_depth_m := null) as
case when h0_m > 0 and period_s > 0 and coalesce(breaking_depth_m, depth_m) > 0 and slope between 0 and 0.1 then
    least(
        0.052 * power(h0_m / deep_wavelength(period_s), -0.38) * exp(20 * power(slope, 1.5)) * h0_m
        + 0.63 * exp(3.8 * slope) * (coalesce(breaking_depth_m, depth_m) + 5 * slope * hs_m),
        case when depth_m < 0.2 * deep_wavelength(period_s) then
            greatest(1.65, 0.53 * power(h0_m / deep_wavelength(period_s), -0.29) * exp(2.4 * slope)) * h0_m
        end
    )
end;
