"""The cloud, the phase portrait, the Lyapunov exponent and the map of starting points."""

import numpy as np
import pytest
from pytest import approx

import housedash
from housedash.models.switching.long_run import STARTS
from housedash.models.switching.lyapunov import ZERO, checked_exponents, largest_exponent
from tests.requests import action, post
from tests.switching.helpers import market, plain_step


def run(experiment, **values):
    return housedash.run("switching", experiment, **values)


def test_at_a_stable_steady_state_the_exponent_is_the_log_of_the_largest_eigenvalue():
    dutch = market("NL", gross_discount=1.03)
    root = (dutch.reversion_belief + dutch.belief_gap / 2) / 1.03
    assert np.log(root) == approx(-0.00745, abs=1e-5)
    assert largest_exponent(dutch, STARTS["calm"], 20_000) == approx(np.log(root), abs=1e-9)


@pytest.mark.parametrize(
    "values",
    [
        {"preset": "NL", "interest_rate": 0.09},
        {"preset": "GB"},
        {"interest_rate": 0.09, "position_limits": False},
    ],
    ids=str,
)
def test_the_exponent_agrees_with_the_eigenvalues_on_the_page(values):
    root = run("stability", **values).summary["largest_root"]
    assert root < 1
    exponent = run("lyapunov", points=20, **values).summary["calm_exponent"]
    assert exponent == approx(np.log(root), abs=1e-5)


def two_nearby_paths(m, start, steps, distance=1e-9):
    """The exponent with no derivatives: follow two paths, and keep pulling them together."""
    one = np.array(start, dtype=float)
    other, growth = one + distance * np.array([1, 0, 0, 0, 0]), []
    for _ in range(steps):
        one, other = plain_step(m, one), plain_step(m, other)
        growth.append(np.linalg.norm(other - one) / distance)
        other = one + (other - one) / growth[-1]
    return np.log(growth[steps // 2 :]).mean()


def test_a_lasting_bubble_has_the_exponent_that_two_nearby_paths_give():
    dutch = market("NL")
    expected = two_nearby_paths(dutch, STARTS["calm"], 6000)
    assert expected < -10 * ZERO
    assert largest_exponent(dutch, STARTS["calm"], 6000) == approx(expected, abs=1e-4)


def test_the_first_screens_cycle_has_an_exponent_of_zero_and_no_rate_gives_chaos():
    result = run("lyapunov")
    assert abs(result.summary["calm_exponent"]) < ZERO / 10
    assert result.summary["chaotic_share"] == 0
    assert "exponent is zero" in result.verdict


def test_a_positive_exponent_that_fades_on_longer_runs_is_not_chaos():
    found = checked_exponents(market(interest_rate=np.linspace(0, 0.1, 101)), STARTS["calm"], 2000)
    assert (found.first > ZERO).sum() >= 3
    assert not found.is_chaotic.any()


def test_chaos_is_named_where_the_exponent_stays_positive():
    result = run("lyapunov", supply_elasticity=0.03, points=20)
    assert result.summary["calm_is_chaotic"]
    assert "this is chaos" in result.verdict
    assert two_nearby_paths(market(supply_elasticity=0.03), STARTS["calm"], 20_000) > 5 * ZERO


def test_a_path_that_runs_away_has_no_exponent():
    result = run("lyapunov", preset="NL", interest_rate=0.01, points=20)
    assert (result.summary["calm_exponent"], result.summary["calm_is_chaotic"]) == (None, False)


def test_the_cloud_fills_the_bands():
    tables = run("bifurcation", view="cloud", points=30).tables
    for start in STARTS:
        visits = tables["cloud"][start].reshape(30, -1)
        low, high = (tables["orbits"][f"{start}_{end}"] for end in ("lowest", "highest"))
        assert ((low[:, None] <= visits) & (visits <= high[:, None])).all()
        cycles = high - low > 0.1
        assert cycles.sum() > 5
        assert (np.ptp(visits, axis=1)[cycles] > 0.9 * (high - low)[cycles]).all()
    assert "cloud" not in run("bifurcation", points=30).tables


def test_the_clouds_csv_and_python_hold_the_cloud_only_when_it_is_shown(client):
    for kind in ("csv", "python"):
        wanted = action(kind, panel="bifurcation")
        for view in ("bands", "cloud"):
            query = f"bifurcation.points=20&bifurcation.view={view}"
            (handout,) = post(client, query, wanted)["handouts"]
            assert ("cloud" in handout["text"]) == (view == "cloud")


def test_the_phase_portrait_follows_the_printed_equations():
    paths = run("phase", interest_rate=0.04).tables["paths"]
    state, gaps = STARTS["boom"], [STARTS["boom"][0]]
    for _ in range(60):
        state = plain_step(market(interest_rate=0.04), state)
        gaps.append(state[0])
    assert paths["boom_gap"][:61] == approx(gaps, abs=1e-8)
    assert paths["boom_change"][1:61] == approx(4 * np.diff(gaps), abs=1e-7)


@pytest.mark.parametrize(
    ("values", "ends"),
    [
        ({"interest_rate": 0.09}, {"calm"}),
        ({"interest_rate": 0.04}, {"small_swings", "large_swings"}),
        ({"preset": "NL", "interest_rate": 0.04}, {"lasting_bubble", "lasting_slump", "runaway"}),
    ],
)
def test_the_map_of_starts_finds_each_long_run_that_exists(values, ends):
    result = run("basins", points=20, **values)
    assert set(result.tables["map"]["end"]) == ends
    assert sum(result.summary[f"{end}_share"] for end in ends) == approx(1)


def test_the_map_of_starts_agrees_with_plain_runs():
    table = run("basins", points=10, interest_rate=0.04).tables["map"]
    m = market(interest_rate=0.04)
    for cell in (0, 44, 45, 57, 99):
        gap, step = table["starting_gap"][cell], table["starting_change"][cell] / 4
        state, gaps = (gap, gap - step, gap - 2 * step, 0.5, 0.0), []
        for _ in range(2500):
            state = plain_step(m, state)
            gaps.append(state[0])
        assert table["amplitude"][cell] == approx(np.abs(gaps[-500:]).max(), abs=0.005)
