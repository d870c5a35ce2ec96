"""What the learning methods share. This file stays free of numba."""
