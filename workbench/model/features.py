"""What a shop asks of a solver, beyond a classic job shop."""

from workbench.model.shop import Shop, operations_of

FEATURES = {
    "alternatives": "alternative machines",
    "releases": "release dates",
    "lags": "lags between operations",
    "assemblies": "assemblies",
    "shifts": "shifts",
    "downtime": "downtime",
    "unbroken": "unbroken operations",
    "changeovers": "changeovers",
    "machine_pins": "operations pinned to machines",
    "start_pins": "pinned starts",
    "now": "current time",
    "machine_ready": "machines that are not yet free",
}


def features_of(shop: Shop) -> list[str]:
    operations = [operation for _, operation in operations_of(shop)]
    machines = shop.machines
    stops = any(machine.calendar or machine.down for machine in machines)
    present = {
        "alternatives": any(len(operation.modes) > 1 for operation in operations),
        "releases": any(job.release > 0 for job in shop.jobs),
        "lags": any(operation.lag for operation in operations),
        "assemblies": any(job.after for job in shop.jobs),
        "shifts": any(machine.calendar for machine in machines),
        "downtime": any(machine.down for machine in machines),
        "unbroken": stops and not all(operation.pausable for operation in operations),
        "changeovers": any(any(row.values()) for m in machines for row in m.setups.values()),
        "machine_pins": any(operation.pin for operation in operations),
        "start_pins": any(op.pin and op.pin.start is not None for op in operations),
        "now": shop.now > 0,
        "machine_ready": any(m.state and (m.state.ready or 0) > 0 for m in machines),
    }
    return [name for name in FEATURES if present[name]]
