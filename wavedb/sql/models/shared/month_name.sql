-- Jan to Dec for 1 to 12.
create or replace macro month_name(number) as
substring('JanFebMarAprMayJunJulAugSepOctNovDec', number * 3 - 2, 3);
