"""The Study tab: sets a study up, runs it, and browses its results."""
