-- Compass direction of a sum of vectors, in [0, 360). Null where they cancel, as 90 and 270 do.
-- length is the sum of their lengths.
create or replace macro vector_direction(east, north, length) as
case when sqrt(east * east + north * north) > 1e-9 * length then
    round(degrees(atan2(east, north)) + 360, 9) % 360
end;
