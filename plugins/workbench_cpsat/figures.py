"""The KPIs as sums over a model's variables.

In a solution a sum may be above its plan's KPI, but never below, and each plan has a solution in
which all are equal. That is enough to minimise them and to limit them.
"""

from fractions import Fraction
from functools import cached_property

from ortools.sat.python.cp_model import IntVar, LinearExpr

from workbench.model.fields import SECONDS_PER_TICK
from workbench.model.objective import Objective
from workbench.model.shop import Job, Machine
from workbench_cpsat.model import ShopModel
from workbench_cpsat.shifts import tick_within
from workbench_cpsat.sums import Sum, Term, fraction, weighted

_ONE = Fraction(1)


class Figures:
    """Each KPI adds its variables to the model when it is first asked for."""

    def __init__(self, model: ShopModel, least_makespan: int) -> None:
        self._least_makespan = least_makespan
        self._model, self._cp, self._shop = model, model.cp, model.shop

    def __getitem__(self, name: str) -> Sum:
        return getattr(self, name)

    def value(self, objective: Objective) -> Sum:
        if objective.sole_kpi:
            return self[objective.sole_kpi]
        return weighted(
            (fraction(weight) / fraction(objective.scales.get(name, 1)), self[name])
            for name, weight in objective.weights.items()
        )

    @cached_property
    def makespan(self) -> Sum:
        return Sum([(_ONE, self._last_end)])

    @cached_property
    def tardiness(self) -> Sum:
        terms = []
        for job, due in self._may_be_late():
            if job.weight:
                ticks = self._cp.new_int_var(0, self._model.deadlines[job.id] - due, "")
                self._cp.add_max_equality(ticks, [0, self._model.completion(job) - due])
                terms.append((fraction(job.weight), ticks))
        return Sum(terms)

    @cached_property
    def late_jobs(self) -> Sum:
        terms = []
        for job, due in self._may_be_late():
            late = self._cp.new_bool_var("")
            self._cp.add(self._model.completion(job) <= due).only_enforce_if(~late)
            terms.append((_ONE, late))
        return Sum(terms)

    @cached_property
    def flow_time(self) -> Sum:
        jobs = self._shop.jobs
        share = Fraction(1, len(jobs))
        terms = [(share, self._model.completion(job)) for job in jobs]
        return Sum(terms, -share * sum(job.release for job in jobs))

    @cached_property
    def setup_time(self) -> Sum:
        spent = (each for own in self._model.changeovers.values() for each in own)
        return Sum(
            ((Fraction(ticks), literal) for ticks, literal in spent if ticks),
            Fraction(sum(outset.changeovers for outset in self._model.outsets.values())),
        )

    @cached_property
    def energy(self) -> Sum:
        hours = Fraction(SECONDS_PER_TICK[self._shop.time_unit or "hour"], 3600)
        terms: list[Term] = []
        for machine in self._shop.machines:
            for visit in self._model.visits[machine.id]:
                mode = visit.mode
                power = fraction(machine.power if mode.power is None else mode.power)
                kwh = (
                    power * hours * mode.duration if mode.energy is None else fraction(mode.energy)
                )
                terms.append((kwh, visit.chosen))
            if machine.idle_power:
                terms.append((fraction(machine.idle_power) * hours, self._idle_ticks(machine)))
        return Sum(terms)

    @cached_property
    def cost(self) -> Sum:
        """For a tariff with one price, or none."""
        return weighted((fraction(window.price), self.energy) for window in self._shop.tariff[:1])

    @cached_property
    def _last_end(self) -> IntVar:
        end = self._cp.new_int_var(0, self._model.horizon, "")
        self._cp.add(end >= self._least_makespan)
        self._cp.add_max_equality(end, [self._model.completion(job) for job in self._shop.jobs])
        return end

    def _may_be_late(self) -> list[tuple[Job, int]]:
        jobs, deadlines = self._shop.jobs, self._model.deadlines
        return [(j, j.due) for j in jobs if j.due is not None and j.due < deadlines[j.id]]

    def _idle_ticks(self, machine: Machine) -> IntVar:
        by_span = self._shop.idle_policy == "span"
        switched_on = self._span(machine) if by_span else self._work_before_last_end(machine)
        busy = sum(visit.mode.duration * visit.chosen for visit in self._model.visits[machine.id])
        idle = self._cp.new_int_var(0, self._model.horizon, "")
        self._cp.add(idle == switched_on - busy)
        return idle

    def _span(self, machine: Machine) -> LinearExpr:
        most = self._model.working[machine.id].before(self._model.horizon)
        on, off = self._cp.new_int_var(0, most, ""), self._cp.new_int_var(0, most, "")
        for visit in self._model.visits[machine.id]:
            self._cp.add(on <= visit.work).only_enforce_if(visit.chosen)
            self._cp.add(off >= visit.work + visit.mode.duration).only_enforce_if(visit.chosen)
        return off - on

    def _work_before_last_end(self, machine: Machine) -> LinearExpr:
        working, horizon = self._model.working[machine.id], self._model.horizon
        if working.always:
            return self._last_end
        # As much as before its next working tick. The horizon stands in where none is left.
        spans = [*working.stretches(self._least_makespan, horizon), (horizon, horizon + 1)]
        next_tick, work = tick_within(self._cp, working, spans)
        self._cp.add(next_tick >= self._last_end)
        return work
