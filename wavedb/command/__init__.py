"""What every command is made of: its options, the records that they select, and a result."""
