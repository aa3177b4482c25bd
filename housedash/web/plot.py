"""A result's chart as a plotly Figure, drawn by the page's own code but without a server."""

import base64
import textwrap
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from plotly.graph_objects import Figure

from housedash.core.errors import InputError, unknown
from housedash.core.result import Result
from housedash.runner.execute import baseline_result
from housedash.runner.scenario import Scenario
from housedash.runner.scenario_files import from_document
from housedash.web.charts import plain
from housedash.web.charts.figure import plain_text
from housedash.web.charts.theme import THEMES
from housedash.web.declarations import Drawing, Scene
from housedash.web.pages import PAGES

_Draw = Callable[[Scene], Drawing | None]
_HEIGHT, _TITLE_HEIGHT = 400, 44


def figure_of(result: Result, panel: str | None) -> Figure:
    """The named chart, or the first that has something to show. A pinned baseline is in it too."""
    if not (name := result.experiment):
        raise InputError("Only a result from housedash.run or housedash.compare can be plotted.")
    scenario = from_document(dict(result.scenario))
    charts = _charts(scenario, result)
    if panel is not None and panel not in charts:
        raise unknown("chart", panel, charts) if charts else _nothing_to_draw(result)
    has_baseline = scenario.pinned and PAGES[scenario.model.name].presets
    baseline = baseline_result(scenario, name) if has_baseline else None
    scene = Scene(scenario, scenario.settings[name], result, baseline, THEMES["light"])
    for draw in charts.values() if panel is None else [charts[panel]]:
        if (drawing := draw(scene)) and isinstance(drawing.body, dict):
            return _titled(Figure(_with_arrays(drawing.body)), drawing)
    raise _nothing_to_draw(result)


def _charts(scenario: Scenario, result: Result) -> dict[str, _Draw]:
    """The pages' charts of this experiment, and then plain ones by table and by column."""
    charts: dict[str, _Draw] = {}
    for page in PAGES.values():
        for panel in page.panels if page.model is scenario.model else ():
            if panel.is_chart and panel.experiment == result.experiment:
                charts.setdefault(panel.name, panel.draw)
    for chart in plain.charts_in(result):
        charts.setdefault(chart.table, partial(plain.lines, chart))
        for column in chart.columns:
            charts.setdefault(column, partial(plain.lines, chart._replace(columns=(column,))))
    return charts


def _nothing_to_draw(result: Result) -> InputError:
    return InputError(
        f"This result of {result.experiment} has no such chart to draw; to_frame() gives its "
        f"numbers. {result.verdict}"
    )


def _with_arrays(part: Any) -> Any:
    """Turn Plotly's binary form back into arrays, so that `figure.data[0].y` can be read."""
    if isinstance(part, list):
        return list(map(_with_arrays, part))
    if not isinstance(part, dict):
        return part
    if "bdata" not in part:
        return {name: _with_arrays(value) for name, value in part.items()}
    shape = [int(length) for length in str(part.get("shape", -1)).split(",")]
    return np.frombuffer(base64.b64decode(part["bdata"]), part["dtype"]).reshape(shape)


def _titled(figure: Figure, drawing: Drawing) -> Figure:
    """On the page, the title stands outside the figure."""
    title = "<br>".join(map(plain_text, textwrap.wrap(drawing.title, 90)))
    return figure.update_layout(
        template="none",
        title={"text": title, "x": 0.01, "font": {"size": 15, "color": THEMES["light"].ink}},
        height=max(drawing.height or 0, _HEIGHT),
        margin={"t": (figure.layout.margin.t or 0) + _TITLE_HEIGHT},
        meta={"note": drawing.note},
    )
