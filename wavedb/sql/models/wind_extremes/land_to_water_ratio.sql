-- Wind over water over wind on land, R_L. Approximate: a logarithmic fit to a curve of the Shore
-- Protection Manual (1984), held between 0.9 and 2. Null for a negative speed.
create or replace macro land_to_water_ratio(land_ms) as
case when land_ms between 0 and 250 then
    greatest(0.9e0, least(2e0, 2.3 - 1.10488 * log10(greatest(land_ms, 1e0))))
end;
