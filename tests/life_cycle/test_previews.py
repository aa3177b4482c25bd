"""Each main lever's preview, against the exact result between the values that were solved."""

import numpy as np
import pytest

from housedash.core.model import Task
from housedash.models.life_cycle import MODEL
from housedash.models.life_cycle.experiments import common, surface
from housedash.runner.cache import key_for, shared_cache
from housedash.runner.execute import compute
from housedash.runner.previews import surfaces_of
from housedash.runner.scenario import Scenario
from housedash.web.pages.life_cycle import EXPECTATIONS, HISTORY, PAGE
from tests.requests import post, until

PRICE, RENT, YOUNG_OWNERS, SURFACE_PRICE = 0.005, 0.01, 0.015, 0.02  # As the model's page says.


def preview(name, lever, values):
    inputs = Scenario.of(MODEL, None, values).inputs(name)
    ((declared, source),) = surfaces_of(Task(MODEL, name, inputs), [lever])
    key = key_for(MODEL.name, source.experiment, source.inputs)
    stored = shared_cache().get_or_compute(key, lambda: declared.prepare(source.inputs))
    return declared.read(inputs, stored)


def both(name, lever, values):
    near = preview(name, lever, values)
    exact = compute(MODEL, name, Scenario.of(MODEL, None, values).inputs(name))
    assert near.units == exact.units
    assert near.tables.keys() == exact.tables.keys()
    return near, exact


@pytest.mark.parametrize("page", [PAGE, EXPECTATIONS, HISTORY], ids=lambda page: page.name)
def test_each_main_slider_has_a_preview_for_all_that_is_in_view(page):
    scenario = Scenario.of(MODEL)
    in_view = page.parts[: 1 + min(page.first_screen, 3 if page is EXPECTATIONS else 4)]
    for name in {name for part in in_view for name in page.experiments_of(part)}:
        for lever in set(page.levers) & set(scenario.parameters.declared()):
            (chosen,) = surfaces_of(Task(MODEL, name, scenario.inputs(name)), [lever])
            assert lever in chosen.preview.levers


@pytest.mark.long
@pytest.mark.parametrize(
    ("lever", "value", "others"),
    [
        ("loan_to_value", 0.73, {}),
        ("loan_to_value", 0.85, {}),
        ("loan_to_value", 1.04, {}),
        ("interest_rate", 0.014, {}),
        ("interest_rate", 0.055, {}),
        ("supply_elasticity", 0.5, {}),
        ("supply_elasticity", 0.05, {"interest_rate": 0.05}),
        ("expected_growth", -0.065, {}),
        ("expected_growth", 0.053, {}),
        ("attentive_share", 0.93, {"expected_growth": 0.04}),
    ],
)
def test_a_line_is_near_the_exact_results(lever, value, others):
    values = {lever: value, **others}
    for name in ("equilibrium", "long_run"):
        near, exact = (each.summary for each in both(name, lever, values))
        assert near["price"] == pytest.approx(exact["price"], rel=PRICE)
        assert near["rent"] == pytest.approx(exact["rent"], rel=RENT)
    near, exact = (each.summary for each in both("ownership", lever, values))
    assert near["is_example"] == exact["is_example"]
    assert near["young_ownership_before"] == pytest.approx(exact["young_ownership_before"])
    assert near["young_ownership"] == pytest.approx(exact["young_ownership"], abs=YOUNG_OWNERS)
    near, exact = (each.summary for each in both("profiles", lever, values))
    assert near["peak_net_worth"] == pytest.approx(exact["peak_net_worth"], rel=0.02)


@pytest.mark.long
def test_a_line_is_exact_at_the_baseline_and_absent_beyond_its_ends():
    for name in ("equilibrium", "long_run", "ownership", "profiles"):
        near, exact = both(name, "interest_rate", {})
        assert (near.verdict, near.summary) == (exact.verdict, pytest.approx(exact.summary))
    inputs = Scenario.of(MODEL).inputs("long_run")
    ((declared, source),) = surfaces_of(Task(MODEL, "long_run", inputs), ["interest_rate"])
    stored = shared_cache().get(key_for(MODEL.name, source.experiment, source.inputs))
    beyond = inputs.parameters.model_copy(update={"interest_rate": 0.07})
    assert declared.read(type(inputs)(beyond, inputs.baseline, inputs.settings), stored) is None


@pytest.mark.long
@pytest.mark.parametrize(
    "values", [{"attentive_share": 0.3}, {"attentive_share": 0.9, "supply_elasticity": 0.5}]
)
def test_the_surface_is_near_the_exact_curves_and_years(values):
    near, exact = both("history", "attentive_share", values)
    prices = [each.tables["path"]["price"] for each in (near, exact)]
    assert prices[0] == pytest.approx(prices[1], rel=SURFACE_PRICE)
    near, exact = both("expectations", "attentive_share", values)
    prices = [each.tables["by_elasticity"]["price"] for each in (near, exact)]
    shown = np.isfinite(prices[0])
    assert shown.mean() > 0.7
    assert prices[0][shown] == pytest.approx(prices[1][shown], rel=SURFACE_PRICE)
    assert (surface.LEFT_OUT in near.warnings) == (not shown.all())
    assert common.NOT_CLEARED not in near.warnings


@pytest.mark.long
def test_the_surface_gives_no_preview_of_a_concept_that_it_cannot_follow():
    assert preview("history", "attentive_share", {"history.concept": "temporary"}) is None


@pytest.mark.long
def test_the_years_of_expected_growth_are_previewed_exactly():
    values = {"extrapolation_years": 2, "history.last_year": 2006}
    near, exact = both("history", "extrapolation_years", values)
    assert near.to_dict() == exact.to_dict()


@pytest.mark.long
@pytest.mark.parametrize("move", ["loan_to_value=0.84", "interest_rate=0.043"])
def test_a_drag_on_the_page_is_marked_as_a_preview(client, move):
    parts = list(PAGE.parts[: 1 + PAGE.first_screen])
    asking = {"page": PAGE.name, "asker": "previews", "visible": parts, "panels": parts}

    def dragged():
        post(client, "", lane="later", **asking)
        panels = post(client, move, dragging=True, **asking).get("panels", {})
        return list(panels) == parts and panels

    panels = until(dragged, 300)
    assert all(panels[part]["props"][f"card:{part}"]["data-preview"] for part in parts)
