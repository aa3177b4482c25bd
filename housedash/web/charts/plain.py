"""Charts and tables for any result, made from nothing but its names and units."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from housedash.core.result import Result, Table
from housedash.core.settings import FLAG, TEXT
from housedash.core.words import MINUS, listed
from housedash.runner.workbooks import rows_in
from housedash.web.charts.figure import Axis, Figure, line_styles, plain_text
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import table

MOST_LINES = 4
MOST_ROWS = 40
_FRACTION = "fraction"


class Chart(NamedTuple):
    """Columns with one unit, drawn against the first column of their table."""

    table: str
    x: str
    columns: tuple[str, ...]


def charts_in(result: Result) -> list[Chart]:
    """The charts of every table whose first column is a rising series of numbers."""
    charts = []
    for name, columns in result.tables.items():
        if _is_series(columns):
            x, *others = columns
            by_unit: dict[str, list[str]] = {}
            for other in others:
                if columns[other].dtype.kind in "iuf" and np.isfinite(columns[other]).any():
                    by_unit.setdefault(result.units[other], []).append(other)
            charts += [
                Chart(name, x, tuple(alike[start : start + MOST_LINES]))
                for alike in by_unit.values()
                for start in range(0, len(alike), MOST_LINES)
            ]
    return charts


def nth_chart(index: int, slots: int, scene: Scene) -> Drawing | None:
    """One of the result's charts, if it has that many. The last slot says what is left out."""
    charts = charts_in(scene.result)
    left_out = [name for chart in charts[slots:] for name in chart.columns] * (index == slots - 1)
    note = f"Not drawn: {listed(left_out)}. The CSV holds every column." * bool(left_out)
    return lines(charts[index], scene, note) if index < len(charts) else None


def lines(chart: Chart, scene: Scene, note: str = "") -> Drawing:
    """A line for each column, and thinner ones for a pinned baseline and for saved scenarios."""
    theme, units = scene.theme, scene.result.units
    is_single = len(chart.columns) == 1
    cases = [("", scene.result), *scene.overlaid]
    cases += [("Baseline", scene.baseline)] if scene.baseline else []
    styles, drawn = line_styles(theme), []
    for rank, (case, result) in enumerate(cases):
        columns = result.tables.get(chart.table, {})
        for index, name in enumerate(chart.columns):
            if {chart.x, name} <= columns.keys():
                colour, dash = styles[(index + rank * len(chart.columns)) % len(styles)]
                if result is scene.baseline and rank:
                    colour, dash = theme.baseline, styles[index][1]
                label = ", ".join(filter(None, [case, label_of(name) * (not is_single)]))
                label = label or "Scenario" * (len(cases) > 1)
                drawn.append((columns[chart.x], columns[name], colour, dash, _safe(label), rank))
    across = _axis(label_of(chart.x), units[chart.x], [line[0] for line in drawn], 0)
    up = _axis("", units[chart.columns[0]], [line[1] for line in drawn], 0.08)
    figure = Figure(theme, across, up)
    figure.label_width = 24 + 6 * max(len(line[4]) for line in drawn)
    for x, y, colour, dash, label, rank in reversed(drawn):
        figure.line(x, y, colour, dash=dash, width=1.5 if rank else 2.2, label=label)
    own = scene.result.tables[chart.table]
    values = {_safe(label_of(name)): own[name] for name in chart.columns}
    figure.hover(own[chart.x], _safe(label_of(chart.x)), values, ".2%" if up.percent else ",.4~r")
    names = listed([name.replace("_", " ") for name in chart.columns])
    title = label_of(f"{names}, by {chart.x}")
    return Drawing(title, figure.to_dict(), note, height=280)


def summary(title: str, shows_verdict: bool, scene: Scene) -> Drawing:
    """Each summary value with its unit, beside the baseline's and those of saved scenarios."""
    result, cases = scene.result, [("Scenario" if scene.baseline else "Value", scene.result)]
    cases += [("Baseline", scene.baseline)] if scene.baseline else []
    cases += scene.overlaid
    rows = [
        [
            _heading(name, result.units),
            *(_cell(each.summary.get(name), result.units[name]) for _, each in cases),
        ]
        for name in result.summary
    ]
    header = ["Result", *(name for name, _ in cases)] * bool(rows)
    return Drawing(title.removesuffix("."), table(header, rows), result.verdict * shows_verdict)


def nth_table(index: int, scene: Scene) -> Drawing | None:
    """One of the tables that give no chart, if there are that many."""
    result = scene.result
    charted = {chart.table for chart in charts_in(result)}
    names = [name for name, columns in result.tables.items() if columns and name not in charted]
    if index >= len(names):
        return None
    columns = result.tables[names[index]]
    units = [result.units[name] for name in columns]
    top = rows_in({name: values[:MOST_ROWS] for name, values in columns.items()})
    rows = [list(map(_cell, row, units)) for row in top]
    count = len(next(iter(columns.values())))
    note = f"The first {MOST_ROWS} of {count:,} rows. The CSV holds all." * (count > MOST_ROWS)
    header = [_heading(name, result.units) for name in columns]
    return Drawing(label_of(names[index]), table(header, rows), note)


def label_of(name: str) -> str:
    """A name in code as a label: "price_gap" becomes "Price gap"."""
    return name[:1].upper() + name[1:].replace("_", " ")


def _is_series(columns: Table) -> bool:
    x = next(iter(columns.values()), np.empty(0))
    is_numeric = len(x) > 1 and x.dtype.kind in "iuf" and np.isfinite(x).all()
    return bool(is_numeric and (x[1:] > x[:-1]).all())


def _unit(name: str, unit: str) -> str:
    """The unit as the screen shows it, or nothing if the name says it already."""
    if unit in (TEXT, FLAG) or unit.removesuffix("s") == name.lower():
        return ""
    return "%" + unit.removeprefix(_FRACTION) if unit.startswith(_FRACTION) else unit


def _axis(label: str, unit: str, series: list[Any], margin: float) -> Axis:
    values = np.concatenate(series).astype(float)
    low, high = (float(pick(values[np.isfinite(values)])) for pick in (np.min, np.max))
    room = margin * (high - low) if high > low else max(0.05 * abs(high), 0.01)
    title = ", ".join(filter(None, [label, _unit(label, unit)]))
    return Axis(_safe(label_of(title)), low - room, high + room, unit.startswith(_FRACTION))


def _heading(name: str, units: Mapping[str, str]) -> str:
    shown = _unit(name, units[name])
    return label_of(name) + f" ({shown})" * (shown not in ("", "%"))


def _cell(value: object, unit: str) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, int | float):
        return "none" if value is None else str(value)
    if unit.startswith(_FRACTION):
        text = f"{100 * value + 0.0:.3g}%" if abs(value) < 9.99 else f"{value:,.0%}"
    else:
        text = f"{value:,.0f}" if abs(value) >= 10_000 else f"{value + 0.0:.4g}"
    return text.replace("-", MINUS)


def _safe(text: str) -> str:
    return plain_text(text).replace("%{", "%\N{ZERO WIDTH SPACE}{")
