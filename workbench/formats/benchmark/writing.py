"""Writes a shop in the flexible job shop layout, which holds only routings and durations."""

from workbench.formats.files import FilePath, write_text
from workbench.formats.notices import OnNotice
from workbench.model.shop import Shop, operations_of


def write_fjs(shop: Shop, path: FilePath, on_notice: OnNotice) -> None:
    number_of = {machine.id: number for number, machine in enumerate(shop.machines, 1)}
    choices = [len(operation.modes) for _, operation in operations_of(shop)]
    # Always with the third number, the mean count of machines: it rules out other readings.
    lines = [f"{len(shop.jobs)} {len(shop.machines)} {round(sum(choices) / len(choices), 2):g}"]
    for job in shop.jobs:
        parts = [str(len(job.operations))]
        for operation in job.operations:
            pairs = " ".join(f"{number_of[m.machine]} {m.duration}" for m in operation.modes)
            parts.append(f"{len(operation.modes)} {pairs}")
        lines.append("  ".join(parts))
    write_text(path, "\n".join([*lines, ""]))
    if lost := _left_out(shop):
        on_notice(
            f"{path} holds only routings and durations. Left out: {', '.join(lost)}. "
            "Write .json or .xlsx to keep everything."
        )


def _left_out(shop: Shop) -> list[str]:
    machines, jobs = shop.machines, shop.jobs
    operations = [operation for _, operation in operations_of(shop)]
    modes = [mode for operation in operations for mode in operation.modes]
    present = {
        "the ids of orders": any(job.id != f"J{n}" for n, job in enumerate(jobs, 1)),
        "the ids of operations": any(
            op.id != str(n) for job in jobs for n, op in enumerate(job.operations, 1)
        ),
        "the ids of machines": any(m.id != f"M{n}" for n, m in enumerate(machines, 1)),
        "the start date": shop.start is not None,
        "the time unit": shop.time_unit is not None,
        "the current time": shop.now != 0,
        "shifts": bool(shop.calendars),
        "the tariff": bool(shop.tariff),
        "the idle policy": shop.idle_policy != "horizon",
        "work centres": any(machine.group for machine in machines),
        "overtime": any(machine.overtime for machine in machines),
        "downtime": any(machine.down for machine in machines),
        "changeovers": any(machine.setups for machine in machines),
        "machine states": any(machine.state for machine in machines),
        "power and energy": any(machine.power or machine.idle_power for machine in machines)
        or any(mode.energy is not None or mode.power is not None for mode in modes),
        "families": any(job.family for job in jobs),
        "release dates": any(job.release for job in jobs),
        "due dates": any(job.due is not None for job in jobs),
        "weights": any(job.weight != 1 for job in jobs),
        "assemblies": any(job.after for job in jobs),
        "lags": any(operation.lag for operation in operations),
        "which operations may not pause": not all(op.pausable for op in operations),
        "pins": any(operation.pin for operation in operations),
        "notes (info)": any(job.info for job in jobs) or any(op.info for op in operations),
    }
    return [what for what, is_present in present.items() if is_present]
