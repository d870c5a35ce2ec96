"""A second reading of the shop format, tick by tick, and brute force on top of it.

It works on plain documents whose unit is the hour, and shares nothing with the product.
"""

from datetime import datetime, timedelta
from functools import cache

DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
PATIENCE = 400
"""Ticks to look ahead for a start: more than two weeks."""


class Oracle:
    def __init__(self, shop):
        self.shop, self.now = shop, shop.get("now", 0)
        self.machines = {machine["id"]: machine for machine in shop["machines"]}
        self.jobs = {job["id"]: job for job in shop["jobs"]}
        self.operations = {(j["id"], o["id"]): o for j in shop["jobs"] for o in j["operations"]}
        self.works, self.price = cache(self._works), cache(self._price)

    def _covers(self, window, tick):
        moment = datetime.fromisoformat(self.shop["start"]) + timedelta(hours=tick)
        opens, closes = int(window["from"][:2]), int(window["to"][:2])
        since_opening = (moment.hour - opens) % 24
        day = DAYS[(moment - timedelta(hours=since_opening)).weekday()]
        return since_opening < ((closes - opens) % 24 or 24) and day in window.get("days", DAYS)

    def _works(self, name, tick):
        machine = self.machines[name]
        if tick < 0 or any(a <= tick < b for a, b in machine.get("down", [])):
            return False
        if "calendar" not in machine or any(a <= tick < b for a, b in machine.get("overtime", [])):
            return True
        return any(self._covers(w, tick) for w in self.shop["calendars"][machine["calendar"]])

    def _price(self, tick):
        return sum(w["price"] for w in self.shop.get("tariff", []) if self._covers(w, tick))

    def end_from(self, operation, mode, start):
        """None if it cannot start there."""
        tick, left = start, mode["duration"]
        while left:
            if self.works(mode["machine"], tick):
                left -= 1
            elif tick in (start, start + 10 * PATIENCE) or not operation.get("pausable", True):
                return None
            tick += 1
        return tick

    def ready(self, key, placed):
        """None until all that it waits for is placed."""
        job = self.jobs[key[0]]
        place = [operation["id"] for operation in job["operations"]].index(key[1])
        before = [(part, self.jobs[part]["operations"][-1]["id"]) for part in job.get("after", [])]
        if place:
            before = [(key[0], job["operations"][place - 1]["id"])]
        if any(other not in placed for other in before):
            return None
        ends = (placed[other]["end"] + self.operations[other].get("lag", 0) for other in before)
        return max([job.get("release", 0), *ends])

    def changeover(self, queue, row):
        """Behind that queue: when the machine is free, the ticks needed, and the ticks counted."""
        machine = self.machines[row["machine"]]

        def between(old, new):
            return machine.get("setups", {}).get(old, {}).get(new, 0)

        free, old, done = 0, None, 0
        if queue:
            free, old = queue[-1]["end"], self.jobs[queue[-1]["job"]].get("family")
        if row["start"] >= self.now and (not queue or queue[-1]["start"] < self.now):
            state = machine.get("state", {})
            free = max(free, self.now, state.get("ready", 0))
            if "family" in state:
                done, old = between(old, state["family"]), state["family"]
        ticks = between(old, self.jobs[row["job"]].get("family"))
        return free, ticks if row["start"] >= self.now else 0, ticks + done

    def row_at(self, key, mode, start, placed):
        """It at that start, behind all placed on its machine. None if that breaks a rule."""
        operation = self.operations[key]
        pin, ready = operation.get("pin", {}), self.ready(key, placed)
        row = {"job": key[0], "operation": key[1], "machine": mode["machine"], "start": start}
        if ready is None or start < ready or any(row[name] != pin[name] for name in pin):
            return None
        row["end"] = self.end_from(operation, mode, start)
        if row["end"] is None or (start < self.now and "start" not in pin):
            return None
        if mode["duration"]:
            free, needed, _ = self.changeover(self.queue(mode["machine"], placed.values()), row)
            room = sum(self.works(mode["machine"], tick) for tick in range(free, start))
            if start < free or room < needed:
                return None
        return row

    def queue(self, machine, rows):
        busy = (row for row in rows if row["machine"] == machine and row["end"] > row["start"])
        return sorted(busy, key=lambda row: row["start"])

    def mode_of(self, row):
        modes = self.operations[row["job"], row["operation"]]["modes"]
        return next((mode for mode in modes if mode["machine"] == row["machine"]), None)

    def figures(self, rows):
        """The KPIs of a plan that lists each operation once, or None if it breaks a rule."""
        placed, left = {}, sorted(rows, key=lambda row: row["start"])
        while left:
            row = next(
                r for r in left if self.ready((r["job"], r["operation"]), placed) is not None
            )
            key, mode = (row["job"], row["operation"]), self.mode_of(row)
            if mode is None or self.row_at(key, mode, row["start"], placed) != row:
                return None
            placed[key] = row
            left.remove(row)
        return self._kpis(placed)

    def _kpis(self, placed):
        makespan = max(row["end"] for row in placed.values())
        setup_time = energy = cost = 0
        for name, machine in self.machines.items():
            queue = self.queue(name, placed.values())
            on = range(makespan)
            if self.shop.get("idle_policy") == "span":
                on = range(queue[0]["start"], queue[-1]["end"]) if queue else []
            power = dict.fromkeys(on, machine.get("idle_power", 0))
            for place, row in enumerate(queue):
                setup_time += self.changeover(queue[:place], row)[2]
                mode = self.mode_of(row)
                kw = mode.get("power", machine.get("power", 0))
                kw = mode["energy"] / mode["duration"] if "energy" in mode else kw
                power |= dict.fromkeys(range(row["start"], row["end"]), kw)
            for tick, kw in power.items():
                if self.works(name, tick):
                    energy, cost = energy + kw, cost + kw * self.price(tick)
        done = [(j, placed[j["id"], j["operations"][-1]["id"]]["end"]) for j in self.jobs.values()]
        late = [(j.get("weight", 1), end - j["due"]) for j, end in done if end > j.get("due", end)]
        return {
            "makespan": makespan,
            "tardiness": sum(weight * ticks for weight, ticks in late),
            "late_jobs": len(late),
            "flow_time": sum(end - job.get("release", 0) for job, end in done) / len(done),
            "setup_time": setup_time,
            "energy": energy,
            "cost": cost,
        }

    def next_rows(self, placed, end_by=None):
        """Each way to place one more: as early as it can, or with `end_by` at any time."""
        for key, operation in self.operations.items():
            ready = None if key in placed else self.ready(key, placed)
            for mode in operation["modes"] if ready is not None else []:
                for start in range(
                    max(ready, 0),
                    end_by + 1 if end_by is not None else max(ready, self.now) + PATIENCE,
                ):
                    row = self.row_at(key, mode, start, placed)
                    if row and (end_by is None or row["end"] <= end_by):
                        yield key, row
                        if end_by is None:
                            break

    def random_plan(self, rng):
        placed = {}
        while len(placed) < len(self.operations):
            if not (choices := list(self.next_rows(placed))):
                return None
            key, row = rng.choice(choices)
            placed[key] = row
        return list(placed.values())

    def all_figures(self, end_by=None):
        """The KPIs of every plan without needless waiting, or with `end_by` of every plan."""
        layer = [{}]
        for _ in self.operations:
            grown = (
                {**placed, key: row}
                for placed in layer
                for key, row in self.next_rows(placed, end_by)
            )
            distinct = {frozenset(tuple(row.values()) for row in p.values()): p for p in grown}
            layer = list(distinct.values())
        return [self._kpis(placed) for placed in layer]
