import pytest

import workbench


@pytest.mark.parametrize(
    ("file", "solver", "objective", "iterations", "optimum"),
    [
        ("benchmarks/jsp/ft06.txt", "tabu", "makespan", 5000, 55),
        ("benchmarks/jsp/orb07.txt", "tabu", "makespan", 200_000, 397),
        ("benchmarks/fjsp/mk01.fjs", "tabu", "makespan", 5000, 40),
        ("benchmarks/fjsp/mk01.fjs", "anneal", "makespan", 200_000, 40),
    ],
)
def test_published_optima_are_reached(shared, file, solver, objective, iterations, optimum):
    shop = workbench.read_shop(shared / file)
    run = workbench.solve(shop, objective, solver=solver, iterations=iterations, workers=2)
    assert run.value == optimum


def test_the_search_ends_by_itself_at_the_lower_bound(shared):
    run = workbench.solve(
        workbench.read_shop(shared / "benchmarks/fjsp/mk03.fjs"), iterations=10**15
    )
    assert (run.solver, run.value, run.gap, run.status) == ("tabu", 204, 0, "finished")
