"""Chooses the plots that suit the shape of an experiment."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from workbench.reports.drawing import Drawing
from workbench.simulation.estimates import Estimate
from workbench.studies import charts
from workbench.studies.document import labelled
from workbench.studies.scoring import Row, Scores
from workbench.studies.tables import best_of_each_method

_MOST_BARS = 20
_MOST_CASES = 6
"""That get a plot of their own."""
_LEAST_CASES_FOR_A_HISTOGRAM = 5
_MOST_HISTOGRAMS = 3
_MOST_CELLS_ACROSS = 40


def plots_of(scores: Scores) -> list[Drawing]:
    cases = [known for case in scores.rows if (known := [row for row in case if row.mean])]
    figure = scores.figures[0]
    sweeps = (plot for case in cases for plot in _sweeps(case, figure))
    return [
        *_ranking(scores),
        *_histograms(cases),
        *islice(sweeps, _MOST_CASES),
        *islice(_along_cases(cases, figure), _MOST_CASES),
    ]


def _ranking(scores: Scores) -> Iterator[Drawing]:
    """Each method at its best point, against the first."""
    first, changes, methods = scores.experiment.variants[0], {}, set()
    for each in scores.standings:
        if each.change and each.variant.method not in methods:
            methods.add(each.variant.method)
            mean, ci95 = each.change
            changes[each.variant.label] = Estimate(100 * mean, ci95 and 100 * ci95)
    if methods - {first.method}:
        title = f"Change in {scores.figures[0]} against {first.label}"
        shown = dict(islice(changes.items(), _MOST_BARS))
        yield charts.bars(title, "Less is better. Whiskers are 95% intervals.", shown, "%")


def _histograms(cases: list[list[Row]]) -> Iterator[Drawing]:
    """How often each point of a grid is best: apart for each value of a short axis, like load."""
    if len(cases) < _LEAST_CASES_FOR_A_HISTOGRAM:
        return
    axes = cases[0][0].case.axes
    sizes = {axis: len({case[0].case.axes[axis] for case in cases}) for axis in axes}
    most = min(_MOST_HISTOGRAMS, len(cases) // _LEAST_CASES_FOR_A_HISTOGRAM)
    short = [axis for axis, size in sizes.items() if 1 < size <= most][:1]
    counts: dict[str, Counter[str]] = {}
    for row in (row for case in cases for row in best_of_each_method(case) if row.variant.axes):
        title = labelled(row.variant.method, {axis: row.case.axes[axis] for axis in short})
        point = ", ".join(f"{axis}={value}" for axis, value in row.variant.axes.items())
        counts.setdefault(title, Counter())[point] += 1
    for title, count in counts.items():
        values = {point: Estimate(times, None) for point, times in count.most_common(_MOST_BARS)}
        axis = f"Cases in which it is best, of {count.total()}"
        yield charts.bars(f"The best settings of {title}", axis, values)


def _sweeps(case: list[Row], figure: str) -> Iterator[Drawing]:
    methods: dict[str, list[Row]] = {}
    for row in case:
        methods.setdefault(row.variant.method, []).append(row)
    series: dict[str, dict[str, list[tuple[float, Estimate]]]] = {}
    where = case[0].case.label
    for method, rows in methods.items():
        sizes = {axis: len({r.variant.axes[axis] for r in rows}) for axis in rows[0].variant.axes}
        axes = [axis for axis, size in sizes.items() if size > 1]
        if len(axes) > 1 and max(sizes.values()) <= _MOST_CELLS_ACROSS:
            cells: dict[tuple[str, str], float] = {}
            for row in rows:
                key = row.variant.axes[axes[0]], row.variant.axes[axes[1]]
                cells[key] = min(cells.get(key, math.inf), _mean(row).mean)
            rest = f", at the best {' and '.join(axes[2:])}" * (len(axes) > 2)
            title = f"Mean {figure} of {method} on {where}{rest}"
            yield charts.heat_map(title, axes[0], axes[1], cells)
        elif len(axes) == 1 and (line := _line([(r.variant.axes[axes[0]], r) for r in rows])):
            series.setdefault(axes[0], {})[method] = line
    for axis, named in series.items():
        yield charts.lines(f"Mean {figure} by {axis} on {where}", axis, figure, named)


def _along_cases(cases: list[list[Row]], figure: str) -> Iterator[Drawing]:
    """The methods along the first axis of the cases that has three numbers or more."""
    for axis in cases[0][0].case.axes if cases else ():
        groups: dict[str, dict[str, list[tuple[str, Row]]]] = {}
        for row in (row for case in cases for row in best_of_each_method(case)):
            rest = {key: value for key, value in row.case.axes.items() if key != axis}
            name = f"{row.variant.method} at its best" if row.variant.axes else row.variant.method
            group = groups.setdefault(labelled(row.case.subject, rest), {})
            group.setdefault(name, []).append((row.case.axes[axis], row))
        has_drawn = False
        for where, methods in groups.items():
            named = {name: line for name, rows in methods.items() if len(line := _line(rows)) > 2}
            if 0 < len(named) <= charts.MOST_LINES:
                has_drawn = True
                yield charts.lines(f"Mean {figure} by {axis} on {where}", axis, figure, named)
        if has_drawn:
            return


def _line(rows: list[tuple[str, Row]]) -> list[tuple[float, Estimate]]:
    """Empty unless every place is a number."""
    try:
        line = [(float(place), _mean(row)) for place, row in rows]
    except ValueError:
        return []
    return line if all(math.isfinite(x) for x, _ in line) else []


def _mean(row: Row) -> Estimate:
    assert row.mean is not None
    return row.mean
