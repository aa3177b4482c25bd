"""Numbers from an independent implementation, with the tolerances that it was checked to."""

import numpy as np
import pytest
from pytest import approx

import housedash
from housedash.core.sampling import normal_draws
from housedash.models.switching import long_run
from housedash.models.switching.dynamics import State, has_run_away, simulate
from housedash.models.switching.steady_states import bubble_steady_states
from tests.switching.helpers import market, parameters

# R_crit, the steady gap, sigma, four equal shocks that run away, and the share lost by 200
COUNTRIES = {
    "US": (0.99170, None, 0.0113, 0.0205, 0.365),
    "JP": (1.01610, 0.1624, 0.0159, 0.0482, 0.584),
    "GB": (0.99860, None, 0.0248, 0.0828, 0.330),
    "NL": (1.02235, 0.1826, 0.0271, 0.0762, 0.465),
    "CH": (0.99310, None, 0.0190, 0.0438, 0.455),
    "ES": (1.01350, 0.0512, 0.0251, 0.0994, 0.138),
    "SE": (1.03210, 0.0555, 0.0214, 0.0155, 0.643),
    "BE": (1.02650, 0.2101, 0.0175, 0.0828, 0.166),
}


@pytest.mark.parametrize("country", COUNTRIES)
def test_presets_are_the_papers_model(country):
    critical, gap, sigma, _, lost = COUNTRIES[country]
    result = housedash.run("switching", "stability", country)
    assert result.summary["critical_discount"] == approx(critical, abs=1e-5)
    assert result.summary["locally_stable"] == (gap is None)
    expected = [0] if gap is None else [-gap, 0, gap]
    assert sorted(result.tables["steady_states"]["deviation"]) == approx(expected, abs=1e-4)
    assert result.scenario["parameters"]["shock_sd"] == approx(sigma, abs=1e-4)
    simulated = housedash.run("switching", "simulation", country, quarters=200, paths=10_000)
    assert simulated.summary["runaway_share"] == approx(lost, abs=0.02)


@pytest.mark.parametrize("country", COUNTRIES)
def test_smallest_run_of_four_shocks_that_runs_away(country):
    sizes = np.arange(0.001, 0.12, 1e-4)
    shocks = np.zeros((2000, len(sizes)))
    shocks[:4] = sizes
    lost = has_run_away(simulate(market(country), long_run.REST, shocks).end.deviation)
    assert sizes[lost.argmax()] == approx(COUNTRIES[country][3], abs=1e-3)


@pytest.mark.parametrize(
    ("preset", "expected"),
    [("US", (0.12742299, 0.15839995, 0.57882025)), (None, (0.12502322, 0.14034457, 0.08634289))],
)
def test_exact_path_from_a_boom(preset, expected):
    path = simulate(market(preset), long_run.EARLY_BOOM, np.zeros((20, 1))).deviation
    assert path[[0, 3, 19], 0] == approx(expected, abs=1e-7)


def test_corridor_of_the_us_below_one():
    us = market("US", gross_discount=0.996)
    states = bubble_steady_states(us)
    assert sorted(states.deviation) == approx([-0.0628, 0.0628], abs=1e-4)
    assert not states.stable.any()
    starts = np.arange(0.06, 0.07, 1e-4)
    lost = has_run_away(long_run.long_run(us, State.flat(starts), 6000)[1])
    assert starts[lost.argmax()] == approx(0.0666, abs=1e-3)


def test_steady_states_with_a_risk_premium():
    states = bubble_steady_states(market("NL", table=4, gross_discount=1.006))
    assert sorted(states.deviation) == approx([0.0133, 0.8201], abs=1e-4)


@pytest.mark.parametrize(
    ("start", "size", "expected"),
    [
        ("rest", 0.01, 0.97), ("rest", 0.05, 0.92), ("rest", -0.05, 0.92),
        ("boom", 0.01, 3.69), ("boom", 0.05, 2.86), ("boom", -0.05, 1.96),
    ],
)  # fmt: skip
def test_us_response_in_quarter_twelve(start, size, expected):
    result = housedash.run("switching", "irf", "US", start=start, price_shock=size, paths=10_000)
    assert result.tables["response"]["mean_deviation"][12] / size == approx(expected, rel=0.1)


@pytest.mark.parametrize(
    ("change", "critical", "from_calm", "from_boom", "period", "boom_peak", "p95"),
    [
        ({}, 1.02246, 0.470, 0.470, 105, 0.247, 0.276),
        ({"loan_to_value": 0.6}, 1.01651, 0.032, 0.306, 108, 0.202, 0.226),
        ({"loan_to_value": 1.1}, 1.02444, 0.599, 0.599, 105, 0.329, 0.326),
        ({"supply_elasticity": 0}, 1.03210, 0.065, 0.065, None, 0.580, 0.381),
        ({"supply_elasticity": 3}, 1.01746, 0.041, 0.368, 66, 0.204, 0.249),
        ({"intensity_of_choice": 5000}, 1.02246, 0.169, 0.169, 123, 0.209, 0.255),
        ({"interest_rate": 0.05}, 1.02246, 0.031, 0.351, 104, 0.213, 0.234),
    ],
)
def test_first_screen_with_one_change(
    change, critical, from_calm, from_boom, period, boom_peak, p95
):
    summary = housedash.run("switching", "stability", **change).summary
    assert summary["critical_discount"] == approx(critical, abs=1e-5)
    assert summary["long_run_peak"] == approx(from_calm, abs=0.005)
    assert summary["long_run_peak_from_boom"] == approx(from_boom, abs=0.005)
    assert summary["boom_peak"] == approx(boom_peak, abs=0.005)
    assert summary["cycle_years"] == (period and approx(period / 4, abs=2 / 4))
    shocks = parameters().shock_sd * normal_draws(0, 200, 10_000)
    paths = simulate(market(**change), long_run.REST, shocks).deviation
    assert np.quantile(paths, 0.95) == approx(p95, abs=0.005)


def test_every_lever_of_the_first_screen_has_a_tipping_point():
    table = housedash.run("switching", "stability").tables["tipping_points"]
    calm = dict(zip(table["lever"], table["tipping_point"], strict=True))
    # The reference gives these to the precision of its sliders.
    assert calm["interest_rate"] == approx(0.034, abs=0.0005)
    assert calm["loan_to_value"] == approx(0.81, abs=0.01)
    assert 2.3 <= calm["supply_elasticity"] <= 2.6
    assert calm["intensity_of_choice"] == approx(35_000, rel=0.05)
    assert table["tipping_point_from_boom"][1] == approx(0.068, abs=0.0005)


def test_two_points_off_the_swedish_rate_lift_the_fundamental():
    result = housedash.run("switching", "simulation", "SE", interest_rate=0.03)
    assert result.summary["fundamental_change"] == approx(0.36, abs=0.005)


@pytest.mark.parametrize(("country", "edge"), [("GB", 0.027), ("CH", 0.024), ("US", 0.012)])
def test_rate_below_which_the_fundamental_is_not_finite(country, edge):
    assert market(country, interest_rate=edge + 0.0005).has_fundamental
    assert not market(country, interest_rate=edge - 0.0005).has_fundamental
