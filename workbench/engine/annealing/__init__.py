"""Simulated annealing on the whole shop model, for any objective. See docs/solvers.md."""
