-- Observed over calendar time, percent. A last value's step can reach past the period, hence the cap.
create or replace macro coverage_percent(observed_s, calendar_s) as
cast(case when calendar_s > 0 then least(100, 100 * coalesce(observed_s, 0) / calendar_s) else 0 end as double);
