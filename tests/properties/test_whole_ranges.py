"""Anywhere within its bounds, an experiment gives a sound result that draws, or a typed error."""

from dataclasses import replace

import pytest
from hypothesis import HealthCheck, Phase, given, settings

from housedash import HousedashError
from housedash.core.policy import POLICY_PATH
from housedash.runner.scenario import Scenario, key_of
from housedash.studies.comparison import COMPARISON
from tests.properties.soundness import check_pages, check_result, check_words
from tests.properties.strategies import SUBJECTS, changes, scenarios

# The experiments that are quick enough, with how many scenarios each gets.
EXAMPLES = {
    "switching": {
        **dict.fromkeys(["stability", "bifurcation", "irf", "simulation", "regime_map"], 30),
        **dict.fromkeys(["phase", "basins", "lyapunov"], 15),
        "policy_search": 5,
    },
    "currency_union": {
        **dict.fromkeys(["irf", "simulation", "plan", POLICY_PATH], 20),
        **dict.fromkeys(["stability", "sensitivity", "frontier"], 5),
    },
    "animal_spirits": dict.fromkeys(SUBJECTS["animal_spirits"].experiments, 8),
    "life_cycle": {"equilibrium": 3, "calibrate": 2},
    "us_boom": {"stationary": 8, "teaching": 15},
}
SIZES = ("paths", "points", "generations")  # Held at their least here; see test_sizes.py.
COARSE = {"grid": "coarse", "baseline.grid": "coarse"}


def cheapest(model, experiment):
    declared = model.experiments[experiment].settings.declared()
    least = {key_of(experiment, n): declared[n].bounds[0] for n in SIZES if n in declared}
    return least | (COARSE if model.name == "us_boom" else {})


@pytest.mark.parametrize(
    ("name", "experiment"), [(name, each) for name, held in EXAMPLES.items() for each in held]
)
def test_any_scenario_gives_a_sound_result_or_a_typed_error(name, experiment):
    model, verdicts = SUBJECTS[name], []
    declared = model.experiments[experiment]

    @settings(
        max_examples=EXAMPLES[name][experiment],
        suppress_health_check=[HealthCheck.too_slow],
        phases=[Phase.generate] if declared.heavy else list(Phase),
    )
    @given(scenarios(model, experiment, fixed=cheapest(model, experiment)))
    def check(scenario):
        inputs, baseline = scenario.inputs(experiment), None
        try:
            result = declared.compute(inputs)
            if scenario.pinned and not declared.heavy:
                baseline = declared.compute(replace(inputs, parameters=scenario.baseline))
        except HousedashError as error:
            assert declared.heavy or experiment == POLICY_PATH, "no other may give up or refuse"
            check_words(str(error))
            return
        check_result(result)
        check_pages(scenario, experiment, result, baseline)
        verdicts.append(result.verdict)

    check()
    assert verdicts


@settings(max_examples=8)
@given(changes(COMPARISON, ""))
def test_any_move_gives_a_sound_comparison_while_the_heavy_models_are_pending(move):
    scenario, parts = Scenario.of(COMPARISON, None, move), {}
    declared, inputs = COMPARISON.experiments["effects"], scenario.inputs("effects")
    for name, task in declared.builds_on(inputs).items():
        if not (part := task.model.experiments[task.experiment]).heavy:
            parts[name] = part.compute(task.inputs)
    result = declared.compute(replace(inputs, parts=parts))
    check_result(result)
    check_pages(scenario, "effects", result)
