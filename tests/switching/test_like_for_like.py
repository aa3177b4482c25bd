"""A baseline and its scenario share mechanism and horizon, however the scenario is given."""

import json
from itertools import product
from pathlib import Path

import pytest

import housedash
from housedash.models.switching import MODEL
from housedash.runner import export, links, scenario_files
from housedash.runner.scenario import Scenario
from tests.requests import action, post

RELEASED = sorted((Path(__file__).parents[1] / "released" / "caps").glob("*.json"))
OWN = "own.name=Mine&own.position_limits=false&own.supply_elasticity=0"


def linked(query):
    scenario, problems = links.from_query(MODEL, query)
    assert not problems
    return scenario


def limits(scenario):
    return scenario.parameters.position_limits, scenario.baseline.position_limits


@pytest.mark.parametrize("start", ["preset=NL", OWN])
@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("baseline=pinned", (False, False)),
        ("loan_to_value=1", (True, True)),
        ("loan_to_value=0.9&baseline=pinned", (True, True)),
        ("baseline.loan_to_value=0.8", (True, True)),
        ("loan_to_value=0.8&position_limits=false&baseline=pinned", (False, False)),
        ("loan_to_value=0.8&position_limits=true&baseline=pinned", (True, False)),
        ("loan_to_value=0.8&baseline.position_limits=false", (True, False)),
        ("position_limits=false&baseline.loan_to_value=0.8", (False, True)),
    ],
)
def test_a_cap_turns_limits_on_for_both_unless_the_user_set_them(start, query, expected):
    assert limits(linked(f"{start}&{query}")) == expected


@pytest.mark.parametrize("preset", [None, "NL"])
def test_every_way_to_set_cap_and_switch_survives_a_link_and_a_file(preset):
    keys = [side + k for side in ("", "baseline.") for k in ("loan_to_value", "position_limits")]
    for values in product(*[(None, 0.9, 0.8), (None, False, True)] * 2):
        given = {key: value for key, value in zip(keys, values, strict=True) if value is not None}
        scenario = Scenario.of(MODEL, preset, given)
        assert linked(links.to_query(scenario)) == scenario
        assert scenario_files.from_document(scenario_files.to_document(scenario)) == scenario


def test_a_switch_set_to_the_presets_value_still_holds_when_a_cap_comes_later(client):
    reply = post(
        client, "preset=NL&position_limits=false", action("slide", key="loan_to_value", value=0.8)
    )
    assert limits(linked(reply["query"])) == (False, False)
    assert "LTV cap has no effect unless" in json.dumps(reply)


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.stem)
def test_files_of_the_first_release_keep_every_value(path):
    stored = json.loads(path.read_text())
    assert scenario_files.to_document(scenario_files.from_path(path)) == stored


def test_a_saved_preset_does_not_count_as_having_set_the_switch():
    saved = scenario_files.from_document(scenario_files.to_document(linked("preset=NL")))
    assert limits(saved.edited({"loan_to_value": 0.8})) == (True, True)


def test_loosening_the_cap_does_not_calm_the_market():
    loose, usual = (
        housedash.run("switching", "simulation", "NL", baseline={}, loan_to_value=cap)
        for cap in (1.0, 0.9)
    )
    assert loose.scenario["baseline"] == usual.scenario["parameters"]
    assert loose.summary["boom_peak"] > usual.summary["boom_peak"]
    assert loose.warnings == ()


@pytest.mark.parametrize("start", ["", "preset=NL", OWN])
@pytest.mark.parametrize(
    "move", ["loan_to_value=1", "position_limits=true", "position_limits=false"]
)
def test_no_lever_or_switch_changes_a_horizon(start, move):
    for key in ("simulation.quarters", "irf.quarters"):
        assert linked(f"{start}&{move}").value(key) == linked(start).value(key)


@pytest.mark.parametrize("start", ["preset=NL", OWN])
def test_exported_python_runs_the_same_pair(start):
    scenario, names = linked(f"{start}&loan_to_value=0.8&baseline=pinned"), {}
    exec(export.to_python(scenario, "simulation", ()), names)
    for name, parameters in (("result", scenario.parameters), ("baseline", scenario.baseline)):
        assert names[name].scenario["parameters"] == dict(parameters)
        assert names[name].summary["horizon_years"] == 10
