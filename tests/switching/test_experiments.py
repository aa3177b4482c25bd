from functools import partial

import numpy as np
import pytest
from pytest import approx

import housedash
from housedash.core.sampling import normal_draws
from housedash.models.switching.dynamics import simulate
from housedash.models.switching.long_run import REST
from housedash.models.switching.parameters import LEVERS
from tests.switching.helpers import market

run = partial(housedash.run, "switching")


def test_a_response_of_nothing_names_no_quarter():
    assert run("irf", price_shock=0).verdict == "The price moves by less than 0.05% on average."


@pytest.mark.parametrize(
    ("preset", "changes", "words"),
    [
        (
            None,
            {},
            (
                "26 years that reach 47% from the fundamental price. The tipping point is a "
                "mortgage rate of 3.4%: above"
            ),
        ),
        (
            None,
            {"interest_rate": 0.05},
            "but an overheated market falls into cycles of about 26 years that reach 36% from",
        ),
        (None, {"interest_rate": 0.09}, "settles at its fundamental value. "),
        (
            None,
            {"supply_elasticity": 0},
            "but a market that dips by 1% falls into cycles of about 40 years that reach 55%",
        ),
        ("NL", {}, "settles 18% above its fundamental value"),
        ("NL", {"interest_rate": 0.072}, "without settling"),
        ("NL", {"interest_rate": 0.01}, "a calm market runs away after 57 years"),
        (
            "US",
            {"latest_deviation": 0.3, "latest_first_lag": 0.2, "latest_second_lag": 0.1},
            "but today's market runs away",
        ),
        ("US", {}, "but an overheated market runs away"),
        ("GB", {"interest_rate": 0.02}, "The fundamental price is not finite"),
    ],
)
def test_verdicts(preset, changes, words):
    assert words in run("stability", preset, **changes).verdict


@pytest.mark.parametrize("row", range(4))
def test_the_regime_differs_on_the_two_sides_of_each_tipping_point(row):
    table = run("stability").tables["tipping_points"]
    lever, point, distance = (table[name][row] for name in ("lever", "tipping_point", "distance"))
    peaks = [
        run("stability", **{lever: point + step * distance}).summary["long_run_peak"]
        for step in (-0.1, 0.1)
    ]
    assert peaks[0] > 0.15 > peaks[1]


def test_a_boom_that_runs_away_has_no_peak():
    summary = run("stability", "SE").summary
    assert (summary["boom_peak"], summary["boom_runs_away"]) == (None, True)


def test_bifurcation_tells_coexisting_attractors_apart():
    result = run("bifurcation", interest_rate=0.05, lower=0.05, upper=0.06)
    orbits = result.tables["orbits"]
    assert orbits["interest_rate"][[0, -1]].tolist() == [0.05, 0.06]
    assert orbits["calm_highest"][0] == result.summary["calm_highest"] == approx(0.031, abs=0.001)
    assert orbits["boom_highest"][0] == approx(0.351, abs=0.001)
    assert result.summary["threshold"] is None


def test_bifurcation_against_r_shows_threshold_branches_and_runaway():
    result = run("bifurcation", "NL", axis="gross_discount")
    orbits, steady = result.tables["orbits"], result.tables["steady_states"]
    assert result.summary["threshold"] == approx(1.02235)
    assert orbits["calm_runs_away"][orbits["gross_discount"] < 1.01].all()
    assert np.isnan(orbits["calm_highest"][orbits["calm_runs_away"]]).all()
    settled = (abs(steady["gross_discount"] - 1.015) < 0.001) & (steady["deviation"] > 0)
    simulated = np.interp(
        steady["gross_discount"], orbits["gross_discount"], orbits["calm_highest"]
    )
    assert steady["stable"][settled].all()
    assert steady["deviation"][settled] == approx(simulated[settled], abs=1e-4)


def test_a_levers_response_from_rest_is_the_move_of_the_fundamental():
    result = run("irf", impulse="interest_rate", start="rest", shock_sd=0)
    change = 0.0138170417 / (0.0138170417 + 0.0025 / 1.00342) - 1
    assert result.summary["fundamental_change"] == approx(change)
    assert result.tables["response"]["mean"][1:] == approx(change)
    assert not result.tables["response"]["mean_deviation"].any()


@pytest.mark.parametrize("lever", LEVERS)
def test_each_levers_default_impulse_damps_a_boom(lever):
    assert run("irf", impulse=lever).tables["response"]["noise_free"][12] < -0.005


def test_response_to_an_idle_cap_is_zero_and_says_why():
    result = run("irf", "NL", impulse="loan_to_value")
    assert not result.tables["response"]["mean"].any()
    assert "no effect while position limits are off" in result.warnings[0]


def test_price_levels_are_withheld_where_the_fundamental_is_not_finite():
    response = run(
        "irf", "GB", interest_rate=0.03, impulse="interest_rate", interest_rate_change=-0.01
    )
    assert (response.summary["in_price_level"], response.summary["fundamental_change"]) == (
        False,
        None,
    )
    simulation = run("simulation", "GB", interest_rate=0.02)
    assert simulation.summary["prices_at_risk"] is None
    assert all("not finite" in result.warnings[0] for result in (response, simulation))


def test_fan_and_prices_at_risk_keep_the_paths_that_run_away():
    result = run("simulation", "SE", quarters=200, seed=3)
    paths = simulate(market("SE"), REST, 0.0214 * normal_draws(3, 200, 1000)).deviation
    assert result.tables["paths"]["p95"][1:] == approx(np.quantile(paths, 0.95, axis=1))
    assert (result.tables["paths"]["p05"][-1], result.tables["paths"]["p95"][-1]) == (-1, 3)
    assert result.summary["prices_at_risk"] == approx(np.quantile(paths[11], 0.05))


def test_horizon_is_short_where_paths_run_away():
    assert run("simulation", "NL").summary["horizon_years"] == 10
    assert run("simulation").summary["horizon_years"] == 50


def test_a_late_policy_follows_the_baseline_until_it_starts():
    before, early = run("simulation"), run("simulation", loan_to_value=0.6)
    late = run("simulation", loan_to_value=0.6, policy_quarter=8)
    paths = late.tables["paths"]
    for column in ("boom_path", "sample_1", "p95"):
        assert paths[column][:8].tolist() == before.tables["paths"][column][:8].tolist()
        assert paths[column][8] != before.tables["paths"][column][8]
    assert paths["boom_path_early"] == approx(early.tables["paths"]["boom_path"])
    assert paths["boom_path_no_policy"] == approx(before.tables["paths"]["boom_path"])
    assert early.summary["boom_peak"] < late.summary["boom_peak"] < before.summary["boom_peak"]


def test_prices_at_risk_include_the_jump_of_a_policy_that_arrives_in_time():
    def at_risk(quarter):
        return run(
            "simulation",
            interest_rate=0.04,
            shock_sd=0,
            baseline={"shock_sd": 0},
            policy_quarter=quarter,
        ).summary

    assert at_risk(12)["prices_at_risk"] == approx(at_risk(12)["fundamental_change"])
    assert at_risk(13)["prices_at_risk"] == at_risk(0)["prices_at_risk"] == 0


def test_regime_map_agrees_with_single_runs_and_its_boundary_is_the_threshold():
    result = run("regime_map", points=11)
    cells = result.tables["map"]
    for row in (0, 14, 69, 120):
        here = {name: cells[name][row] for name in ("interest_rate", "loan_to_value")}
        single = run("bifurcation", **here).summary
        assert cells["amplitude"][row] == approx(
            max(single["calm_highest"], -single["calm_lowest"]), abs=1e-6
        )
    assert len(result.tables["boundary"]["interest_rate"]) == 11
    for rate, cap in zip(*result.tables["boundary"].values(), strict=True):
        assert run("stability", interest_rate=rate, loan_to_value=cap).summary[
            "largest_root"
        ] == approx(1)
