"""Makes shops of any size from a seed. The same arguments always give the same shop."""
