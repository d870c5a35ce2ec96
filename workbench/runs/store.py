"""Keeps runs in one SQLite file."""

import hashlib
import json
import os
import sqlite3
import time
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from sqlite_utils import Database
from sqlite_utils.db import NotFoundError

from workbench.folders import data_folder
from workbench.model.checker import check
from workbench.model.errors import InputError, bulleted
from workbench.model.objective import Objective
from workbench.model.run import UNDER_WAY, Run, Status, shop_title
from workbench.model.schedule import Placement, Schedule
from workbench.model.shop import Shop
from workbench.runs.schema import bring_up_to_date

_SILENT_SECONDS = 20
"""A search saves every few seconds. One that has not for this long was cut off."""

_LOCK_WAIT_SECONDS = 30

_PLAIN_FIELDS = (
    *("source", "solver", "solver_version", "time_limit", "iterations"),
    *("seed", "workers", "seconds", "bound", "error"),
)
_SUMMARY_FIELDS = ("shop_title", "time_unit", "source", "solver", "seconds")


@dataclass(frozen=True, kw_only=True)
class RunSummary:
    """A line in the list of runs. `RunStore.load` gives the whole run."""

    id: int
    parent: int | None
    name: str
    created: datetime
    status: Status
    shop_title: str
    shop_hash: str
    """Equal for runs of exactly the same shop."""
    time_unit: str | None = None
    source: str
    solver: str
    objective: Objective
    seconds: float
    kpis: dict[str, float]
    front_kpis: tuple[dict[str, float], ...] = ()


class RunStore:
    """The runs in `path`, else in $WORKBENCH_DB, else in the user's data folder.

    Each call is one transaction on a connection of its own, so threads and processes may share it.
    """

    def __init__(self, path: str | os.PathLike[str] | None = None) -> None:
        chosen = path or os.environ.get("WORKBENCH_DB") or data_folder() / "runs.db"
        self.path = Path(chosen).expanduser().absolute()
        self._last_shop: tuple[Shop, str, str] | None = None
        with self._transaction():
            pass

    def runs(self) -> list[RunSummary]:
        """Newest first."""
        with self._transaction() as db:
            return [
                RunSummary(
                    **{key: row[key] for key in _SUMMARY_FIELDS},
                    **_shared_fields(row),
                    shop_hash=row["shop"],
                    kpis=json.loads(row["kpis"]),
                    front_kpis=tuple(json.loads(row["front_kpis"])),
                )
                for row in db.table("runs").rows_where(order_by="id DESC")
            ]

    def load(self, run_id: int) -> Run:
        with self._transaction() as db:
            row = self._row(db, run_id)
            plan = db.table("plans").get(run_id)
            document = json.loads(db.table("shops").get(row["shop"])["document"])
            placements, front = json.loads(plan["placements"]), json.loads(plan["front"])
        shop, damaged = Shop.from_dict(document), f"Run {run_id} is damaged"
        return Run(
            **{key: row[key] for key in _PLAIN_FIELDS},
            **_shared_fields(row),
            shop=shop,
            schedule=self._checked(shop, placements, damaged),
            front=tuple(self._checked(shop, rows, damaged) for rows in front),
            parameters=json.loads(row["parameters"]),
            progress=tuple(map(tuple, json.loads(plan["progress"]))),
            notices=tuple(json.loads(row["notices"])),
        )

    def save(self, run: Run) -> Run:
        """Adds a run that has a plan, or updates one from this store. Returns it with its id."""
        if run.schedule is None:
            raise InputError("A run without a plan cannot be kept.")
        heading = "A plan that breaks rules cannot be kept"
        schedule, *front = (
            self._checked(run.shop, plan.operations, heading) for plan in (run.schedule, *run.front)
        )
        return self._save_checked(replace(run, schedule=schedule, front=tuple(front)))

    def _save_checked(self, run: Run) -> Run:
        """For `conduct`, whose plans have just passed the checker and are saved again and again."""
        assert run.schedule is not None
        shop_hash, document = self._stored_form(run.shop)
        identity = {"shop": shop_hash, "created": run.created.isoformat()}
        row = {
            **{key: getattr(run, key) for key in _PLAIN_FIELDS},
            "saved": time.time(),
            "status": run.status,
            "parameters": _json(run.parameters),
            "objective": _json(asdict(run.objective)),
            "kpis": _json(run.kpis),
            "front_kpis": _json([schedule.kpis for schedule in run.front]),
            "notices": _json(run.notices),
        }
        plan = {
            "progress": _json(run.progress),
            "placements": _json(run.schedule.operations),
            "front": _json([schedule.operations for schedule in run.front]),
        }
        with self._transaction(write=True) as db:
            runs, number = db.table("runs"), run.id
            db.execute("INSERT OR IGNORE INTO shops VALUES (?, ?)", [shop_hash, document])
            # An id alone may be that of another store's run.
            if runs.count_where(
                "id = ? AND shop = ? AND created = ?", [number, *identity.values()]
            ):
                assert number is not None
                runs.update(number, row)
            else:
                parent = run.parent if runs.count_where("id = ?", [run.parent]) else None
                row |= {**identity, "name": run.name, "parent": parent}
                row["shop_title"] = shop_title(run.shop, run.source)
                row["time_unit"] = run.shop.time_unit
                number = runs.insert(row).last_rowid
            db.table("plans").insert({"run": number, **plan}, replace=True)
        return replace(run, id=number)

    def rename(self, run_id: int, name: str) -> None:
        with self._transaction(write=True) as db:
            self._row(db, run_id)
            db.table("runs").update(run_id, {"name": name})

    def delete(self, run_id: int) -> None:
        """Runs that started from it stay, and take its parent."""
        with self._transaction(write=True) as db:
            parent = self._row(db, run_id)["parent"]
            db.execute("UPDATE runs SET parent = ? WHERE parent = ?", [parent, run_id])
            db.table("runs").delete(run_id)
            db.table("shops").delete_where("hash NOT IN (SELECT shop FROM runs)")

    def _checked(self, shop: Shop, rows: Iterable[Iterable[Any]], heading: str) -> Schedule:
        placements = tuple(map(Placement._make, rows))
        verdict = check(shop, Schedule(placements))
        if not verdict.valid:
            problem = bulleted(heading, verdict.violations)
            raise InputError(problem, str(self.path))
        return Schedule(placements, kpis=verdict.kpis, start=shop.start, time_unit=shop.time_unit)

    def _row(self, db: Database, run_id: int) -> dict[str, Any]:
        if 0 < run_id < 2**63:
            for row in db.table("runs").rows_where("id = ?", [run_id]):
                return row
        raise InputError(f"There is no run {run_id}. `workbench runs` lists them.", str(self.path))

    def _stored_form(self, shop: Shop) -> tuple[str, str]:
        """A search saves the same shop again and again, so the last one is remembered."""
        known = self._last_shop
        if known is None or known[0] is not shop:
            known = self._last_shop = (shop, *hash_and_document(shop))
        return known[1:]

    @contextmanager
    def _transaction(self, write: bool = False) -> Iterator[Database]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self.path, timeout=_LOCK_WAIT_SECONDS)) as connection:
                db = Database(connection, execute_plugins=False)
                db.execute("PRAGMA foreign_keys = ON")
                bring_up_to_date(db, self.path)
                # A deferred transaction that later writes fails at once if another got in between.
                db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                with connection:
                    yield db
        except (json.JSONDecodeError, NotFoundError) as error:
            problem = "The run store is damaged. Restore it from a backup, or delete the run."
            raise InputError(problem, str(self.path)) from error
        except (sqlite3.Error, OSError) as error:
            reason = error.strerror if isinstance(error, OSError) else error
            raise InputError(
                f"The run store cannot be used: {reason}. Check the file, its permissions and the "
                "free space, or name another with --db or WORKBENCH_DB.",
                str(self.path),
            ) from error


def hash_and_document(shop: Shop) -> tuple[str, str]:
    document = _json(shop.to_dict())
    return hashlib.sha256(document.encode()).hexdigest(), document


def _shared_fields(row: dict[str, Any]) -> dict[str, Any]:
    cut_off = row["status"] in UNDER_WAY and time.time() - row["saved"] > _SILENT_SECONDS
    return {
        "id": row["id"],
        "parent": row["parent"],
        "name": row["name"],
        "created": datetime.fromisoformat(row["created"]),
        "status": "interrupted" if cut_off else row["status"],
        "objective": Objective(**json.loads(row["objective"])),
    }


def _json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), default=lambda number: number.item())
