-- The one-hour wind over water, m/s, from a speed at 10 m that was averaged over sample_s seconds.
-- from_land applies the approximate land_to_water_ratio.
create or replace macro hourly_wind_over_water(speed_ms, sample_s, from_land) as
case when speed_ms >= 0 then
    speed_ms / averaging_ratio(sample_s)
    * case when from_land then land_to_water_ratio(speed_ms / averaging_ratio(sample_s)) else 1e0 end
end;
