-- Whether a month of the year is in a list such as [12, 1, 2]. True where no list is given.
create or replace macro in_months(month_of_year, months) as
coalesce(list_contains(cast(months as integer[]), cast(month_of_year as integer)), months is null);
