"""Carrying out a run, in this process or in a worker, and keeping it."""
