"""The search: on a measure with a known frontier, and against the models' own experiments."""

import json

import numpy as np
import plotly.graph_objects as go
import pytest
from pytest import approx

import housedash
from housedash.core.frontier import Search, Spread
from housedash.models.switching import published
from housedash.models.switching.market import NO_FUNDAMENTAL
from housedash.models.switching.parameters import SwitchingParameters
from housedash.models.switching.uncertainty import estimate_draws
from housedash.models.us_boom.experiments import policy_search as us_search
from housedash.web.tables import rows_of
from tests.requests import action, post

CAPS, RATES = np.arange(60, 111) / 100, np.arange(11) / 100
QUICK = {"paths": 200}


def plane(limit, shifts=()):
    """The measure is cap - 5 rate, plus one shift for each draw. The scenario is at 90% and 3%."""
    values = (CAPS[:, None] - 5 * RATES).round(9)
    drawn = values + np.array([0, *shifts])[:, None, None]
    return Search(
        measure="harm",
        limit=limit,
        caps=CAPS,
        rates=RATES,
        values=values,
        cap=0.9,
        rate=0.03,
        value=values[30, 3],
        along_caps=drawn[:, :, 3],
        along_rates=drawn[:, 30],
        spread=Spread(CAPS, RATES, drawn[1:]) if len(shifts) else None,
    ).result(())


def search(**values):
    return housedash.run("switching", "policy_search", **values)


def test_a_known_frontier_and_its_range():
    result = plane(0.655, np.linspace(-0.1, 0.1, 11))
    found, spread = result.summary, result.tables["range"]
    assert (found["loosest_loan_to_value"], found["lowest_interest_rate"]) == (0.8, 0.05)
    assert (found["loosest_loan_to_value_low"], found["loosest_loan_to_value_high"]) == (0.72, 0.88)
    assert (found["lowest_interest_rate_low"], found["lowest_interest_rate_high"]) == (0.04, 0.07)
    for end, shift in (("low", -0.08), ("high", 0.08)):
        exact = np.maximum((CAPS + shift - 0.655) / 5, 0)
        assert spread[f"interest_rate_{end}"] == approx(
            np.where(exact > 0.1, np.nan, exact), nan_ok=True
        )


@pytest.mark.parametrize(
    ("limit", "words"),
    [
        (0.05, "No LTV cap from 60% and no rate up to 10% keeps harm within 5%"),
        (0.2, "Neither lever alone"),
        (0.42, "no cap meets the limit; at your cap of 90%, the lowest rate is 10%"),
        (2, "even a cap of 110% will do"),
    ],
)
def test_the_verdict_says_what_can_be_had(limit, words):
    assert words in plane(limit).verdict
    assert plane(limit).summary["is_attainable"] == (limit > 0.1)


@pytest.mark.parametrize("preset", [None, "BE"])
def test_the_boom_frontier_is_where_the_models_page_crosses_the_limit(preset):
    def peak(cap, rate):
        values = {"loan_to_value": cap, "interest_rate": rate, "position_limits": True}
        return housedash.run("switching", "stability", preset, **values).summary["boom_peak"]

    result = search(preset=preset, boom_limit=0.22)
    inner = [row for row in rows_of(result.tables["frontier"]) if row["interest_rate"] > 0]
    assert len(inner) > 10
    for row in inner[::10]:
        cap, rate = row["loan_to_value"], row["interest_rate"]
        assert peak(cap, rate) == approx(row["value"])
        assert row["value"] <= 0.22 < peak(cap, rate - 0.0005)
    cap, rate = (result.summary[name] for name in ("loosest_loan_to_value", "interest_rate"))
    assert peak(cap, rate) <= 0.22 < peak(cap + 0.01, rate)


@pytest.mark.parametrize("start", ["rest", "boom"])
def test_prices_at_risk_are_the_simulations(start):
    grid = rows_of(search(target="prices_at_risk", start=start, **QUICK).tables["map"])
    for row in grid[7::2500]:
        levers = {name: row[name] for name in ("loan_to_value", "interest_rate")}
        simulated = housedash.run("switching", "simulation", start=start, **levers, **QUICK)
        assert row["value"] == approx(-simulated.summary["prices_at_risk"], abs=1e-6)


@pytest.mark.parametrize("target", ["prices_at_risk", "boom_peak"])
def test_a_price_without_a_fundamental_meets_no_limit(target):
    found = search(preset="GB", target=target, at_risk_limit=3, boom_limit=3, **QUICK)
    lowest = found.summary["lowest_interest_rate"]
    warnings = [
        housedash.run("switching", "stability", "GB", interest_rate=r).warnings
        for r in (lowest, lowest - 0.0005)
    ]
    assert warnings == [(), (NO_FUNDAMENTAL,)]
    assert np.isnan(found.tables["map"]["value"][0])


def test_draws_have_the_papers_standard_errors():
    drawn = estimate_draws(SwitchingParameters.of({}), 20_000, 0)
    trend = drawn["reversion_belief"] + drawn["belief_gap"]
    spreads = [drawn["reversion_belief"].std(), drawn["belief_gap"].std(), trend.std()]
    assert spreads == approx([0.0114, 0.0156, 0.0083], rel=0.03)  # Table 3, Sweden.
    assert trend.mean() == approx(published.printed(3, "SE", "phi2"), abs=1e-4)


def test_the_range_shrinks_with_the_errors_and_is_absent_without_them():
    errors = {k: v for k, v in published.sampling_errors("SE", 3).items() if k.endswith("_error")}
    wide, narrow, none = (search(**{k: v * x for k, v in errors.items()}) for x in (1, 0.1, 0))
    ends = [r.summary[f"lowest_interest_rate_{e}"] for r in (wide, narrow) for e in ("low", "high")]
    assert ends[0] < ends[2] < none.summary["lowest_interest_rate"] < ends[3] < ends[1]
    assert (none.summary["draws"], len(none.tables["range"]["loan_to_value"])) == (0, 0)
    assert "without standard errors" in none.warnings[0]


@pytest.mark.usefixtures("stocked")
def test_own_estimates_bring_their_own_errors():
    fit = housedash.run("switching", "estimate", country="FR")
    errors = fit.tables["estimates"]["standard_error"]
    own = [fit.summary[f"{name}_error"] for name in ("reversion_belief", "belief_gap")]
    assert own == approx(errors[:2], rel=1e-5)
    # A link made before estimates carried errors must not borrow Sweden's.
    assert search(latest_deviation=0.1).summary["draws"] == 0


def test_the_us_boom_search_agrees_with_its_path_and_its_page(monkeypatch):
    monkeypatch.setattr(us_search, "CAPS", (0.6,))
    monkeypatch.setattr(us_search, "RATE_CHANGES", (0.005,))
    found = housedash.run("us_boom", "policy_search", grid="coarse", boom_limit=0.03)
    path = housedash.run("us_boom", "path", grid="coarse")
    boom = housedash.run("us_boom", "boom", grid="coarse")
    assert path.summary == {name: boom.summary[name] for name in path.summary}
    assert found.summary["value"] == approx(path.summary["peak_price"] - 1)
    assert (found.summary["meets_target"], found.summary["lowest_interest_rate"]) == (False, 0.03)
    there = housedash.run("us_boom", "path", grid="coarse", boom_interest_rate=0.03)
    change = there.summary["peak_price"] / path.summary["peak_price"] - 1
    assert found.summary["rate_price_change"] == approx(change)


@pytest.mark.parametrize("query", ["", "preset=JP&baseline=pinned", "policy_search.boom_limit=0"])
def test_the_page_draws(client, query):
    names = list(post(client, query, page="policy_search")["stamps"])
    panels = post(client, query, lane="later", page="policy_search", panels=names)["panels"]
    assert go.Figure(panels["frontier"]["figure"]).data
    assert '"data-failed": true' not in json.dumps(panels)


def test_adopting_a_pair_sets_both_levers_and_the_switch_that_a_cap_needs(client):
    click = action("click", panel="frontier", x=0.0455, y=0.9)
    query = post(client, "preset=NL", click, page="policy_search")["query"]
    assert query == "preset=NL&interest_rate=0.0455&loan_to_value=0.9"


def test_a_measure_that_worsens_with_tightening_gives_both_ends():
    values = np.broadcast_to(abs(RATES - 0.03).round(9), (len(CAPS), len(RATES)))
    result = Search(
        measure="harm",
        limit=0.01,
        caps=CAPS,
        rates=RATES,
        values=values,
        cap=0.9,
        rate=0.06,
        value=values[30, 6],
        along_caps=values[None, :, 6],
        along_rates=values[None, 30],
    ).result(())
    found = result.summary
    assert (found["lowest_interest_rate"], found["highest_interest_rate"]) == (0.02, 0.04)
    assert {found["suggested_interest_rate"], *result.tables["frontier"]["interest_rate"]} == {0.04}
    assert "the rate must be 2% to 4%" in result.verdict


@pytest.mark.long
@pytest.mark.parametrize("target", ["prices_at_risk", "boom_peak"])
def test_no_answer_lets_more_than_one_path_in_twenty_run_away(target):
    rising = {"latest_deviation": 0.3, "latest_first_lag": 0.29, "latest_second_lag": 0.28}

    def lost(rate):
        values = {"interest_rate": rate, "quarters": 40, **rising}
        return housedash.run("switching", "simulation", "NL", **values).summary["runaway_share"]

    found = search(preset="NL", target=target, at_risk_limit=3, boom_limit=3, **rising).summary
    rate = found["lowest_interest_rate"]
    assert lost(rate) <= 0.05 < lost(rate - 0.0005)
    assert found["runaway_share"] == lost(0.05) > 0.05
    assert found["value"] < found["limit"]
    assert not found["meets_target"]


@pytest.mark.long
@pytest.mark.parametrize("seed", range(5))
def test_an_answer_that_the_seed_decides_is_not_given(seed):
    result = search(target="prices_at_risk", seed=seed)
    assert result.summary["rate_barely_matters"]
    assert result.summary["lowest_interest_rate"] is None
    assert not len(result.tables["frontier"]["value"])
    assert "barely affects" in result.verdict


@pytest.mark.long
def test_the_range_holds_the_answers_under_other_assumptions_and_heads_the_page():
    exact = dict.fromkeys((k for k in published.sampling_errors("SE", 3) if "_error" in k), 0)
    result = search(**exact)
    others = [search(max_own_funds=m, **exact).summary["loosest_loan_to_value"] for m in (0.75, 2)]
    assert others == [0.96, None]
    assert result.summary["loosest_loan_to_value_low"] is None
    assert (high := result.summary["loosest_loan_to_value_high"]) >= 0.96
    assert f"the loosest cap is 80% (range: under 60% to {high:.0%})" in result.verdict


def test_the_search_says_what_its_move_does_to_prices():
    result = search()
    rate = result.summary["lowest_interest_rate"]
    moved = housedash.run(
        "switching", "irf", impulse="interest_rate", start="rest", interest_rate_change=rate - 0.03
    )
    assert result.summary["rate_price_change"] == approx(moved.tables["response"]["mean"][12])
    assert "\N{MINUS SIGN}22% with a rate of 4.55%" in result.verdict
