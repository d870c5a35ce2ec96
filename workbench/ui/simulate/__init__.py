"""The Simulate tab: policies side by side, and the stress test of a plan."""
