-- Aggregate over distinct values with their running and total weights: the value below which pct
-- percent of the weight lies. Where that falls exactly between two values it is their midpoint.
create or replace macro weighted_percentile(value, running, total, pct) as
(
    min(case when running * 100 >= total * pct then value end)
    + coalesce(min(case when running * 100 > total * pct then value end), max(value))
) / 2;
