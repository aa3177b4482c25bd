"""Every panel and tile of the model's pages."""

import json

import plotly.graph_objects as go
import pytest
from dash.development.base_component import Component

from housedash.models.life_cycle import MODEL
from housedash.models.life_cycle.experiments import sweep
from housedash.runner.execute import execute
from housedash.runner.scenario import Scenario
from housedash.web.charts.theme import THEMES
from housedash.web.declarations import Scene
from housedash.web.pages import PAGES

OURS = [page for page in PAGES.values() if page.model is MODEL]
SCENARIO = Scenario.of(MODEL, None, {"calibrate.generations": 1})


@pytest.mark.parametrize("page", OURS, ids=lambda page: page.name)
def test_every_panel_draws_valid_plotly_with_and_without_a_baseline(page, monkeypatch):
    monkeypatch.setitem(sweep._VALUES, "loan_to_value", (0.8, 0.9))
    for panel in page.panels:
        result, settings = (
            execute(SCENARIO, panel.experiment, {}),
            SCENARIO.settings[panel.experiment],
        )
        json.dumps(result.to_dict(), allow_nan=False)
        assert set(panel.tables) <= set(result.tables)
        for baseline, theme in zip((None, result), THEMES.values(), strict=True):
            drawing = panel.draw(Scene(SCENARIO, settings, result, baseline, theme))
            assert (
                go.Figure(drawing.body).data
                if panel.is_chart
                else isinstance(drawing.body, Component)
            )
    for tile in page.tiles:
        summary = execute(SCENARIO, tile.experiment, {}).summary
        assert tile.caption.format(**summary)
        assert tile.absent if summary[tile.name] is None else tile.show(summary[tile.name])
