"""The shops of Adibi et al. (2010), Shahrabi et al. (2017), and Heger and Voss (2021)."""

from functools import cache
from typing import Any

from workbench.folders import data_folder
from workbench.simulation.scenario import Scenario


def adibi() -> Scenario:
    summary = "Adibi et al. 2010: a job shop of 10 machines that fail, lightly loaded."
    lengths = {"interarrival": 200, "jobs": 1200, "warm_up": 200}
    return _job_shop(name="adibi", summary=summary, objective="plan_value", **lengths)


def shahrabi() -> Scenario:
    summary = "Shahrabi et al. 2017: the same job shop, busier, judged by flow time."
    return _job_shop(name="shahrabi", summary=summary, interarrival=120, jobs=2200, warm_up=200)


def heger() -> Scenario:
    groups, families = "ABCDE", ("1", "2", "3")
    setups = {"1": {"2": 5, "3": 10}, "2": {"1": 5, "3": 10}, "3": {"1": 5, "2": 5}}
    steps = [{"machine": group, "time": "uniform(1, 99)"} for group in 2 * groups]
    return Scenario.from_dict(
        {
            "name": "heger",
            "summary": "Heger and Voss 2021: a flow shop with changeovers and vehicles.",
            "time_unit": "minute",
            "interarrival": 58.5,
            "jobs": 12_500,
            "warm_up": 2500,
            "objective": "tardiness",
            "due_factor": 3,
            "mix": [70, 30, 0],
            "vehicles": {"count": 3, "trip": "normal(10, 1)", "empty_trip": 2},
            "machines": [
                {"id": f"{group}{number}", "group": group, "setups": setups}
                for group in groups
                for number in (1, 2)
            ],
            "products": [{"id": f"P{each}", "family": each, "steps": steps} for each in families],
        }
    )


def _job_shop(**keys: Any) -> Scenario:
    machines = [f"M{number}" for number in range(1, 11)]
    steps = [{"machine": machine, "time": "uniform(20, 100)"} for machine in machines]
    return Scenario.from_dict(
        {
            "due_factor": "normal(10, 2)",
            "mtbf": 5700,
            "mttr": 300,
            "initial_jobs": 10,
            "machines": [{"id": machine} for machine in machines],
            "products": [{"id": "Job", "shuffled": True, "steps": steps}],
            "initial_products": _abz6(),
            **keys,
        }
    )


@cache
def _abz6() -> list[dict[str, Any]]:
    """The papers start from this benchmark. If the library lacks it, ten orders are drawn."""
    path = data_folder() / "library" / "abz6.txt"
    if not path.is_file():
        return []
    from workbench.formats.library.catalogue import recognise
    from workbench.formats.shops import read_shop

    if not (found := recognise(path)) or found[0].name != "abz6":
        return []
    return [
        {
            "id": f"abz6 {job.id}",
            "steps": [
                {"machine": each.modes[0].machine, "time": each.modes[0].duration}
                for each in job.operations
            ],
        }
        for job in read_shop(path).jobs
    ]
