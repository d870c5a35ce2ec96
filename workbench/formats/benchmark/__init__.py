"""The text layouts in which public job shop benchmarks are published."""
