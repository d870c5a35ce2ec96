"""`atcs-dqn`: sweeps k1 and k2 of ATCS, and trains a DQN to adjust them (Heger and Voss 2021)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from workbench import hookimpl
from workbench.plugin.learner import Learner, Training
from workbench_atcs_dqn.parameters import AtcsDqnParameters

if TYPE_CHECKING:
    from workbench.model.objective import Objective
    from workbench.model.pictures import Picture
    from workbench.model.policy import Policy
    from workbench.model.shop import Shop
    from workbench.simulation.scenario import Scenario


class AtcsDqn(Learner):
    name = "atcs-dqn"
    summary = "Learns how to weigh due dates against changeovers, and adjusts that week by week."
    parameters = AtcsDqnParameters
    tunes = "atcs"
    usual_scenario = "heger"

    def prepare(self) -> None:
        from workbench_atcs_dqn.training import prepare

        prepare()

    def train(self, training: Training) -> None:
        from workbench_atcs_dqn.training import train

        train(training)

    def verify(self, policy: Policy) -> None:
        from workbench_atcs_dqn.content import content_of

        content_of(policy)
        AtcsDqnParameters(**policy.parameters)

    def controller(self, policy: Policy, scenario: Scenario) -> Any:
        from workbench_atcs_dqn.steering import steering_for

        return steering_for(policy, scenario)

    def tune(
        self, policy: Policy, shop: Shop, objective: Objective, notify: Callable[[str], None]
    ) -> dict[str, Any]:
        from workbench_atcs_dqn.tuning import pair_for

        return pair_for(policy, shop, objective, notify)._asdict()

    def pictures(self, policy: Policy) -> Sequence[Picture]:
        from workbench_atcs_dqn.pictures import pictures_of

        return pictures_of(policy)


@hookimpl
def register_learners(register: Callable[[Learner], None]) -> None:
    register(AtcsDqn())
