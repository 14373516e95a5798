-- Whether a direction lies clockwise from one bearing to another, both included. The sector may
-- cross north. True where no sector is given.
create or replace macro in_sector(dir_deg, from_deg, to_deg) as
case
    when from_deg is null or to_deg is null then true
    when from_deg <= to_deg then coalesce(dir_deg between from_deg and to_deg or dir_deg + 360 <= to_deg, false)
    else coalesce(dir_deg >= from_deg or dir_deg <= to_deg, false)
end;
