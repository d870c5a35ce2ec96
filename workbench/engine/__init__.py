"""A shop as flat arrays, and the numba kernels that solvers share. Internal."""
