"""The Data tab, saving, and the import dialog."""
