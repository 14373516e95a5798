-- The most that breaking allows of Hs, m, by Goda's surf-zone formula; arguments as in surf_hs, and
-- breaking_depth_m is a controlling depth other than depth_m. Goda stops at a depth of 0.2 wavelengths.
-- The term in the depth is kept beyond, where it binds only on a sea too steep to exist.
create or replace macro surf_hs_limit(h0_m, period_s, depth_m, slope := 0.02, breaking_depth_m := null) as
case when h0_m > 0 and period_s > 0 and coalesce(breaking_depth_m, depth_m) > 0 and slope between 0 and 0.1 then
    least(
        0.028 * power(h0_m / deep_wavelength(period_s), -0.38) * exp(20 * power(slope, 1.5)) * h0_m
        + 0.52 * exp(4.2 * slope) * coalesce(breaking_depth_m, depth_m),
        case when depth_m < 0.2 * deep_wavelength(period_s) then
            greatest(0.92, 0.32 * power(h0_m / deep_wavelength(period_s), -0.29) * exp(2.4 * slope)) * h0_m
        end
    )
end;
