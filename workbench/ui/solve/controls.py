"""The choice of objective, solver and time, and the run that these ask for."""

from typing import NamedTuple

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import QComboBox

from workbench.model.errors import InputError
from workbench.model.objective import Objective, objective_from
from workbench.model.run import Run
from workbench.model.schedule import Schedule
from workbench.model.shop import Shop
from workbench.plugin.registry import AUTO, AUTO_SUMMARY, installed
from workbench.plugin.solver import refusal
from workbench.runs.request import DEFAULT_SECONDS, new_run
from workbench.ui.actions import action
from workbench.ui.background import Background
from workbench.ui.solve.settings_panel import SettingsPanel
from workbench.ui.solve.typed import seconds_from, seconds_text
from workbench.ui.text import tooltip
from workbench.ui.words import GOALS, KPI_MEANINGS, WEIGHTED_GOAL, idle_kpis
from workbench.ui.workspace import Workspace

MIX = "mix"
_USUAL_SECONDS = (2, 5, 10, 30, 60, 300, 1800)
_LONGEST_ENTRY = 90


class Request(NamedTuple):
    run: Run
    initial: Schedule | None


class SolveControls(QObject):
    def __init__(self, workspace: Workspace, background: Background) -> None:
        super().__init__(workspace)
        self._workspace, self._background = workspace, background
        self._latest_question: tuple[Shop, Objective] | None = None
        self.settings = SettingsPanel()
        self.objective, self.solver = _box("Objective", 22), _box("Solver", 11)
        self.time = _box("Time", 6)
        self.time.setEditable(True)
        self.time.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.time.addItems([seconds_text(seconds) for seconds in _USUAL_SECONDS])
        self.time.setToolTip("How long to search. You can stop sooner, and keep the best so far.")
        self.time.setCurrentIndex(_USUAL_SECONDS.index(int(DEFAULT_SECONDS)))
        for name, text in {**GOALS, MIX: WEIGHTED_GOAL}.items():
            self.objective.addItem(text, name)
        for name in (AUTO, *installed().solvers):
            self.solver.addItem("Automatic" if name == AUTO else name, name)
        self.choosers = [
            action(self, "Choose the &objective", "Alt+O", lambda: _drop_down(self.objective)),
            action(self, "Choose the sol&ver", "Alt+S", lambda: _drop_down(self.solver)),
            action(self, "Choose the t&ime", "Alt+T", lambda: _drop_down(self.time)),
        ]
        self.objective.currentIndexChanged.connect(self._follow_objective)
        self.objective.activated.connect(self._unfold_for_mix)
        self.solver.currentIndexChanged.connect(self._follow_solver)
        for weight in self.settings.weights.values():
            weight.editingFinished.connect(self._ask_solvers)
        for limit in self.settings.limits.values():
            limit.editingFinished.connect(self._ask_solvers)
        workspace.shop_changed.connect(self._follow_shop)
        workspace.plan_changed.connect(self._follow_plan)
        self._follow_shop()
        self._follow_solver()

    def set_seconds(self, seconds: float) -> None:
        self.time.setEditText(seconds_text(seconds))

    def request(self) -> Request:
        """Raises InputError for what cannot be used."""
        workspace, settings = self._workspace, self.settings
        assert workspace.shop is not None
        before = workspace.run if settings.from_plan.isChecked() else None
        run = new_run(
            workspace.shop,
            self._goal(),
            solver=self.solver.currentData(),
            time_limit=seconds_from(self.time.currentText()),
            seed=settings.seed.value(),
            workers=settings.workers.value(),
            limits=settings.chosen_limits(workspace.shop),
            parameters=settings.parameter_form.values() if settings.parameter_form else None,
            source=workspace.source,
            parent=before.id if before else None,
        )
        return Request(run, before.schedule if before else None)

    def _goal(self) -> str | dict[str, float]:
        name = self.objective.currentData()
        return self.settings.chosen_weights() if name == MIX else name

    def _follow_shop(self) -> None:
        shop, run, plan = self._workspace.shop, self._workspace.run, self._workspace.plan
        for box in (self.objective, self.solver, self.time):
            box.setEnabled(shop is not None)
        for each in (*self.choosers, self.settings.unfold):
            each.setEnabled(shop is not None)
        if shop is None:
            return
        idle = plan.idle_kpis if plan else idle_kpis(shop)
        self.settings.offer(shop, idle)
        for name, text in GOALS.items():
            _offer(self.objective, name, text, KPI_MEANINGS[name], idle.get(name))
        usual = "makespan" if "tardiness" in idle else "tardiness"
        chosen = (run.objective.sole_kpi or MIX) if run else usual
        weights = run.objective.weights if run and chosen == MIX else {usual: 1}
        for name, weight in self.settings.weights.items():
            weight.setValue(weights.get(name, 0))
        self.objective.setCurrentIndex(self.objective.findData(chosen))
        self._follow_objective()

    def _follow_plan(self) -> None:
        self.settings.from_plan.setEnabled(self._workspace.plan is not None)

    def _follow_objective(self) -> None:
        self.settings.show_mix(self.objective.currentData() == MIX)
        self._ask_solvers()

    def _unfold_for_mix(self) -> None:
        if self.objective.currentData() == MIX and not self.settings.unfold.isChecked():
            self.settings.unfold.trigger()

    def _follow_solver(self) -> None:
        solver = installed().solvers.get(self.solver.currentData())
        self.settings.show_solver(solver, solver.summary if solver else AUTO_SUMMARY)

    def _ask_solvers(self) -> None:
        """In the background, since each solver looks through the whole shop."""
        if (shop := self._workspace.shop) is None:
            return
        try:
            objective = objective_from(self._goal(), self.settings.chosen_limits(shop))
        except InputError:
            return  # Solve says what is wrong.
        question = self._latest_question = (shop, objective)
        solvers = installed().solvers

        def done(refusals: dict[str, str | None]) -> None:
            if question is self._latest_question:
                for name, reason in refusals.items():
                    short = reason and reason.removeprefix(f"{name} ")
                    _offer(self.solver, name, name, solvers[name].summary, short)
                if refusals.get(self.solver.currentData()):
                    self.solver.setCurrentIndex(0)

        self._background.run(
            lambda: {name: refusal(solver, *question) for name, solver in solvers.items()},
            done,
            lambda error: self._workspace.notify([str(error)]),
        )


def _box(name: str, letters: int) -> QComboBox:
    box = QComboBox(minimumContentsLength=letters, maxVisibleItems=20)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setAccessibleName(name)
    return box


def _offer(box: QComboBox, name: str, text: str, meaning: str, refused: str | None) -> None:
    """An entry that cannot be chosen stays in the list, and says why."""
    model = box.model()
    assert isinstance(model, QStandardItemModel)
    item = model.item(box.findData(name))
    entry = f"{text}: {refused}" if refused else text
    item.setText(entry if len(entry) <= _LONGEST_ENTRY else f"{entry[:_LONGEST_ENTRY]}…")
    item.setToolTip(tooltip(meaning, entry if refused else ""))
    item.setEnabled(not refused)
    widest = max(box.fontMetrics().horizontalAdvance(box.itemText(i)) for i in range(box.count()))
    box.view().setMinimumWidth(widest + 48)


def _drop_down(box: QComboBox) -> None:
    box.setFocus(Qt.FocusReason.ShortcutFocusReason)
    box.showPopup()
