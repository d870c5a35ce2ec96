"""The shop in motion: orders keep arriving and machines fail. Importing this loads no numba."""
