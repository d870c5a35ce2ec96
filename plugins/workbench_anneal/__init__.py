"""A solver plugin."""
