-- The k for which k * width <= value < (k + 1) * width. In floating point 0.3 / 0.1 falls short of 3,
-- and single precision stores 0.7 below itself, so a value within 1e-6 of an edge is on it.
create or replace macro bin_number(value, width) as
cast(floor((value + 1e-6) / width) as integer);
