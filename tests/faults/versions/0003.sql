-- What version 3 adds to the rows of version 2. Never edit this file.
update wavedb_internal.meta set schema_version = 3;
update wavedb_internal.sources set digest = '00000000';
