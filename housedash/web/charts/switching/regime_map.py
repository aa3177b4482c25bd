"""The map of long-run amplitude over two levers."""

from typing import Any

import numpy as np

from housedash.models.switching.parameters import LEVERS
from housedash.web.charts.figure import DASH, Figure, typed
from housedash.web.charts.switching.bifurcation import lever_axis
from housedash.web.declarations import Drawing, Scene

_DARKEST = 0.6  # The amplitude at which the colour scale ends.


def draw(scene: Scene) -> Drawing:
    """Amplitude in blue, runaway in orange, and the boundary of local stability."""
    theme, table, side = scene.theme, scene.result.tables["map"], scene.settings.points
    x_name, y_name = scene.settings.x_axis, scene.settings.y_axis
    across, up = LEVERS[x_name], LEVERS[y_name]
    figure = Figure(theme, lever_axis(across), lever_axis(up))
    cells: dict[str, Any] = {
        "type": "heatmap",
        "x": typed(table[x_name][:side]),
        "y": typed(table[y_name][::side]),
    }
    x_style, y_style = figure.x.hover_style, figure.y.hover_style
    where = f"{across.label} %{{x:{x_style}}}<br>{up.label} %{{y:{y_style}}}"
    cells |= {"hoverinfo": "all", "hoverongaps": False}
    figure.add(
        cells
        | {
            "z": typed(table["amplitude"].reshape(side, side)),
            "zmin": 0,
            "zmax": _DARKEST,
            "colorscale": [
                [0, theme.tint(theme.accent, 0.04)],
                [1, theme.tint(theme.accent, 0.85)],
            ],
            "colorbar": {
                "title": {
                    "text": "Largest gap, % of fundamental",
                    "side": "right",
                    "font": {"size": 11},
                },
                "tickformat": ".0%",
                "thickness": 10,
                "outlinewidth": 0,
            },
            "hovertemplate": f"{where}<br>Largest gap %{{z:.0%}}<extra></extra>",
        }
    )
    if table["runs_away"].any():
        figure.add(
            cells
            | {
                "z": typed(np.where(table["runs_away"], 1, np.nan).reshape(side, side)),
                "colorscale": [[end, theme.tint(theme.danger, 0.45)] for end in (0, 1)],
                "showscale": False,
                "hovertemplate": f"{where}<br>Prices run away<extra></extra>",
            }
        )
    if scene.baseline:
        before: Any = scene.baseline.summary
        edge_x, edge_y = scene.baseline.tables["boundary"].values()
        figure.line(edge_x, edge_y, theme.baseline, width=1.5, dash=DASH)
        figure.dots([before["x_value"]], [before["y_value"]], theme.baseline, size=11)
    edge_x, edge_y = scene.result.tables["boundary"].values()
    figure.line(edge_x, edge_y, theme.ink, width=1.5, dash=DASH)
    figure.you_are_here(scene.scenario.value(x_name), scene.scenario.value(y_name))
    if len(edge_x):
        figure.label_point(
            edge_x[len(edge_x) // 6], edge_y[len(edge_x) // 6], "Stability threshold"
        )
    grey = " Grey is the baseline." if scene.baseline else ""
    orange = " Orange runs away." if table["runs_away"].any() else ""
    return Drawing(
        "How large the swings get, over two levers",
        figure.to_dict(hovermode="closest"),
        f"{scene.result.verdict}{orange}{grey} At the stability threshold, a tiny gap stops dying "
        "out; swings become large only at the tipping point.",
        hint="Click to set both levers.",
    )
