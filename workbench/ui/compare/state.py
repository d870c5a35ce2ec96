"""What is compared: the shop's plans, the open one (A), its rival (B) and the plot's axes."""

from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal

from workbench.model.comparison import Move, moves_between, place_in_front
from workbench.model.errors import WorkbenchError
from workbench.model.run import UNDER_WAY, Run
from workbench.model.shop import Shop
from workbench.runs.store import RunStore, hash_and_document
from workbench.ui.background import Background
from workbench.ui.compare.points import Point, Series, series_of, usual_rival
from workbench.ui.gantt.layout import Mask
from workbench.ui.history import History
from workbench.ui.opening import Opened, Opener
from workbench.ui.plan.model import Plan
from workbench.ui.words import idle_kpis
from workbench.ui.workspace import Workspace

_MOST_LOADED = 4


class Side(NamedTuple):
    point: Point
    name: str
    run: Run
    plan: Plan


class Pair(NamedTuple):
    a: Side
    b: Side
    moves: list[Move]
    """From B to A."""
    moved: Mask


class Comparison(QObject):
    """Lists and pairs plans only while it is watched, since large ones take a while."""

    changed = Signal()
    paired = Signal()

    def __init__(
        self,
        workspace: Workspace,
        background: Background,
        store: RunStore | None,
        history: History,
        opener: Opener,
    ) -> None:
        super().__init__(workspace)
        self.workspace, self._background = workspace, background
        self._store, self._history, self._opener = store, history, opener
        self.series: dict[datetime, Series] = {}
        self.axes = ("makespan", "energy")
        """Across, and up."""
        self.idle_kpis: dict[str, str] = {}
        self.shown: Point | None = None
        self.rival: Point | None = None
        self.pair: Pair | None = None
        self._shop: Shop | None = None
        self._hash = ""
        self._chosen_rival: Point | None = None
        self._wanted_place: int | None = None
        self._loaded: dict[datetime, Run] = {}
        self._is_watched = self._is_pairing = False
        for signal in (workspace.run_changed, history.listed):
            signal.connect(self._follow)

    def watch(self, is_watched: bool) -> None:
        self._is_watched = is_watched
        self._follow()

    def kpis(self, point: Point) -> dict[str, float]:
        return self.series[point.created].plans[point.place]

    def name(self, point: Point) -> str:
        return self.series[point.created].name(point.place)

    def choose_axes(self, across: str, up: str) -> None:
        self.axes = (across, up)
        self.changed.emit()

    def choose_rival(self, point: Point) -> None:
        self._chosen_rival = point
        self._follow()

    def open(self, point: Point) -> None:
        """Makes it the workspace's plan. Opening B swaps the two."""
        workspace, series = self.workspace, self.series[point.created]
        shop, source, record = workspace.shop, workspace.source, workspace.best_known
        if point == self.rival and self.shown:
            self._chosen_rival = self.shown

        def read() -> Opened:
            assert shop is not None
            run = self._run_at(series, point.place, shop)
            return Opened(shop, source, (*run.notices, run.error), record, run, Plan(run))

        if workspace.run and workspace.run.created == point.created:
            self.move_along(point.place)
        else:
            self._opener.open(read, series.title)

    def move_along(self, place: int) -> None:
        """Opens that plan of the front on show. Places asked for meanwhile are passed over."""
        front = self.workspace.run
        if front is None or not 0 <= place < len(front.front) or front.status in UNDER_WAY:
            return
        is_busy, self._wanted_place = self._wanted_place is not None, place
        if is_busy:
            return

        def done(plan: Plan) -> None:
            wanted, self._wanted_place, now = self._wanted_place, None, self.workspace.run
            if now and now.front is front.front:
                self.workspace.show_run(replace(now, schedule=plan.schedule), plan)
                if wanted is not None and wanted != place:
                    self.move_along(wanted)

        run = replace(front, schedule=front.front[place])
        self._background.run(lambda: Plan(run), done, self._notify)

    def _follow(self) -> None:
        workspace = self.workspace
        if workspace.shop is not self._shop:
            self._shop, self._hash, self._loaded, self._chosen_rival = None, "", {}, None
            self.series, self.shown, self.rival = {}, None, None
            if workspace.shop is not None:
                self._take_shop(workspace.shop)
        if self._is_watched and workspace.shop is not None:
            if not self._hash:
                self._ask_for_hash(workspace.shop)
            run = workspace.run
            kept = (each for each in self._history.runs.values() if each.shop_hash == self._hash)
            self.series = series_of(kept, run)
            self.shown = Point(run.created, place_in_front(run) or 0) if run else None
            self.rival = self._rival_for(self.shown) if self.shown else None
        self.changed.emit()
        self._pair_up()

    def _take_shop(self, shop: Shop) -> None:
        self._shop, before = shop, self.idle_kpis
        plan = self.workspace.plan
        self.idle_kpis = idle = plan.idle_kpis if plan else idle_kpis(shop)
        if idle != before:
            usual = ("energy", "tardiness", "flow_time")
            self.axes = ("makespan", next(kpi for kpi in usual if kpi not in idle))

    def _ask_for_hash(self, shop: Shop) -> None:
        """By which the store knows the runs of this very data."""
        self._hash = "not yet known"

        def done(digest: str) -> None:
            if shop is self._shop:
                self._hash = digest
                self._follow()

        if self._store:
            self._background.run(lambda: hash_and_document(shop)[0], done, self._notify)

    def _rival_for(self, shown: Point) -> Point | None:
        chosen = self._chosen_rival
        series = self.series.get(chosen.created) if chosen else None
        if series and chosen in series.points and chosen != shown:
            return chosen
        return usual_rival(self.series.values(), shown)

    def _pair_up(self) -> None:
        run, plan, old = self.workspace.run, self.workspace.plan, self.pair
        shown, rival = self.shown, self.rival
        # Names change when a run is renamed, or a search learns its number.
        wanted = (plan, self.name(shown), rival, self.name(rival)) if shown and rival else None
        is_current = old is not None and (old.a.plan, old.a.name, old.b.point, old.b.name) == wanted
        if is_current or self._is_pairing:
            return
        if not (run and plan and shown and rival and self._is_watched):
            self.pair = None
            self.paired.emit()
            return
        series, a = self.series[rival.created], Side(shown, self.name(shown), run, plan)

        def work() -> Pair:
            other = self._run_at(series, rival.place, run.shop, run)
            is_same = old is not None and old.b.run.schedule is other.schedule
            laid_out = old.b.plan if old and is_same else Plan(other)
            return _pair(a, Side(rival, series.name(rival.place), other, laid_out))

        def done(pair: Pair) -> None:
            self._is_pairing, self.pair = False, pair
            self.paired.emit()
            self._pair_up()

        def failed(error: WorkbenchError) -> None:
            self._is_pairing, self.pair = False, None
            self.paired.emit()
            self._notify(error)

        self._is_pairing = True
        self._background.run(work, done, failed)

    def _run_at(self, series: Series, place: int, shop: Shop, shown: Run | None = None) -> Run:
        """Off the window's thread. Loading checks every plan of a front, so runs are held on to."""
        loaded = self._loaded
        run = shown if shown and shown.created == series.created else loaded.get(series.created)
        if run is None or (run is not shown and run.status in UNDER_WAY):
            assert self._store and series.id
            run = replace(self._store.load(series.id), shop=shop)
            self._loaded = dict([*loaded.items(), (series.created, run)][-_MOST_LOADED:])
        if kept := self._history.runs.get(series.id or 0):
            run = replace(run, name=kept.name)
        return (
            replace(run, schedule=run.front[min(place, len(run.front) - 1)]) if run.front else run
        )

    def _notify(self, error: WorkbenchError) -> None:
        self._wanted_place = None
        self.workspace.notify([str(error)])


def _pair(a: Side, b: Side) -> Pair:
    first, second = a.plan.layout, b.plan.layout
    moved = np.asarray((first.start != second.start) | (first.machine != second.machine))
    return Pair(a, b, moves_between(b.plan.schedule, a.plan.schedule), moved)
