"""The decoder against the tick-by-tick oracle, on random shops with every feature."""

import numpy as np
import pytest
from hypothesis import given, settings

from tests.oracle import Oracle
from tests.random_shops import seeds, solvable_document
from workbench import Placement, Schedule, Shop
from workbench.engine.chance import new_stream
from workbench.engine.decoding.decoder import new_decoder
from workbench.engine.decoding.figures import FIGURES, MISSED, measure
from workbench.engine.decoding.genes import GENE, SOONEST, genes_of, solution_in
from workbench.engine.decoding.variation import cross
from workbench.engine.flatten import flatten, schedule_of, solution_of
from workbench.engine.jit import kernel
from workbench.model.kpis import KPI_NAMES


@kernel
def _measure(flat, decoder, genes, figures):
    measure(flat, decoder, genes, True, figures)


@kernel
def _cross(flat, mother, father, child, scratch, stream):
    cross(flat, mother, father, child, scratch, stream)


def decoded(shop, genes, fills_gaps):
    flat, figures = flatten(shop), np.zeros(FIGURES)
    _measure(flat, new_decoder(flat, fills_gaps), genes, figures)
    schedule = schedule_of(shop, flat, solution_in(genes))
    return [placement._asdict() for placement in schedule.operations], figures


def random_genes(flat, rng):
    genes = np.zeros(len(flat.operations), GENE)
    genes["job"] = rng.permutation(flat.operations["job"])
    genes["mode"] = rng.integers(flat.operations["modes_from"], flat.operations["modes_to"])
    return genes


def small_shop(*jobs):
    """A job is a list of (machine, duration, pinned start or None)."""

    def operation(number, machine, duration, start=None):
        pin = {} if start is None else {"pin": {"machine": machine, "start": start}}
        return {"id": str(number), "modes": [{"machine": machine, "duration": duration}], **pin}

    return Shop.from_dict(
        {
            "format": "workbench-shop/1",
            "machines": [{"id": "A"}, {"id": "B"}],
            "jobs": [
                {"id": f"J{j}", "operations": [operation(k, *step) for k, step in enumerate(steps)]}
                for j, steps in enumerate(jobs)
            ],
        }
    )


def starts_of(shop, order, fills_gaps):
    genes = np.zeros(len(order), GENE)
    genes["job"], genes["mode"] = order, range(len(order))
    return decoded(shop, genes, fills_gaps)[1][MISSED], genes["start"].tolist()


@pytest.mark.parametrize("fills_gaps", [False, True])
@settings(max_examples=150)
@given(seeds)
def test_it_misses_nothing_exactly_when_the_plan_is_valid_and_its_figures_are_true(
    fills_gaps, seed
):
    document, _ = solvable_document(seed)
    shop, oracle, rng = Shop.from_dict(document), Oracle(document), np.random.default_rng(seed)
    for _ in range(3):
        genes = random_genes(flatten(shop), rng)
        genes["mode"][rng.random(len(genes)) < 0.3] = SOONEST
        genes["hold"] = rng.integers(0, 40, len(genes)) * (rng.random(len(genes)) < 0.2)
        rows, figures = decoded(shop, genes, fills_gaps)
        truth = oracle.figures(rows)
        assert (truth is not None) == (figures[MISSED] == 0)
        if truth:
            assert figures[: len(KPI_NAMES)] == pytest.approx([truth[name] for name in KPI_NAMES])


@settings(max_examples=100)
@given(seeds)
def test_the_genes_of_a_plan_give_that_plan_again(seed):
    document, plan = solvable_document(seed, plain=False)
    if any("start" in op.get("pin", {}) for job in document["jobs"] for op in job["operations"]):
        # A pin may be in reach only by way of a family in between, which the decoder cannot see.
        for machine in document["machines"]:
            machine.pop("setups", None)
    shop = Shop.from_dict(document)
    flat, schedule = flatten(shop), Schedule(tuple(Placement(**row) for row in plan))
    genes = genes_of(flat, solution_of(shop, flat, schedule), with_waiting=True)
    rows, figures = decoded(shop, genes, fills_gaps=False)
    assert figures[MISSED] == 0
    assert sorted(rows, key=str) == sorted(plan, key=str)


def test_a_gap_is_filled_only_on_request_and_only_by_what_fits():
    shop = small_shop([("A", 3), ("B", 2)], [("B", 4)], [("B", 3)])
    assert starts_of(shop, [0, 0, 1, 2], fills_gaps=False) == (0, [0, 3, 5, 9])
    assert starts_of(shop, [0, 0, 1, 2], fills_gaps=True) == (0, [0, 3, 5, 0])


def test_work_goes_around_a_pin_and_a_missed_one_is_counted_in_ticks():
    shop = small_shop([("A", 3), ("B", 2, 4)], [("B", 5)], [("A", 3)])
    assert starts_of(shop, [1, 0, 2, 0], fills_gaps=False) == (0, [0, 4, 6, 3])
    assert starts_of(shop, [2, 0, 0, 1], fills_gaps=False) == (2, [3, 4, 6, 0])


@settings(max_examples=50)
@given(seeds)
def test_a_child_has_each_job_in_its_mothers_places_or_in_its_fathers_order(seed):
    flat, rng = flatten(Shop.from_dict(solvable_document(seed)[0])), np.random.default_rng(seed)
    mother, father, child = (random_genes(flat, rng) for _ in range(3))
    _cross(flat, mother, father, child, np.zeros((2, len(child) + 1), np.uint32), new_stream(rng))
    assert sorted(child["job"]) == sorted(mother["job"])
    moved = child["job"][child["job"] != mother["job"]]
    own, fathers = (genes["job"][np.isin(genes["job"], moved)] for genes in (child, father))
    assert own.tolist() == fathers.tolist()
    assert ((child["mode"] == mother["mode"]) | (child["mode"] == father["mode"])).all()
