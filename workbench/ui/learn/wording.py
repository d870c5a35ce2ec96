"""What learners and policies do for a planner. All follows from what a learner declares."""

from workbench.model.policy import Policy
from workbench.model.run import UNDER_WAY
from workbench.plugin.learner import Learner
from workbench.ui.learn.shelf import has_controller

INTRODUCTION = (
    "A learner practises on a simulated copy of your shop: it meets thousands of breakdowns or "
    "arriving orders, tries the choices, and notes what turned out best. Your plans stay as they "
    "are.\n\n"
    "What it has learned is kept as a policy, which then makes that choice for you at once.\n\n"
    "Choose a learner, and press Train. You can go on planning meanwhile."
)


def role_of(learner: Learner) -> str:
    """A few words, for a list."""
    if learner.learns_from == "plan":
        return "chooses repairs"
    return f"tunes the solver {learner.tunes}" if learner.tunes else "steers simulations"


def method_of(learner: Learner) -> str:
    if learner.learns_from == "plan":
        return "It practises on made-up breakdowns of the plan shown, which stays as it is."
    return "It practises in a simulation, where orders keep arriving."


def purpose_of(learner: Learner) -> str:
    if learner.learns_from == "plan":
        return "When your plan breaks, it marks the repair that it expects to turn out best."
    uses = []
    if learner.tunes:
        uses.append(f"It sets the parameters of the solver {learner.tunes} to suit your shop.")
    if has_controller(learner):
        uses.append("A simulation shows whether it beats the plain rules.")
    return " ".join(uses)


def state_of(policy: Policy) -> str:
    if policy.status in UNDER_WAY:
        return f"Training, {policy.done:.0%}"
    if policy.status == "finished":
        return "Trained"
    return f"{policy.status.capitalize()} at {policy.done:.0%}"
