"""Bars side by side for a few named groups, each with its value."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from housedash.core.result import Floats
from housedash.web.charts.figure import Axis, Figure, typed
from housedash.web.charts.theme import Theme

_GROUP_WIDTH = 0.76
_MOST_LARGE_LABELS = 6  # More than these would touch in the large type of Present mode.


class Bars(NamedTuple):
    """One bar in each group."""

    label: str
    values: Floats
    colour: str


def grouped_bars(
    theme: Theme,
    groups: Sequence[str],
    x_title: str,
    y: Axis,
    series: Sequence[Bars],
    show: Callable[[float], str],
    *,
    labels_change: bool = False,
) -> dict[str, Any]:
    """The finished figure. Several series are named in the right margin, in their colours.

    Where the bars are too narrow for a label each, `labels_change` gives each group one label: the
    change from its first bar to its last.
    """
    x, width = np.arange(len(groups), dtype=float), _GROUP_WIDTH / len(series)
    figure = Figure(theme, Axis(x_title, -0.5, len(groups) - 0.5), y)
    figure.label_rows = 8
    for rank, (label, values, colour) in enumerate(series):
        at = x + (rank + 0.5) * width - _GROUP_WIDTH / 2
        marker = {"color": theme.tint(colour, 0.85), "line": {"width": 0}}
        figure.add(
            {
                "type": "bar",
                "x": typed(at),
                "y": typed(values),
                "width": 0.94 * width,
                "marker": marker,
            }
        )
        for place, value in zip(at, values, strict=True):
            if np.isfinite(value) and not labels_change:
                figure.label(place, max(value, 0), show(value), colour)
        if len(series) > 1:
            figure.end_label(
                y.high - (rank + 1) * (y.high - y.low) / 8, f"\N{BLACK SQUARE} {label}", colour
            )
    if labels_change:
        tops = np.max([each.values for each in series], axis=0)
        for place, top, change in zip(x, tops, series[-1].values - series[0].values, strict=True):
            if np.isfinite(change):
                figure.label(place, top, show(change), series[-1].colour)
    figure.hover(x, list(groups), {each.label: each.values for each in series})
    drawn = figure.to_dict()
    labels = len(groups) * (1 if labels_change else len(series))
    drawn["layout"]["meta"] = {"isCrowded": labels > _MOST_LARGE_LABELS}
    drawn["layout"]["barmode"] = "overlay"
    drawn["layout"]["xaxis"] |= {"tickvals": x.tolist(), "ticktext": list(groups), "ticks": ""}
    return drawn
