"""Choosing what to search for, and following the search."""
