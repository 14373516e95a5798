"""Fourth: a station's rows from all its files become one record a time, flagged and weighted."""
