"""The Learn tab: training, the kept policies, and their pictures."""
