-- The stability factor R_T for air minus sea temperature, degrees Celsius. Approximate: straight lines
-- between rough readings of a curve of the Shore Protection Manual (1984). Null outside -20 to 20.
create or replace macro stability_ratio(air_minus_sea_c) as
case
    when air_minus_sea_c between -20 and -10 then 1.17e0 - 0.003e0 * (air_minus_sea_c + 10e0)
    when air_minus_sea_c between -10 and -5 then 1.12e0 - 0.01e0 * (air_minus_sea_c + 5e0)
    when air_minus_sea_c between -5 and 5 then 1e0 - 0.024e0 * air_minus_sea_c
    when air_minus_sea_c between 5 and 10 then 0.88e0 - 0.012e0 * (air_minus_sea_c - 5e0)
    when air_minus_sea_c between 10 and 20 then 0.82e0 - 0.004e0 * (air_minus_sea_c - 10e0)
end;
