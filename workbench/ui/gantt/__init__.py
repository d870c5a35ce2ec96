"""The Gantt chart. `layout`, `camera`, `ticks`, `shifts` and `scene` are free of Qt."""
