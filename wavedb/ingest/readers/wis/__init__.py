"""The text formats of the Wave Information Study."""
