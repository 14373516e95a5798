"""Last: the files, their records and their stations in the warehouse's tables."""
