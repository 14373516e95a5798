"""Second: one module or folder per format. Each turns an `InputFile` into a `Reading`."""
