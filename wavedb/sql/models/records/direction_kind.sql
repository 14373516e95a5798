-- Whether the direction in use is that of the spectral peak or the mean one.
create or replace macro direction_kind(dir_deg, peak_deg, mean_deg) as
case
    when dir_deg = peak_deg then 'peak'
    when dir_deg = mean_deg then 'mean'
    when dir_deg is not null then 'unstated'
end;
