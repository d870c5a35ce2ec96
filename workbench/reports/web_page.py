"""A report as one HTML file, which loads nothing else and runs no script."""

from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from workbench.reports import palette
from workbench.reports.document import Report, cell_text
from workbench.reports.drawing import one_line
from workbench.reports.svg import FONT_FAMILY, svg_of


def html_of(report: Report) -> str:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    source = files(__package__).joinpath("web_page.html.jinja").read_text(encoding="utf-8")
    anchors: dict[str, int] = {}
    for number, section in enumerate(report.sections, 1):
        if section.title:
            anchors.setdefault(section.group or section.title, number)
    return environment.from_string(source).render(
        report=report,
        anchors=anchors,
        palette=palette,
        font_family=FONT_FAMILY,
        svg_of=svg_of,
        cell_text=lambda value, kind: one_line(cell_text(value, kind, report.clock)),
    )
