"""The checks that a plugin should pass. They use it as the workbench does."""

from collections.abc import Iterator

from workbench.plugin.apart import Lost, apart
from workbench.plugin.conformance.outcome import Outcome
from workbench.plugin.registry import entry_named

SECONDS_FOR_A_CHECK = 60.0


def check_plugin(name: str) -> list[str]:
    """Puts an installed plugin through the conformance checks, and returns what is wrong with it.

    `name` is its entry point's. The checks run in another process, so a hang or a crash is a
    finding too. Raises InputError if no such plugin is installed.
    """
    return [str(outcome) for outcome in outcomes_of(name) if outcome.fault]


def outcomes_of(name: str) -> Iterator[Outcome]:
    entry_named(name)
    latest = Outcome(f"plugin {name}", "loads")
    try:
        for latest in apart(f"{__name__}.suite:serve", name, seconds=SECONDS_FOR_A_CHECK):
            if latest.is_over:
                yield latest
    except Lost as lost:
        yield latest._replace(fault=f"It {lost}. The checks after this were not run.")
