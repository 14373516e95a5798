-- DJF, MAM, JJA and SON for 0 to 3.
create or replace macro season_name(number) as
substring('DJFMAMJJASON', number * 3 + 1, 3);
