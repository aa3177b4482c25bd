"""Clearing. Reference numbers come from an independent implementation of the same equations."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import housedash
from housedash.core.errors import NoConvergenceError
from housedash.models.life_cycle import MODEL, clearing
from housedash.models.life_cycle.experiments import common, surface
from housedash.models.life_cycle.market import Market
from housedash.runner.scenario import Scenario

DEFAULTS = MODEL.parameters.of({})


def run(experiment, **values):
    return housedash.run("life_cycle", experiment, **values)


@pytest.mark.parametrize("values", [{}, {"choice_intensity": 50}, {"discount_factor": 0.95}])
def test_the_baseline_clears_at_a_price_of_one(values):
    result = run("equilibrium", **values)
    assert (result.summary["price"], result.summary["rent_index"]) == (1, 1)
    assert result.summary["rent"] == pytest.approx(0.126, abs=0.001)
    assert "model-generated households" in result.verdict


def test_price_and_rent_against_expected_growth():
    tables = run("expectations").tables
    checked = np.isin(tables["curve"]["expected_growth"], [-0.08, -0.04, -0.02, 0.02, 0.04, 0.06])
    price, rent = (tables["curve"][name][checked] for name in ("price", "rent"))
    assert price == pytest.approx([0.919, 0.968, 0.982, 1.042, 1.091, 1.146], abs=0.006)
    assert rent == pytest.approx([0.159, 0.139, 0.132, 0.119, 0.117, 0.116], abs=0.002)


@pytest.mark.parametrize(
    ("name", "value", "price"),
    [
        ("supply_elasticity", 0.2, 1.050),
        ("supply_elasticity", 1, 1.028),
        ("supply_elasticity", 5, 1.009),
        ("choice_intensity", 200, 1.070),
        ("choice_intensity", 50, 1.124),
        ("choice_intensity", 20, 1.163),
    ],
)
def test_a_boom_under_other_supply_and_tastes(name, value, price):
    found = run("equilibrium", expected_growth=0.04, **{name: value}).summary["price"]
    assert found == pytest.approx(price, abs=0.006)


@pytest.mark.parametrize(
    ("values", "prices", "rest"),
    [
        ({"loan_to_value": 0.7}, (0.959, 1.006), (1.22, 1.14, 0.616, 0.16)),
        ({"loan_to_value": 0.8}, (0.983, 1.004), (1.07, 1.05, 0.671, 0.27)),
        ({"loan_to_value": 1.0}, (1.011, 0.999), (1.00, 0.97, 0.811, 0.56)),
        ({"loan_to_value": 1.05}, (1.012, 0.998), (1.00, 0.97, 0.813, 0.55)),
        ({"interest_rate": 0.02}, (1.126, 1.056), (1.05, 0.98, 0.877, 0.57)),
        ({"interest_rate": 0.04}, (0.899, 0.956), (0.98, 1.04, 0.558, 0.40)),
    ],
)
def test_policy_on_impact_and_in_the_long_run(values, prices, rest):
    now, later = run("equilibrium", **values).summary, run("long_run", **values)
    youngest = later.tables["by_age"]["ownership"][:5].mean()
    unchanged = later.summary["ownership_at_baseline_prices"]
    assert (now["price"], later.summary["price"]) == pytest.approx(prices, abs=0.006)
    rents = now["rent_index"], later.summary["rent_index"]
    assert (*rents, unchanged, youngest) == pytest.approx(rest, abs=0.02)


def test_a_cap_locks_out_the_young_on_middle_incomes():
    result = run("ownership", loan_to_value=0.7)
    young = result.tables["by_income"]
    assert young["ownership_before"] == pytest.approx([0.01, 0.09, 0.73, 0.96, 0.95], abs=0.02)
    assert young["ownership"] == pytest.approx([0.00, 0.03, 0.27, 0.62, 0.80], abs=0.02)
    assert "Moving the cap from 90% to 70% would lower ownership under 35" in result.verdict
    assert "on middle incomes" in result.verdict
    assert not result.summary["is_example"]


def test_without_a_change_ownership_shows_a_cap_of_80_and_says_so():
    result = run("ownership")
    assert result.summary["is_example"]
    assert result.verdict.startswith("Example: lowering the cap from 90% to 80%")
    assert result.summary["rent_change"] == pytest.approx(0.05, abs=0.005)


CORNERS = [
    *(
        dict(
            zip(
                ("loan_to_value", "interest_rate", "expected_growth", "supply_elasticity"),
                x,
                strict=True,
            )
        )
        for x in product((0.7, 1.05), (0.01, 0.06), (-0.08, 0.06), (0, 5))
    ),
    *(
        {"attentive_share": 1, "expected_growth": g, "extrapolation_years": 3}
        for g in (-0.08, 0.06)
    ),
]


@pytest.mark.parametrize("values", CORNERS, ids=lambda values: str(list(values.values())))
def test_markets_clear_at_the_corners_of_the_levers(values):
    found, stocks = run("equilibrium", **values).summary, run("equilibrium").summary
    elasticity = values.get("supply_elasticity", 0)
    for market, price in (("owned", "price"), ("rented", "rent_index")):
        assert found[market] == pytest.approx(stocks[market] * found[price] ** elasticity, rel=2e-5)


def test_bracketing_finds_what_broyden_does(monkeypatch):
    def demand(price, rent):
        return 2 * price**-1.3 * rent**0.4, 0.1 * price * rent**-1.5

    supply = clearing.Supply(1.0, 1.0, 0.2, 0.5)
    quick = clearing.clear(demand, supply)
    monkeypatch.setattr(clearing, "_BROYDEN_STEPS", 0)
    assert clearing.clear(demand, supply)[:2] == pytest.approx(quick[:2], rel=1e-4)
    assert demand(*quick[:2]) == pytest.approx(supply.at(*quick[:2]), rel=1e-5)


@pytest.mark.parametrize(
    ("owned", "words"),
    [(lambda price: 3.0, "within five times"), (lambda price: 2 if price < 1.1 else 0.5, "jumps")],
)
def test_no_convergence_is_typed_and_names_a_lever(owned, words):
    with pytest.raises(NoConvergenceError, match=f"{words}.*Raise the supply elasticity"):
        clearing.clear(lambda price, rent: (owned(price), 1 / rent), clearing.Supply(1, 1, 1, 0))


def test_a_curve_leaves_out_the_points_that_do_not_clear(monkeypatch):
    monkeypatch.setattr(clearing, "_BROYDEN_STEPS", 0)
    monkeypatch.setattr(clearing, "_REACH", 0)
    market, beliefs = Market.of(DEFAULTS, DEFAULTS), [(0.04, 0.0), (0.0, 0.0)]
    price, _ = common.prices_along(market, beliefs, common.Steps(None, 2))
    np.testing.assert_array_equal(price, [np.nan, 1])


@pytest.mark.parametrize("name", MODEL.experiments)
def test_progress_can_cancel_every_experiment(name):
    def cancel(done, total):
        assert 0 <= done <= total
        raise KeyboardInterrupt

    inputs = Scenario.of(MODEL, None, {"loan_to_value": 0.85}).inputs(name)
    with pytest.raises(KeyboardInterrupt):
        MODEL.experiments[name].compute(replace(inputs, progress=cancel))


def test_the_preview_is_near_the_exact_result_or_absent():
    stored = surface.prepare(Scenario.of(MODEL).inputs("equilibrium"))

    def preview(**values):
        return surface.read(Scenario.of(MODEL, None, values).inputs("equilibrium"), stored)

    for values in (
        {},
        {"expected_growth": 0.04, "supply_elasticity": 1},
        {"expected_growth": -0.05},
    ):
        near, exact = preview(**values), run("equilibrium", **values)
        assert near.units == exact.units
        for name in ("price", "rent"):
            assert near.summary[name] == pytest.approx(exact.summary[name], rel=0.006)
    assert preview(expected_growth=0.06, attentive_share=1) is None


def test_extrapolating_the_models_own_growth_ends_in_cycles():
    table = run("bifurcation").tables["range"]
    calm, wild = table["extrapolation"] <= 0.6, table["extrapolation"] >= 0.8
    assert table["highest"][calm] == pytest.approx(1, abs=1e-4)
    assert table["lowest"][wild] == pytest.approx(0.89, abs=0.01)
    assert table["highest"][wild] == pytest.approx(1.48, abs=0.01)


def test_calibration_moves_towards_the_users_targets_and_its_result_can_be_used():
    result = run("calibrate", target_ownership=0.6, generations=4)
    assert result.summary["misfit"] < result.summary["starting_misfit"] / 5
    fitted = dict(
        zip(*(result.tables["parameters"][x] for x in ("parameter", "fitted")), strict=True)
    )
    again = run("equilibrium", **fitted).summary
    assert again["price"] == 1
    assert again["ownership"] == pytest.approx(result.summary["ownership"])
    assert again["ownership"] == pytest.approx(0.6, abs=0.03)
