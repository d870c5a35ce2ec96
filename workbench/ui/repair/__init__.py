"""Events, and the repairs to choose from."""
