"""Shops and schedules, their validation, the checker and the KPIs. Plain Python."""
