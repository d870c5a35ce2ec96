"""The Compare tab: the runs and fronts of a shop, and two of its plans side by side."""
