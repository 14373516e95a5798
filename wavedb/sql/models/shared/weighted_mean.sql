-- Aggregate: the mean of value weighted by weight, over the rows that have both.
create or replace macro weighted_mean(value, weight) as
sum(value * weight) / nullif(sum(case when value is not null then weight end), 0);
