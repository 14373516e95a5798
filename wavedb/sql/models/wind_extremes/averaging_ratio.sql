-- The wind averaged over this many seconds, over the one-hour wind (Shore Protection Manual 1984).
-- Null outside 1 s to 10 h.
create or replace macro averaging_ratio(seconds) as
case
    when seconds = 3600 then 1e0
    when seconds between 1 and 3600 then 1.277 + 0.296 * tanh(0.9 * log10(45e0 / seconds))
    when seconds between 3600 and 36000 then 1.5334 - 0.15 * log10(seconds)
end;
