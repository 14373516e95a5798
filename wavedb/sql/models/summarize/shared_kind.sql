-- The kind of a set of wave directions, from how many there are in all, at the peak and as the mean.
create or replace macro shared_kind(n, n_peak, n_mean) as
case
    when n is null or n = 0 then null
    when n_peak = n then 'peak'
    when n_mean = n then 'mean'
    when n_peak + n_mean = 0 then 'unstated'
    else 'mixed'
end;
