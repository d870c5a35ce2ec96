from tests.reports.plans import operation, random_run, timeline_of, workshop
from workbench.model.load import machine_loads
from workbench.model.timeline import Timeline


def test_worked_example():
    saw, drill, spare = machine_loads(timeline_of(workshop()))
    assert saw == ("Saw", 480, 30, 0, 510)
    assert drill == ("Drill", 60, 0, 1410, 1470)
    assert (saw.utilisation, spare.utilisation) == (480 / 510, 0)


def test_the_time_before_now_is_not_idle_time():
    jobs = [{"id": "A", "operations": [operation("1", "M", 4)]}]
    (load,) = machine_loads(timeline_of({"now": 100, "machines": [{"id": "M"}], "jobs": jobs}))
    assert (load.available, load.utilisation) == (4, 1)


def test_a_machine_that_never_works_has_no_utilisation():
    jobs = [{"id": "A", "operations": [operation("1", "M", 4)]}]
    machines = [{"id": "M"}, {"id": "Broken", "down": [[0, 9]]}]
    assert machine_loads(timeline_of({"machines": machines, "jobs": jobs}))[1].utilisation == 0


def test_changeovers_agree_with_the_kpi():
    for run in map(random_run, range(50)):
        loads = machine_loads(Timeline(run.shop, run.schedule))
        assert sum(load.changeover for load in loads) == run.kpis["setup_time"]
        assert all(load.idle >= 0 for load in loads)
