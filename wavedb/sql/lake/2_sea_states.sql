-- In place of the warehouse's sea_states: a batch takes the records as they are.
create or replace macro sea_states(
    station, variable, sea_state_h := null, since := null, until := null, keep_flagged := false
) as table
select * from values_of(station, variable);
