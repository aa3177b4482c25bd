"""Saved scenarios beside the present one: as lines on one chart, and as columns of one table."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from housedash.runner.outcomes import Outcomes
from housedash.runner.saved import Saved
from housedash.runner.scenario import BASELINE, OWN, Scenario
from housedash.web.charts.figure import Axis, Figure, line_styles, plain_text
from housedash.web.declarations import Drawing, Overlaid, Page, Panel, Scene
from housedash.web.tables import table

NOW = "Current scenario"
_LONGEST_LABEL = 20
_Column = tuple[str, str]  # Its name in the table, and the title of its axis.


def lines(title: str, source: str, x: _Column, y: _Column, *, percent: bool = True) -> Panel:
    """A panel with one line a scenario. `source` is "experiment.table"."""
    experiment, name = source.split(".")
    draw = partial(_draw_lines, title, name, x, y, percent)
    return Panel(name=f"overlay_{y[0]}", experiment=experiment, draw=draw, tables=(name,))


def _draw_lines(
    title: str, source: str, x: _Column, y: _Column, percent: bool, scene: Scene
) -> Drawing | None:
    theme = scene.theme
    styles = line_styles(theme)
    drawn, missing = [], []
    for (name, result), style in zip(
        [Overlaid(NOW, scene.result), *scene.overlaid], styles, strict=False
    ):
        columns = result.tables[source]
        if columns and np.isfinite(columns[y[0]]).any():
            drawn.append((name, columns[x[0]], columns[y[0]], *style))
        else:
            missing.append(f"{name} has no such path.")
    if not drawn:
        return None
    xs, ys = (np.concatenate([line[axis] for line in drawn]) for axis in (1, 2))
    low, high = np.nanmin(ys), np.nanmax(ys)
    room = max(0.08 * (high - low), 0.001)
    figure = Figure(
        theme, Axis(x[1], xs.min(), xs.max()), Axis(y[1], low - room, high + room, percent)
    )
    figure.label_width, figure.label_rows = 135, 12
    for name, across, up, colour, dash in reversed(drawn):
        figure.line(across, up, colour, dash=dash, width=2.4 if colour == theme.accent else 1.8)
        figure.end_label(up[np.isfinite(up)][-1], _label(name), colour)
    grid = np.unique(xs)
    values = {
        f"{rank}. {_label(name)}": np.interp(grid, across, up, np.nan, np.nan)
        for rank, (name, across, up, *_) in enumerate(drawn, 1)
    }
    figure.hover(grid, x[1], values, ".1%" if percent else ".2f")
    return Drawing(title, figure.to_dict(), " ".join(missing))


def _label(name: str) -> str:
    """Short, and safe both as Plotly's text and inside its templates."""
    short = name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "\u2026"
    return plain_text(short).replace("%{", "%\N{ZERO WIDTH SPACE}{")


def side_by_side(
    page: Page, scenario: Scenario, outcomes: Outcomes, saved: Sequence[tuple[Saved, Outcomes]]
) -> Drawing:
    """The page's tiles for each scenario, above whatever sets the scenarios apart."""
    scenarios = [scenario, *(each.scenario for each, _ in saved)]
    results = [outcomes, *(each for _, each in saved)]
    rows = [
        [tile.label, *(tile.text(each.of(tile.experiment).result) for each in results)]
        for tile in page.tiles
    ]
    starts = [each.start_name for each in scenarios]
    if len(set(starts)) > 1:
        rows.append(["Starts from", *starts])
    changed = (key for each in scenarios for key in each.changes if not key.startswith(f"{OWN}."))
    for key in dict.fromkeys([*page.levers, *changed]):
        shown = [each.field(key).show(each.value(key)) for each in scenarios]
        if len(set(shown)) > 1 and not key.startswith(f"{BASELINE}."):
            rows.append([scenario.label(key), *shown])
    return Drawing(
        "Saved scenarios, side by side",
        table(
            ["Scenario", NOW, *(each.name for each, _ in saved)], rows, "numbers dense side-by-side"
        ),
        "Each keeps its own settings and baseline.",
        hint="Choose them under Scenarios.",
    )
