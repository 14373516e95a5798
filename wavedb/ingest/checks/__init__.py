"""Third: what is done to each file's reading, whichever reader made it."""
