"""Studies: many runs from one file, kept as they end, and compared."""
