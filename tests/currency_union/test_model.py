"""Reference numbers from an independent implementation, invariants and second routes."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from pytest import approx

import housedash
from housedash.core.fields import Number
from housedash.models.currency_union import MODEL, responses
from housedash.models.currency_union.edge import critical_gain
from housedash.models.currency_union.equations import (
    NEXT,
    NOW,
    STATES,
    as_system,
    bond_weight,
    rows,
    system,
)
from housedash.models.currency_union.parameters import UnionParameters
from housedash.models.currency_union.solver import Solution, solve
from housedash.models.currency_union.steady_state import COUNTRIES, DEPRECIATION, SteadyState
from housedash.runner.scenario import Scenario
from tests.properties.soundness import check_result

run = partial(housedash.run, "currency_union")
PAPER = UnionParameters.of({})
UNEVEN = UnionParameters.of(
    {"home_size": 0.3, "price_growth_response": 0.1, "shock_persistence": 0.7}
)
STATE = np.random.default_rng(0).standard_normal(len(STATES))


@pytest.mark.parametrize(
    ("economy", "column", "end", "value", "quarter"),
    [
        ("learning", "home_price", max, 1.7489, 2),
        ("learning", "foreign_price", max, 1.4265, 1),
        ("learning", "home_price", min, -0.4532, 14),
        ("learning", "foreign_price", min, -0.2080, 10),
        ("learning", "home_bonds", max, 0.0221, 5),
        ("rational", "home_bonds", max, 0.0041, 16),
        ("rational", "home_price", max, 0.1437, 0),
        ("rational", "foreign_price", max, 0.1289, 0),
        ("rational", "home_price", min, -0.0053, None),
        ("rational", "foreign_price", min, -0.0094, None),
        ("rational", "home_investment", max, 0.4792, 0),
        ("rational", "foreign_investment", max, 1.2891, 0),
        ("rational", "home_stock", max, 0.0185, None),
        ("rational", "foreign_stock", max, 0.0550, None),
        ("rational", "home_output", max, 0.0795, 0),
        ("rational", "foreign_output", max, 0.0812, 0),
        ("rational", "home_consumption", max, 0.0771, 0),
        ("rational", "foreign_consumption", max, 0.0768, 0),
    ],
)
def test_the_papers_shock(economy, column, end, value, quarter):
    path = run("irf", quarters=80).tables[economy][column].tolist()
    assert end(path) == approx(value, abs=1e-4)
    assert quarter in (None, path.index(end(path)))


def test_the_easing_raises_the_nominal_rate_unless_it_fades_fast():
    impact = {name: column[0] for name, column in run("irf").tables["learning"].items()}
    union = {
        name: (impact[f"home_{name}"] + impact[f"foreign_{name}"]) / 2
        for name in ("inflation", "real_rate")
    }
    assert (impact["policy_rate"], *union.values()) == approx((1.40, 1.60, -0.05), abs=0.005)
    assert [impact[f"{k}_terminal_consumption"] for k in COUNTRIES] == approx(
        [0.0038, 0.0029], abs=1e-4
    )
    fast = run("irf", shock_persistence=0.3)
    assert fast.tables["learning"]["policy_rate"][0] < 0
    assert fast.summary["home_price_peak"] == approx(7.79, abs=0.005)


@pytest.mark.parametrize(
    ("shock", "union", "home"),
    [
        ("goods_taste", -2.2955, -1.0889),
        ("housing_taste", 0.8305, 1.1176),
        ("productivity", 9.2210, -0.2642),
        ("building", -0.2620, -0.0768),
        ("policy", None, 2.2390),
    ],
)
def test_impact_of_each_shock(shock, union, home):
    for hits, expected in (("union", union), ("home", home)):
        if expected:
            assert run("irf", shock=shock, hits=hits).tables["learning"]["home_price"][0] == approx(
                expected, abs=1e-3
            )


def test_sizes_in_basis_points_a_year():
    summary = run("irf", basis_points_a_year=-25).summary
    assert (summary["shock_size"], summary["home_price_peak"]) == approx(
        (-0.0625, 1.7489 / 4), abs=1e-4
    )
    assert "a rate cut of 25 bp (annualised)" in summary["shock"]


def test_other_calibrations():
    peaks = [
        run("irf", home_supply_elasticity=e).summary["home_price_peak"]
        for e in (0.1, 0.5, 1, 4, 9, 19)
    ]
    assert peaks == approx([1.7089, 1.9569, 1.9036, 1.5696, 1.2376, 0.8543], abs=1e-3)
    curve = run("sensitivity").tables["extremes"]["home_price_peak"]
    assert curve[[0, -1]] == approx([1.9569, 0.8543], abs=1e-3)
    assert run("irf", belief_gain=0).summary["home_price_peak"] == approx(1.07, abs=0.005)
    large = run("irf", "large_sector").summary
    assert (large["home_price_peak"], large["home_price_trough"]) == approx(
        (0.62, -0.04), abs=0.005
    )
    assert large["multiple_of_rational"] == approx(4.7, abs=0.05)


@pytest.mark.parametrize(("premium", "peak"), [(0.00001, 1.745), (0.01, 1.786)])
def test_the_debt_premium_hardly_matters(monkeypatch, premium, peak):
    monkeypatch.setattr("housedash.models.currency_union.steady_state.DEBT_ELASTICITY", premium)
    path = responses.response(PAPER, solve(system(PAPER)), -0.25 * responses.impulse("policy"), 20)
    assert path["home_price"].max() == approx(peak, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "values", "gains"),
    [
        (
            "home_supply_elasticity",
            (7 / 3, 0.5, 1, 9, 19),
            (0.01421, 0.01421, 0.01410, 0.01507, 0.01611),
        ),
        ("inflation_response", (1.01, 3), (0.01438, 0.01406)),
        ("price_level_response", (0.5,), (0.01432,)),
        ("price_growth_response", (1,), (0.01434,)),
        ("discount_factor", (0.98, 0.99, 0.9975), (0.03097, 0.01974, 0.01148)),
        ("belief_persistence", (0.8, 0.99), (0.01672, 0.01371)),
        ("housing_investment_share", (0.02, 0.05), (0.01935, 0.03103)),
    ],
)
def test_critical_gains(name, values, gains):
    assert [critical_gain(UnionParameters.of({name: v})) for v in values] == approx(gains, abs=2e-5)


def test_verdicts_on_each_side_of_the_edges():
    def at_rate(rate):
        return run("irf", discount_factor=1 / (1 + rate / 400)).summary["determinacy"]

    assert (at_rate(0.84), at_rate(0.82)) == ("determinate", "explosive")
    past = run("irf", belief_gain=0.015)
    assert "above the critical value of 0.0142" in past.verdict
    assert (past.summary["home_price_peak"], past.tables["learning"]) == (None, {})
    assert past.tables["rational"]["home_price"].max() == approx(0.1437, abs=1e-3)
    assert run("simulation", belief_gain=0.015).summary["expectations"] == "rational"
    roots = run("stability", belief_gain=0.0143).tables["roots"]
    assert roots["period"][(roots["modulus"] > 1) & np.isfinite(roots["period"])][0] == approx(
        16, abs=1
    )
    passive = run("stability", inflation_response=0.9).summary
    assert (passive["determinacy"], passive["determinacy_rational"], passive["critical_gain"]) == (
        "indeterminate",
        "indeterminate",
        None,
    )


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ({}, (0.5320, 0.1392, 8.5511, 1.0191)),
        ({"price_level_response": 0.05}, (1.5791, 0.0927, 4.6346, 2.7106)),
        ({"price_growth_response": 0.05}, (0.5962, 0.0944, 5.8378, 0.6984)),
        ({"inflation_response": 3}, (0.1598, 0.1371, 8.6486, 0.7782)),
        ({"inflation_response": 3, "price_growth_response": 0.2}, (0.5153, 0.0899, 5.0565, 0.5232)),
    ],
)
def test_losses(rule, expected):
    assert list(run("frontier", **rule).summary.values())[:4] == approx(expected, abs=1e-3)


def test_best_rules():
    summary = run("frontier").summary
    names = ("best_growth_response", "best_growth_loss", "best_level_response", "best_level_loss")
    assert [summary[name] for name in names] == approx([0.054, 0.698, 0.005, 0.976], abs=1e-3)


def test_simulation_uses_the_same_shocks_for_both_rules():
    own, example = (
        run("simulation", preset, seed=4).tables["paths"] for preset in ("leaning", None)
    )
    assert all(own[name].tolist() == example[name].tolist() for name in own)
    assert own["home_price_leaning"].std() < own["home_price"].std()


def test_plan_coefficients():
    summary = run("plan").summary
    assert summary["wealth_share"] == approx(0.003997, abs=1e-6)
    assert summary["belief_wealth"] == approx(66.875, abs=1e-3)


def test_the_solution_satisfies_the_full_system():
    built = system(UNEVEN)
    solution = solve(built)
    assert solution.policy[: len(STATES)] == approx(np.eye(len(STATES)), abs=1e-8)
    assert built.ahead @ solution.policy @ solution.transition == approx(
        built.now @ solution.policy, abs=1e-8
    )


def test_rational_price_forecasts_turn_learning_into_the_twin():
    equations, beta = rows(UNEVEN), UNEVEN.discount_factor
    for k in COUNTRIES:
        equations[f"{k}.perceived prices"] = NOW[k].q_sum - beta * (NEXT[k].q + NEXT[k].q_sum)
        for name in ("housing demand", "beliefs"):
            equations[f"{k}.{name}"] = rows(UNEVEN, rational=True)[f"{k}.{name}"]
    patched, twin = solve(as_system(equations)), solve(system(UNEVEN, rational=True))
    assert patched.transition == approx(twin.transition, abs=1e-8)


def test_equal_elasticities_make_one_country_whose_edge_no_rule_moves():
    table = run("irf", "equal_supply").tables["learning"]
    assert table["home_price"].max() > 1
    assert table["home_price"] == approx(table["foreign_price"], abs=1e-8)
    assert np.abs(table["home_bonds"]).max() < 1e-8
    rules = ({}, {"inflation_response": 3}, {"price_growth_response": 0.4})
    assert [
        run("irf", "equal_supply", **rule).summary["critical_gain"] for rule in rules
    ] == approx([0.01371] * 3, abs=2e-5)


@pytest.mark.parametrize("k", COUNTRIES)
def test_the_plan_by_brute_force(k):
    """Solve first-order conditions and budgets over 8,000 quarters, at perceived prices."""
    p, ss, delta = UNEVEN, SteadyState.of(UNEVEN, k), DEPRECIATION
    solution, bb, varrho = solve(system(p)), ss.home_discount, p.belief_persistence
    states = solution.states_after(np.vstack([STATE, np.zeros((7999, len(STATE)))]))
    v = {name.removeprefix(f"{k}."): states @ solution.row(name) for name in solution.variables}
    price = v["q"][0] + (1 - varrho ** np.arange(8001)) * varrho * v["m"][0] / (1 - varrho)
    bonds = bond_weight(p, k) * ss.output * v["b"]

    def choices(first_mu):
        mu = first_mu - np.r_[0, np.cumsum(v["r"][:-1])]
        c, n = (v["ec"] - mu) / 2, v["w"] + mu
        h = v["eh"] - mu - (price[:-1] - bb * price[1:] + bb * v["r"]) / (1 - bb)
        saving = (
            ss.output * (v["w"] + n + v["prof"]) + delta * ss.wealth * v["ex"] - ss.consumption * c
        )
        saving -= ss.wealth * (h - (1 - delta) * np.r_[v["h_last"][0], h[:-1]])
        return bonds[0] / ss.beta + saving @ ss.beta ** np.arange(8000), c, h, saving

    at_zero, at_one = choices(0)[0], choices(1)[0]
    _, c, h, saving = choices(at_zero / (at_zero - at_one))
    terminal = responses.response(p, solution, STATE, 0)[f"{k}_terminal_consumption"][0]
    assert (c[0], h[0], bonds[0] / ss.beta + saving[0], c[-1]) == approx(
        (v["c"][0], v["h"][0], bonds[1], terminal), abs=1e-8
    )


def test_terminal_consumption_block_holds_along_the_solution():
    solution, ss, delta = solve(system(PAPER)), SteadyState.of(PAPER, "home"), DEPRECIATION
    forward, beta, bb, wealth = solution.transition, ss.beta, ss.home_discount, ss.wealth
    v = {name.removeprefix("home."): solution.row(name) for name in solution.variables}
    future_rates = v["r"] @ np.linalg.inv(np.eye(18) - forward)
    u = v["eh"] - future_rates - bb * v["r"] / (1 - bb)
    flow = (
        ss.output * (2 * v["w"] + v["prof"])
        + delta * wealth * v["ex"]
        - ss.consumption / 2 * v["ec"]
    )
    flow += (ss.consumption / 2 + ss.output) * future_rates - wealth * u
    w = (
        beta
        * (flow @ forward + wealth * (1 - delta) * u)
        @ np.linalg.inv(np.eye(18) - beta * forward)
    )
    assets = delta * wealth * (v["q"] + run("plan").summary["belief_wealth"] * v["m"])
    assets += (ss.output * v["b"] @ forward + w) * (1 - beta) / beta
    terminal = assets / (ss.consumption + 2 * ss.output + 2 * delta * wealth)
    assert terminal == approx((future_rates - v["mu"]) / 2, abs=1e-8)


def test_a_move_beyond_the_whole_price_carries_a_warning():
    assert run("irf").warnings == ()
    huge = run("irf", basis_points_a_year=4000, home_supply_elasticity=0.5, hits="home")
    assert huge.summary["home_price_trough"] < -100
    assert "linear" in huge.warnings[0]


def test_a_weak_rule_that_explodes_is_not_blamed_on_leaning():
    verdict = run("irf", inflation_response=0.5, belief_gain=0.5).verdict
    assert verdict.startswith("Explosive: the economy has no stable path")
    assert verdict.endswith("Raise the response to inflation above 1.")


def test_2000_random_settings_give_a_result_or_a_plain_verdict():
    rng, outcomes = np.random.default_rng(0), set()
    fields = {name: f for name, f in UnionParameters.declared().items() if isinstance(f, Number)}
    inputs = {name: Scenario.of(MODEL).inputs(name) for name in MODEL.experiments}
    for draw in range(2000):
        p = UnionParameters.of(
            {
                name: rng.choice([f.low, f.high, rng.uniform(f.low, f.high)], p=[0.1, 0.1, 0.8])
                for name, f in fields.items()
            }
        )
        assert isinstance(solve(system(p, rational=True)), Solution)
        outcome = solve(system(p))
        outcomes.add("determinate" if isinstance(outcome, Solution) else outcome.value)
        # The experiments add searches over such solutions, so a sample of them is enough.
        names = ["irf"] * (draw % 10 == 0)
        names += ["simulation", "plan", "stability", "sensitivity", "frontier"] * (draw % 400 == 0)
        for name in names:
            result = MODEL.experiments[name].compute(replace(inputs[name], parameters=p))
            check_result(result)
            if name == "irf" and isinstance(outcome, Solution):
                assert np.isfinite(list(result.tables["learning"].values())).all()
                assert np.ptp(result.tables["learning"]["home_price"]) > 0 or not p.policy_shock
    assert outcomes >= {"determinate", "explosive"}
