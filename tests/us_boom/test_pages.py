"""Every panel and tile of the model's pages, on finished results and on the first interim one."""

import json
from dataclasses import replace

import plotly.graph_objects as go
import pytest
from dash.development.base_component import Component

from housedash.models.us_boom import MODEL
from housedash.models.us_boom.episode import YEARS, Date
from housedash.models.us_boom.experiments import boom, gain_sweep, policy_search
from housedash.runner.scenario import Scenario
from housedash.web.charts.theme import THEMES
from housedash.web.charts.us_boom import paths
from housedash.web.declarations import Scene
from housedash.web.pages import PAGES

OURS = [page for page in PAGES.values() if page.model is MODEL]
SCENARIO = Scenario.of(
    MODEL, None, {"grid": "coarse", "boom.news": True, "convergence.last_year": 2021}
)


def first_and_last(name):
    shown = []
    final = MODEL.experiments[name].compute(replace(SCENARIO.inputs(name), interim=shown.append))
    return [*shown[:1], final]


@pytest.mark.long
@pytest.mark.parametrize("page", OURS, ids=lambda page: page.name)
def test_every_panel_draws_valid_plotly_with_and_without_a_baseline(page, monkeypatch):
    monkeypatch.setitem(gain_sweep.VALUES, "learning_gain", (0.0, 0.62))
    monkeypatch.setattr(policy_search, "CAPS", (0.8,))
    monkeypatch.setattr(policy_search, "RATE_CHANGES", (0.005,))
    results = {name: first_and_last(name) for name in {p.experiment for p in page.panels}}
    for panel in page.panels:
        settings, final = SCENARIO.settings[panel.experiment], results[panel.experiment][-1]
        for result in results[panel.experiment]:
            json.dumps(result.to_dict(), allow_nan=False)
            assert set(panel.tables) <= set(result.tables)
            for baseline, theme in zip((None, final), THEMES.values(), strict=True):
                body = panel.draw(Scene(SCENARIO, settings, result, baseline, theme)).body
                assert go.Figure(body).data if panel.is_chart else isinstance(body, Component)
    for tile in page.tiles:
        for result in results[tile.experiment]:
            value = result.summary[tile.name]
            assert tile.caption_for(result)
            assert tile.absent if value is None else tile.show(value)


@pytest.mark.parametrize(
    ("values", "accuracy", "rate"),
    [
        ({"boom_loan_to_value": 0.8}, False, False),
        ({"grid": "fine"}, True, False),
        ({"grid": "fine", "baseline.grid": "fine"}, False, False),
        ({"interest_rate": 0.03}, False, True),
        ({"interest_rate": 0.03, "boom_interest_rate": 0.025}, False, False),
        ({"boom_interest_rate": 0.03}, False, False),
    ],
)
def test_the_price_chart_names_differences_from_the_baseline_that_are_easy_to_miss(
    values, accuracy, rate
):
    scenario = Scenario.of(MODEL, None, values, pinned=True)
    dates = [Date(*[1.0] * len(Date._fields))] * len(YEARS)
    result = boom.report(
        scenario.inputs("boom"), dict.fromkeys(("learning", "income_and_credit"), dates)
    )
    scene = Scene(scenario, scenario.settings["boom"], result, result, THEMES["light"])
    note = paths.price(scene).note
    assert ("other accuracy settings (Grid)" in note) == accuracy
    assert ("follows the interest rate" in note) == rate
