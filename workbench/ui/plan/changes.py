"""What a repaired, edited or carried-over plan came from, for the side panel."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from workbench.model.origin import disturbance_text
from workbench.ui.panels import column, push_button
from workbench.ui.text import wrapping
from workbench.ui.workspace import Workspace

_MOST_LINES = 20


class Changes(QWidget):
    def __init__(self, workspace: Workspace, report: QAction) -> None:
        super().__init__()
        self._workspace = workspace
        self.lines, self.disturbance = wrapping(), wrapping("muted")
        heading, self.report = wrapping("heading", "What changed"), push_button(report)
        self.report.setText("Report for the floor…")
        self.setLayout(column(heading, self.lines, self.disturbance, self.report))
        self.setContentsMargins(0, 0, 0, 12)
        workspace.plan_changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        run, plan = self._workspace.run, self._workspace.plan
        self.setVisible(run is not None and run.origin is not None)
        if plan and run and run.origin and (disturbance := plan.disturbance):
            lines = list(run.origin.changes)
            if len(lines) > _MOST_LINES:
                lines[:-_MOST_LINES] = [f"After {len(lines) - _MOST_LINES:,} more:"]
            self.lines.setText("\n".join(lines))
            self.disturbance.setText(disturbance_text(disturbance, plan.clock))
