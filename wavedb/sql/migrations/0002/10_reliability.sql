alter table return_levels add column reliability varchar;
alter table return_levels add column sea_state_h double;
alter table return_levels add column composite_return_period_yr double;
alter table idf_curves add column reliability varchar;

comment on column return_levels.reliability is 'How far to trust the level: good, indicative or none. Null if saved before schema version 2.';
comment on column return_levels.sea_state_h is 'Duration of the sea state that the level is for, h.';
comment on column return_levels.composite_return_period_yr is 'For groups: years between storms that pass the level of any group.';
comment on column return_levels.interval_method is 'How the limits were found: posterior, profile, bootstrap, delta or none.';
comment on column idf_curves.reliability is 'How far to trust the height: good, indicative or none. Null if saved before schema version 2.';
