-- Whole seconds from one time to a later one.
create or replace macro seconds_between(earlier, later) as
date_diff('second', earlier, later);
