"""What leaves the workbench: exported schedules, charts and reports."""
