"""Trains one agent on each worker."""

from functools import cache, partial

from workbench import Search, Shop
from workbench.engine.crew import Crew
from workbench.engine.decoding.course import Course
from workbench.engine.flatten import flatten
from workbench.engine.mending import prepare_for_pins
from workbench.engine.sample import sample_crew
from workbench_dldqn import DldqnParameters
from workbench_dldqn.agent import POLICIES, Agent, Settings, new_agent
from workbench_dldqn.guides import write_sequence
from workbench_dldqn.loops import run_episodes


def prepare(shop: Shop) -> None:
    _compile()
    prepare_for_pins(shop)


def solve(search: Search) -> None:
    with Crew(search, flatten(search.shop)) as crew:
        train(crew, search.parameters)


@cache
def _compile() -> None:
    with sample_crew() as crew:
        train(crew, DldqnParameters())


def settings_for(crew: Crew, parameters: DldqnParameters) -> Settings:
    paper, operations = parameters.preset == "paper", len(crew.flat.operations)
    flexible = len(crew.flat.modes) > operations
    preset = Settings(
        as_in_paper=paper,
        policy=POLICIES.index(parameters.policy),
        mu=parameters.mu,
        mu_decay=0.998 if paper else 0.99,
        epsilon=0.1 if paper else min(1 / operations, 0.1),
        # A large shop gets fewer episodes in the same time, so they go to fewer plans.
        stored=20 if paper else min(max(800 // operations, 1), 8),
        tolerance=0.0 if paper else 0.2 if flexible else 0.4,
        learning_rate=0.001 if paper else 0.01,
        slack_price=0.0 if paper else 0.3,
        masked=not paper,
        papers_reward=paper and parameters.reward != "growth",
        bound=max(float(crew.task.bound or 0), 1.0),
    )
    given = parameters.model_dump(exclude={"preset", "policy", "reward"}, exclude_none=True)
    return preset._replace(**given)


def train(crew: Crew, parameters: DldqnParameters) -> list[Agent]:
    """Reports the best plan that any of the agents has built."""
    task, flat, course = crew.task, crew.flat, Course(crew)
    settings = settings_for(crew, parameters)
    agents = [new_agent(flat, settings, crew.random) for _ in range(task.workers)]
    for genes in course.starting_genes(rules=()):
        for agent in agents:
            write_sequence(flat, genes, agent.guides[0])
            agent.counters["given"] = True
    steps = [partial(run_episodes, flat, course.goal, settings, agent) for agent in agents]
    for _ in course.rounds(steps, [agent.judge for agent in agents]):
        if course.is_optimal():
            break
        for agent in agents:
            agent.counters["progress"] = min(crew.progress, 1)
            agent.counters["pace"] = 1 / task.iterations if task.iterations else 0
    crew.report(course.best)
    return agents
