"""Power over time, and energy by machine."""
