"""A policy's path in the currency union, against the model's impulse responses."""

from functools import partial

import numpy as np
import pytest
from pytest import approx

import housedash
from housedash.core.model import Inputs
from housedash.core.policy import Policy
from housedash.models.currency_union.experiments import policy_path
from housedash.models.currency_union.parameters import UnionParameters
from tests.policies import check_path, effects, extremes

run = partial(housedash.run, "currency_union")


def test_no_policy_has_exactly_no_effect():
    result = run("policy_path")
    assert result.tables["path"]["quarter"].tolist() == list(range(1, 21))
    assert not effects(result).any()
    assert not result.warnings


@pytest.mark.parametrize(
    ("persistence", "timing"),
    [(0.9, {"interest_rate_fade": 0.9}), (0, {"interest_rate_duration": 1})],
)
def test_a_path_that_fades_as_people_expect_is_the_impulse_response(persistence, timing):
    economy = {"shock_persistence": persistence, "home_size": 0.3}
    path = run("policy_path", interest_rate_change=-0.01, **timing, **economy).tables["path"]
    irf = {name: x[:20] for name, x in run("irf", **economy).tables["learning"].items()}
    for name in ("price", "output"):
        union = 0.3 * irf[f"home_{name}"] + 0.7 * irf[f"foreign_{name}"]
        assert 100 * np.log1p(path[name]) == approx(union, abs=1e-9)
    assert 100 * path["policy_rate"] == approx(irf["policy_rate"], abs=1e-9)
    highest = np.maximum(irf["home_price"], irf["foreign_price"])
    assert 100 * np.log1p(path["price_high"]) == approx(highest, abs=1e-9)


def test_a_shock_for_one_quarter_is_an_impulse_and_a_second_that_ends_it():
    policy = {"interest_rate_change": -0.01, "interest_rate_start": 3, "interest_rate_duration": 1}
    price = run("policy_path", **policy).tables["path"]["price"]
    irf = run("irf").tables["learning"]
    response = (irf["home_price"] + irf["foreign_price"])[:17] / 2
    assert not price[:3].any()
    assert 100 * np.log1p(price[3:]) == approx(response - 0.9 * np.r_[0, response[:-1]], abs=1e-9)


def test_a_rise_lowers_prices_and_the_policy_rate_and_says_so():
    result = run("policy_path", interest_rate_change=0.02, interest_rate_duration=8)
    assert (result.tables["path"]["price"][:8] < 0).all()
    assert "+200 bp, but the rate changes by \N{MINUS SIGN}286 bp" in result.warnings[0]
    assert "at most 11 bp" in result.summary["reading"]


def test_supply_does_nothing_alone_and_damps_a_move_of_the_rate():
    alone = run("policy_path", supply_elasticity_change=2, supply_elasticity_start=4)
    assert not effects(alone).any()
    assert "no effect" in alone.summary["reading"]
    package = run("policy_path", interest_rate_change=0.01, supply_elasticity_change=1)
    elastic = {"home_supply_elasticity": 10 / 3, "foreign_supply_elasticity": 10}
    assert effects(package) == approx(
        effects(run("policy_path", interest_rate_change=0.01, **elastic))
    )
    usual = run("policy_path", interest_rate_change=0.01).tables["path"]["price"]
    assert usual.min() < package.tables["path"]["price"].min() < 0


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ({"loan_to_value_change": -0.1}, "No LTV cap"),
        ({"intensity_of_choice_multiple": 2}, "No intensity of choice"),
        ({"supply_elasticity_change": 1, "supply_elasticity_start": 4}, "at once and lasts"),
        ({"supply_elasticity_change": 1, "foreign_supply_elasticity": 19}, "from 19 to 20"),
        ({"belief_gain": 0.02}, "Explosive"),
        ({"shock_persistence": 0, "interest_rate_path": "5" + " 10" * 4 + " 0" * 9}, "linear"),
    ],
)
def test_what_the_model_cannot_follow_is_refused(values, reason):
    with pytest.raises(housedash.HousedashError, match=reason):
        run("policy_path", interest_rate_change=0.01, **values)


def test_the_ends_of_every_range_give_a_sound_path():
    p = UnionParameters.of({})
    for policy in map(Policy.of, extremes()):
        if set(policy.moved) <= {"interest_rate", "supply_elasticity"}:
            check_path(policy_path.compute(Inputs(p, p, policy)))
