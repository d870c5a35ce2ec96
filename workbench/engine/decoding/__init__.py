"""Plans as genes, for the searches that breed or shuffle them and time each one from scratch."""
