"""Each setting that sizes the work has a limit, and is refused past it before any work."""

from dataclasses import replace
from unittest.mock import Mock

import pytest

import housedash
from housedash.runner import links
from housedash.runner.scenario import Scenario
from tests.properties.strategies import SUBJECTS, fields_of

# Raising one of these calls for a look at `benchmarks.scaling`, which runs them all at their most.
POLICY = {
    f"policy_path.{lever}_{part}": limit
    for lever in ("loan_to_value", "interest_rate", "supply_elasticity")
    for part, limit in (("start", 19), ("phase_in", 40), ("duration", 120))
}
LIMITS = {
    "switching": {
        **{
            f"{name}.steps": 20_000
            for name in ("stability", "bifurcation", "regime_map", "phase", "basins")
        },
        "basins.points": 160,
        "lyapunov.points": 400,
        "lyapunov.steps": 40_000,
        "irf.interest_rate_duration": 200,
        "irf.loan_to_value_duration": 200,
        **dict.fromkeys(["irf.paths", "simulation.paths", "policy_search.paths"], 10_000),
        "bifurcation.points": 4000,
        "regime_map.points": 400,
        "irf.quarters": 200,
        "irf.shock_quarters": 8,
        "simulation.quarters": 400,
        "simulation.policy_quarter": 360,
    },
    "currency_union": {
        "irf.quarters": 400,
        "simulation.quarters": 2000,
        "plan.quarters": 400,
        "policy_path.quarters": 80,
        "stability.points": 100,
        "local_projections.lags": 8,
        "local_projections.horizon": 32,
        **POLICY,
    },
    "animal_spirits": {
        **{
            f"{name}.paths": 2000
            for name in ("simulation", "irf", "distribution", "correlations", "stability")
        },
        "simulation.quarters": 900,
        "irf.quarters": 200,
        "bifurcation.points": 200,
        "bifurcation.quarters": 900,
        "correlations.window": 200,
        "stability.points": 150,
        "policy_path.quarters": 80,
        **POLICY,
    },
    "life_cycle": {
        "history.first_year": 2100,
        "history.last_year": 2100,
        "bifurcation.points": 201,
        "calibrate.generations": 200,
        **POLICY,
    },
    "us_boom": {},
    "compare": {},
}


@pytest.mark.parametrize("model", SUBJECTS.values(), ids=SUBJECTS)
def test_every_count_has_its_limit_and_the_limit_is_allowed(model):
    counts = {
        key: field.bounds[1]
        for key, field in fields_of(model, *model.experiments).items()
        if getattr(field, "whole", False) and not key.endswith(".seed")
    }
    assert counts == LIMITS[model.name]
    largest = Scenario.of(model, None, counts)
    assert {key: largest.value(key) for key in counts} == counts


@pytest.mark.parametrize(("name", "key"), [(n, key) for n, held in LIMITS.items() for key in held])
def test_past_its_limit_a_count_is_refused_before_any_work(name, key, monkeypatch):
    model, limit, (experiment, setting) = SUBJECTS[name], LIMITS[name][key], key.split(".")
    work = Mock()
    monkeypatch.setitem(
        model.experiments, experiment, replace(model.experiments[experiment], compute=work)
    )
    for past in (limit + 1, 10**30, float("inf")):
        with pytest.raises(housedash.InputError, match=f"^{setting} cannot be .* to {limit}"):
            housedash.run(name, experiment, **{setting: past})
    work.assert_not_called()
    scenario, (problem,) = links.from_query(model, f"{key}={limit + 1}")
    assert scenario == Scenario.of(model)
    assert f"to {limit}" in problem


def test_a_grid_is_chosen_by_name_and_not_by_size():
    with pytest.raises(housedash.InputError, match="one of coarse, standard, fine"):
        housedash.run("us_boom", "boom", grid=1000)
