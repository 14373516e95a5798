-- Months since January of year 0, so that consecutive months are consecutive integers.
create or replace macro month_number(moment) as
cast(year(moment) * 12 + month(moment) - 1 as integer);
