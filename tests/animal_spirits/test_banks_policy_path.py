"""A policy's path in the model with banks, against `irf` and an unbroken simulation."""

from functools import partial

import numpy as np
import pytest
from pytest import approx

import housedash
from housedash.core.model import Inputs
from housedash.core.policy import Policy
from housedash.models.animal_spirits import dynamics
from housedash.models.animal_spirits.coefficients import Coefficients
from housedash.models.animal_spirits.experiments import policy_path
from housedash.models.animal_spirits.parameters import SpiritsParameters
from tests.policies import check_path, effects, extremes

run = partial(housedash.run, "animal_spirits")
DEFAULT = SpiritsParameters.of({})


def follow(seed=0, **policy):
    return policy_path.compute(Inputs(DEFAULT, DEFAULT, Policy.of(policy)), seed)


def test_no_policy_has_exactly_no_effect():
    result = run("policy_path")
    assert result.tables["path"]["quarter"].tolist() == list(range(1, 21))
    assert not effects(result).any()
    assert not result.warnings


def test_a_shock_for_one_quarter_is_the_impulse_response():
    """By symmetry, a rise in a mirrored history is the opposite of a cut in the original."""
    path = follow(interest_rate_change=0.01, interest_rate_duration=1).tables["path"]
    rise, cut = (
        run("irf", impulse="rate", size=size, paths=policy_path.PAIRS).tables["response"]
        for size in (1, -1)
    )
    for ours, name in (
        (np.log1p(path["price"]), "house_price"),
        (np.log1p(path["output"]), "output"),
        (path["policy_rate"], "interest_rate"),
    ):
        assert 100 * ours == approx((rise[name] - cut[name])[:20] / 2, abs=1e-9)


def test_the_cap_agrees_with_the_reference_on_impact_and_waits_for_its_start():
    path = follow(loan_to_value_change=-0.05, loan_to_value_start=4).tables["path"]
    assert not path["price"][:4].any()
    assert 100 * np.log1p([path["output"][4], path["price"][4]]) == approx(
        [-0.351, -0.260], abs=0.001
    )


def test_histories_continue_as_one_unbroken_simulation():
    histories = dynamics.Histories.mirrored(DEFAULT, pairs=64, seed=3, quarters=20)
    same = Coefficients.of(DEFAULT)
    rules = [same] * 7 + [same._replace(el=1e-300)] * 13  # Two spells, with the same dynamics.
    continued = histories.continued(rules, ["output"], np.zeros((20, 6))).series["output"]
    whole = dynamics.simulate(DEFAULT, ["output"], paths=64, seed=3, quarters=20).series["output"]
    assert continued == approx(np.vstack([whole, -whole]), abs=1e-12)


def test_the_mean_hardly_depends_on_the_seed():
    prices = [follow(seed, loan_to_value_change=-0.1).tables["path"]["price"] for seed in range(4)]
    assert 0 < np.ptp(prices, axis=0).max() < 0.1 * np.abs(prices).max()


@pytest.mark.parametrize(
    "policy",
    [
        {"supply_elasticity_change": 1, "supply_elasticity_phase_in": 8},
        {"intensity_of_choice_multiple": 3},
    ],
)
def test_supply_and_intensity_open_the_band_and_leave_the_mean(policy):
    result = follow(**policy)
    path = result.tables["path"]
    assert not path["price"].any()
    assert path["price_low"][-1] < -0.005 < 0.005 < path["price_high"][-1]
    assert "swing" in result.summary["reading"]


def test_a_rate_that_moves_against_the_shock_is_reported_with_its_size():
    result = follow(interest_rate_change=0.02, interest_rate_duration=8)
    fall = -10_000 * result.tables["path"]["policy_rate"][7]
    assert "quarter 8 the shock to the rule is +200 bp" in result.warnings[0]
    assert f"\N{MINUS SIGN}{fall:.0f} bp" in result.warnings[0]
    assert not follow(interest_rate_change=0.01, interest_rate_duration=1).warnings


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ({"supply_elasticity_change": -0.3}, "supply elasticity from 0 to -0.3"),
        ({"loan_to_value": 0.9, "loan_to_value_change": 0.1}, "LTV cap from 90% to 100%"),
        ({"intensity_of_choice": 2, "intensity_of_choice_multiple": 6}, "from 2 to 12"),
        ({"patient_share": 1}, "no house prices"),
    ],
)
def test_what_the_model_cannot_follow_is_refused(values, reason):
    with pytest.raises(housedash.InputError, match=reason):
        run("policy_path", **values)


def test_the_ends_of_every_range_give_a_sound_path():
    for policy in extremes():
        if policy.get("supply_elasticity_change", 0) >= 0:
            check_path(follow(**policy))
