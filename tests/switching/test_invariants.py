"""What any right implementation satisfies, and answers reached by a second route."""

import numpy as np
import pytest
from hypothesis import given
from pytest import approx

from housedash.core.sampling import normal_draws
from housedash.models.switching.dynamics import State, extremes, has_run_away, simulate
from housedash.models.switching.episodes import booms_and_busts
from housedash.models.switching.long_run import EARLY_BOOM, REST, boom_peak
from housedash.models.switching.market import Market, rate_giving
from housedash.models.switching.published import COUNTRIES
from housedash.models.switching.steady_states import (
    bubble_steady_states,
    critical_discount,
    eigenvalues,
)
from tests.switching.helpers import any_changes, market, parameters, plain_step

SHOCKS = 0.01 * normal_draws(1, 20, 70)  # More paths than one block holds.


@given(any_changes)
def test_kernel_steps_as_the_plain_equations_do(changes):
    m = Market.of(parameters(**changes))
    states = np.random.default_rng(0).uniform([-0.5] * 3 + [0, -0.2], [0.9] * 3 + [1, 0.2], (70, 5))
    states[:35, :3] /= 100  # Where the logistic is not saturated.
    end = simulate(m, State(*states.T), SHOCKS[:1]).end
    expected = [plain_step(m, state, shock) for state, shock in zip(states, SHOCKS[0], strict=True)]
    np.testing.assert_allclose(np.transpose(end), expected, atol=1e-12, equal_nan=False)


def test_extension_nests_the_papers_equations():
    m = market("NL", loan_to_value=0.6, overhang_premium=1.0, max_own_funds=0.5)
    x, n1 = [0.10, 0.11, 0.12], 0.2
    for shock in SHOCKS[:, 0]:
        fitness = [
            (x[-1] - 1.0162 * x[-2]) * (phi * x[-3] - 1.0162 * x[-2]) for phi in (0.9558, 1.0889)
        ]
        weights = np.exp(2577 * np.array(fitness))
        n1 = 0.4857 * n1 + (1 - 0.4857) * weights[0] / weights.sum()
        x.append((n1 * 0.9558 + (1 - n1) * 1.0889) / 1.0162 * x[-1] + shock)
    assert simulate(m, EARLY_BOOM, SHOCKS[:, :1]).deviation[:, 0] == approx(x[3:], abs=1e-12)


@given(any_changes)
def test_rest_stays_at_rest_and_shares_stay_shares(changes):
    m = Market.of(parameters(**changes))
    assert not simulate(m, REST, np.zeros((50, 1))).deviation.any()
    shares = simulate(m, EARLY_BOOM, 5 * SHOCKS, beliefs_of=70).reverter_share
    assert shares.shape == SHOCKS.shape
    assert ((shares >= 0) & (shares <= 1)).all()


@pytest.mark.parametrize("supply", [0.0, 1.0])
@pytest.mark.parametrize(("scale", "intensity"), [(-1, 1), (0.5, 4)])
def test_symmetry_and_scaling_without_limits(supply, scale, intensity):
    def path(scale, intensity):
        m = market("NL", supply_elasticity=supply, intensity_of_choice=2577 * intensity)
        start = State(0.05 * scale, 0.04 * scale, 0.03 * scale, 0.4, 0.01 * scale)
        return simulate(m, start, scale * SHOCKS).deviation

    assert path(1, 1).std() > 0.01
    np.testing.assert_allclose(
        path(scale, intensity), scale * path(1, 1), atol=1e-12, equal_nan=False
    )


def test_sweep_equals_recorded_paths_on_one_core_and_on_several():
    markets = market(interest_rate=np.linspace(0, 0.1, 4000))
    paths = simulate(markets.take(slice(0, None, 57)), EARLY_BOOM, np.zeros((2000, 71))).deviation
    assert np.ptp(paths[-400:]) > 0.5
    for chosen, every in ((markets, 57), (markets.take(slice(0, None, 57)), 1)):
        lowest, highest = extremes(chosen, EARLY_BOOM, 2000, 400)
        np.testing.assert_allclose(
            lowest[::every], paths[-400:].min(axis=0), atol=1e-6, equal_nan=False
        )
        np.testing.assert_allclose(
            highest[::every], paths[-400:].max(axis=0), atol=1e-6, equal_nan=False
        )


def test_a_runaway_path_stays_at_its_bound():
    shocks = np.array([[9.0, -9.0], [-1.0, 1.0], [0.0, 0.0]])
    assert simulate(market("US"), REST, shocks).deviation.tolist() == [[3, -1]] * 3


def test_no_path_runs_away_with_limits_on():
    rng = np.random.default_rng(0)
    for country in COUNTRIES:
        markets = market(
            country,
            position_limits=True,
            gross_discount=rng.uniform(1.001, 1.04, 500),
            intensity_of_choice=10 ** rng.uniform(2, np.log10(3e5), 500),
            loan_to_value=rng.uniform(0.6, 1.1, 500),
            supply_elasticity=rng.uniform(0, 3, 500),
        )
        shocks = parameters(country).shock_sd * rng.standard_normal((2000, 500))
        end = simulate(markets, REST, shocks).end.deviation
        assert end.std() > 0.01
        assert not has_run_away(end).any()


@pytest.mark.parametrize("country", COUNTRIES)
@pytest.mark.parametrize("rate", [0.03, 0.05, 0.07])
def test_tighter_credit_and_more_supply_never_raise_the_boom_peak(country, rate):
    def peak(cap, supply):
        levers = {"interest_rate": rate, "loan_to_value": cap, "supply_elasticity": supply}
        return boom_peak(market(country, position_limits=True, **levers))

    peaks = np.array([[peak(c, s) for s in np.linspace(0, 3, 6)] for c in np.linspace(1.1, 0.6, 6)])
    assert peaks[0, 0] - peaks[-1, -1] > 0.01
    assert np.diff(peaks, axis=0).max() <= 0.002
    assert np.diff(peaks, axis=1).max() <= 0.002


@pytest.mark.parametrize("limits", [False, True])
@pytest.mark.parametrize("supply", [0.0, 0.02])
@pytest.mark.parametrize(("country", "table"), [("NL", 3), ("NL", 4), ("US", 3), ("SE", 5)])
def test_steady_states_are_fixed_points_with_the_roots_of_finite_differences(
    country, table, supply, limits
):
    levers = {"position_limits": limits, "supply_elasticity": supply}
    markets = market(country, table, gross_discount=np.linspace(0.9805, 1.04, 25), **levers)
    found = bubble_steady_states(markets)
    assert len(found.deviation) > 0
    for index, x, stable in zip(found.market, found.deviation, found.stable, strict=True):
        m = markets.take(index)
        state = np.array([x, x, x, 0.5, supply * x])
        for _ in range(200):
            state[3] = plain_step(m, state)[3]
        assert plain_step(m, state) == approx(state, abs=1e-9)
        columns = [
            (plain_step(m, state + e) - plain_step(m, state - e)) / 2e-8 for e in 1e-8 * np.eye(5)
        ]
        size = 5 if supply else 4
        largest = np.abs(np.linalg.eigvals(np.transpose(columns)[:size, :size])).max()
        assert np.abs(eigenvalues(m, np.array([x]))).max() == approx(largest, rel=1e-4)
        assert stable == (largest < 1)


def test_root_finder_agrees_with_the_closed_form_where_the_cap_does_not_bind():
    free = bubble_steady_states(market("SE"))
    capped = bubble_steady_states(market("SE", position_limits=True, loan_to_value=1.1))
    assert capped.deviation.max() == approx(free.deviation.max(), abs=1e-9)


@given(any_changes)
def test_largest_root_has_modulus_one_at_the_critical_discount(changes):
    p = parameters(**changes | {"belief_inertia": 0.5})
    at_edge = Market.of(p, gross_discount=critical_discount(Market.of(p)))
    assert np.abs(eigenvalues(at_edge, np.zeros(1))).max() == approx(1, abs=1e-7)


def test_threshold_with_the_kink_agrees_with_simulation():
    edge = critical_discount(market())
    markets = market(gross_discount=edge + np.array([-1e-4, 1e-4]))
    _, highest = extremes(markets, State.flat(1e-4), 60_000, 1000)
    assert highest[0] > 2e-4 > 5e-5 > highest[1]


def test_policy_levers_move_the_discount_factor_as_documented():
    def discount(**changes):
        return Market.of(parameters("NL", **changes)).gross_discount

    assert discount() == approx(1.0162)
    assert discount(table=4) == approx(1.0162 - 0.005)
    assert discount(interest_rate=0.06) - discount() == approx(0.0025 / 1.00313)
    assert discount(property_tax=0.01) == approx(discount(interest_rate=0.06))
    assert discount(mortgage_deduction=0.2) == approx(discount(interest_rate=0.04))
    assert discount(rent_growth=0.01) == approx(1.0162 * 1.00313 / 1.00563)
    assert rate_giving(parameters("NL"), discount(interest_rate=0.037)) == approx(0.037)


def test_booms_and_busts_of_a_path_dated_by_hand():
    #        peak      small rebound  trough          dip   peak  unfinished bust
    path = [100, 120, 110, 100, 105, 90, 100, 130, 125, 135, 110]
    booms, busts = booms_and_busts(np.array([path, np.full(11, 100)], float).T)
    assert (busts.begun, busts.quarters.tolist(), busts.size.tolist()) == (2, [4], [-0.25])
    assert (booms.begun, booms.quarters.tolist(), booms.size.tolist()) == (1, [4], [0.5])
