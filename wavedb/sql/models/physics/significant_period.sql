-- Significant period T1/3, s, from the peak period: Tp / 1.05, as in the spectrum that Goda uses.
create or replace macro significant_period(tp_s) as
above_zero(tp_s) / 1.05;
