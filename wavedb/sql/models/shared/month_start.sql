-- The first moment of the month that has this month_number.
create or replace macro month_start(number) as
cast(make_date(cast(number // 12 as integer), cast(number % 12 + 1 as integer), 1) as timestamp);
