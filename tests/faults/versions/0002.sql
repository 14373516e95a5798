-- What version 2 adds to the rows of version 1. Never edit this file.
update wavedb_internal.meta set schema_version = 2;
update return_levels set reliability = 'indicative', sea_state_h = 1, composite_return_period_yr = 25;
update idf_curves set reliability = 'good';
