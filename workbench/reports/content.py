"""What the report, the work lists and the chart say. A new section is added here, once."""

from collections.abc import Iterator

from workbench.model.load import machine_loads
from workbench.model.run import Run, shop_title
from workbench.model.timeline import Timeline
from workbench.reports import gantt_pages, tables
from workbench.reports.document import BODY_WIDTH, Block, Report, Section, Tiles
from workbench.reports.drawing import Drawing, Inset, Shape, Text, shortened
from workbench.reports.gantt import Gantt
from workbench.reports.palette import ACCENT, MUTED
from workbench.reports.summary import (
    counted,
    origin_text,
    period_text,
    scope_text,
    stamp_text,
    tiles_of,
)

MOST_LATE_ORDERS = 100

_OVERVIEW_HEIGHT = 362
"""What the first page has left under its title and tiles."""
_DETAIL_HEIGHT = 486


def report_of(run: Run, timeline: Timeline) -> Report:
    title, gantt = shop_title(run.shop, run.source), Gantt(timeline)
    overview = gantt_pages.overview(gantt, BODY_WIDTH, _OVERVIEW_HEIGHT)
    sections = [
        Section("", [Tiles(tiles_of(run, timeline))]),
        Section("The plan at a glance", [*overview]),
        *_late_orders(timeline),
        _machine_load(timeline),
        *_energy(timeline),
        *([Section("Notes", [*run.notices])] if run.notices else []),
        *_details(gantt),
    ]
    heading = [scope_text(timeline), origin_text(run, timeline.clock)]
    return Report(title, f"{title} · {stamp_text(run)}", timeline.clock, sections, heading)


def work_lists_of(run: Run, timeline: Timeline) -> Report:
    title, sections = shop_title(run.shop, run.source), []
    for machine, table in tables.work_lists(timeline, for_print=True).items():
        blocks: list[Block] = [table] if table.rows else ["No work is planned on this machine."]
        note = f"Work list, {counted(len(table.rows), 'operation')}"
        sections.append(Section(machine, blocks, note, new_page=True))
    return Report(f"Work lists: {title}", f"{title} · {stamp_text(run)}", timeline.clock, sections)


def poster_of(run: Run, timeline: Timeline) -> Drawing:
    """The whole Gantt chart under a title, to stand alone as a picture."""
    chart, margin = gantt_pages.whole_chart(Gantt(timeline), BODY_WIDTH), 18
    title = shop_title(run.shop, run.source)
    figures = "  ·  ".join(f"{tile.label}: {tile.value}" for tile in tiles_of(run, timeline))
    shapes: list[Shape] = [
        Text(margin, 24, shortened(title, chart.width, 15, bold=True), 15, ACCENT, bold=True),
        Text(margin, 42, scope_text(timeline), 8, MUTED),
        Text(margin, 54, shortened(figures, chart.width, 8), 8, MUTED),
        Inset(margin, 68, chart),
    ]
    return Drawing(chart.width + 2 * margin, chart.height + 78, shapes, f"{title}: {chart.title}")


def _late_orders(timeline: Timeline) -> Iterator[Section]:
    """Nothing if all are on time: a tile says that."""
    late = [job for job in timeline.shop.jobs if timeline.tardiness(job)]
    if not late:
        return
    late.sort(key=timeline.tardiness, reverse=True)
    note = f"{counted(len(late), 'order')}, the worst first"
    if len(late) > MOST_LATE_ORDERS:
        note = f"The worst {MOST_LATE_ORDERS} of {len(late):,}. The Excel workbook lists them all."
    yield Section("Late orders", [tables.late_table(timeline, late[:MOST_LATE_ORDERS])], note)


def _machine_load(timeline: Timeline) -> Section:
    busiest = max(machine_loads(timeline), key=lambda load: load.utilisation)
    note = (
        f"{busiest.machine} is the busiest: it processes for {busiest.utilisation:.0%} "
        "of its working time."
    )
    return Section("Machine load", [tables.load_table(timeline)], note)


def _energy(timeline: Timeline) -> Iterator[Section]:
    if table := tables.energy_table(timeline):
        note = {
            "horizon": "Machines are switched on for the whole plan, in their working time.",
            "span": "A machine is switched on from its first start to its last end.",
        }[timeline.shop.idle_policy]
        idles = any(machine.idle_power for machine in timeline.shop.machines)
        yield Section("Energy", [table], note if idles else "")


def _details(gantt: Gantt) -> Iterator[Section]:
    if not gantt_pages.needs_details(gantt, BODY_WIDTH, _OVERVIEW_HEIGHT):
        return
    title, timeline = "The plan in detail", gantt.timeline
    details = gantt_pages.details(gantt, BODY_WIDTH, _DETAIL_HEIGHT)
    if not details:
        text = (
            f"Charts with labels would take more than {gantt_pages.MOST_DETAIL_PAGES} pages. "
            "The work lists and the Excel workbook hold every operation."
        )
        yield Section(title, [text])
    for machines, span, drawing in details:
        note = period_text(timeline.clock, *span)
        if len(machines) < len(timeline.shop.machines):
            note += f"  ·  {machines[0].id} to {machines[-1].id}"
        yield Section(title, [drawing], note, new_page=True)
