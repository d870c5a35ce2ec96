"""The Plan tab, and the panel that explains the selected operation."""
