"""Changing a plan by hand: moves and pins."""
