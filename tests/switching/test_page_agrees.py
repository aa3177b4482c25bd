"""No headline, tile or chart of Booms and busts contradicts another."""

import json

import numpy as np
import pytest
from pytest import approx

import housedash
from housedash.core.words import percent
from housedash.data.store import Store
from housedash.models.switching import MODEL
from housedash.models.switching.long_run import LARGE, STARTS
from housedash.models.switching.market import Market, fundamental_path
from housedash.models.switching.parameters import LEVERS, PRESETS
from housedash.runner import links
from housedash.runner.outcomes import Outcomes
from housedash.web.charts.theme import THEMES
from housedash.web.pages.switching import PAGE
from housedash.web.view import View
from tests.requests import action, post
from tests.switching.helpers import market

ENDS = [f"{name}={end}" for name, lever in LEVERS.items() for end in (lever.low, lever.high)]
CHARTS = ("bifurcation", "irf", "simulation")
OVERVALUED = {"latest_deviation": 0.51, "latest_first_lag": 0.52, "latest_second_lag": 0.56}


def view_of(query):
    scenario, problems = links.from_query(MODEL, query)
    assert not problems
    outcomes = Outcomes(
        scenario, Store.default(), "", compares=scenario.pinned, is_draft=False, starts_jobs=False
    )
    return View(PAGE, scenario, THEMES["light"], outcomes)


def tiles_of(view, side="result"):
    return {
        tile.label: getattr(view.outcomes.of(tile.experiment), side).summary[tile.name]
        for tile in PAGE.tiles
    }


def check_long_run(view):
    """The headline's regimes and the tiles, against the bifurcation diagram at the scenario."""
    said, drawn = (view.outcomes.of(name).result.summary for name in ("stability", "bifurcation"))
    tiles = tiles_of(view)
    spans = {
        start: (drawn[f"{start}_lowest"], drawn[f"{start}_highest"])
        for start in STARTS
        if not drawn[f"{start}_runs_away"]
    }
    assert (said["regime"] == "runaway") == drawn["calm_runs_away"]
    assert (said["regime_from_boom"] == "runaway") == drawn["boom_runs_away"]
    assert said["has_tipped"] == ("calm" not in spans or np.abs(spans["calm"]).max() >= LARGE)
    if said["regime"] == "fundamental":
        assert spans["calm"] == approx((0, 0), abs=1e-4)
    widest = max((high - low for low, high in spans.values()), default=0)
    assert (tiles["Cycle length"] is not None) == (widest > 0.001)

    assert tiles["Tipping point"] == approx(drawn["tipping_point"])
    shapes = view.drawing("bifurcation").body["layout"]["shapes"]
    marked = [shape["x0"] for shape in shapes if shape["line"].get("dash") == "dot"]
    assert marked == approx([] if tiles["Tipping point"] is None else [tiles["Tipping point"]])


def check_paths(view):
    """The tiles against the simulation's lines, and against the long run."""
    result, tiles = view.outcomes.of("simulation").result, tiles_of(view)
    said, paths = view.outcomes.of("stability").result.summary, result.tables["paths"]
    boom = paths["boom_path"][np.logical_and.accumulate(paths["boom_path"] >= 0)]
    assert tiles["Boom peak"] == approx(said["boom_peak"])
    if tiles["Boom peak"] is not None:
        assert boom.max() <= tiles["Boom peak"]
        if (quarter := result.summary["standard_boom_quarter"]) < len(boom):
            assert boom[quarter] == tiles["Boom peak"]
    assert tiles["Paths that run away"] == paths["runaway_share"][-1]
    if (said["runaway_years"] or np.inf) <= result.summary["horizon_years"]:
        assert tiles["Paths that run away"] > 0.05

    now, before = (Market.of(p) for p in (view.scenario.parameters, view.scenario.baseline))
    if now.has_fundamental:
        level = (before.discount - 1) / (now.discount - 1) * (1 + paths["p05"][12])
        assert tiles["Prices at risk"] == approx(level - 1)
    else:
        assert tiles["Prices at risk"] is None
    assert view.outcomes.of("irf").result.tables["response"]["p10"].min() > -1


def check_headline(view):
    """Pinned, it gives the tiles' own numbers for a like-for-like pair."""
    scenario, verdict, tiles = view.scenario, view.verdict(), tiles_of(view)
    if scenario.pinned and scenario.moved():
        differing = [k for k, v in scenario.parameters if v != getattr(scenario.baseline, k)]
        assert differing == scenario.moved()
        assert scenario.field(differing[0]).name_in_text in verdict
        peak = tiles["Boom peak"]
        assert peak is None or percent(peak, 1) in verdict
        new, old = tiles["Prices at risk"], tiles_of(view, "baseline")["Prices at risk"]
        assert ("deeper" in verdict) == (new is not None and new < old - 0.0005)
    elif tiles["Tipping point"] is not None:
        assert percent(tiles["Tipping point"], 1) in verdict


@pytest.mark.parametrize("pin", ["", "baseline=pinned"])
@pytest.mark.parametrize(
    "preset", ["", *(pytest.param(p, marks=pytest.mark.long) for p in PRESETS)]
)
def test_the_page_agrees_with_itself(preset, pin):
    for move in ("", "position_limits=false", *ENDS):
        print(query := f"preset={preset}&{move}&{pin}")  # Shown if it fails.
        view = view_of(query)
        check_long_run(view)
        check_paths(view)
        check_headline(view)
        assert all(view.drawing(name) for name in CHARTS)


@pytest.mark.parametrize("query", ["", "preset=NL", "preset=US", "position_limits=false"])
def test_the_word_boom_belongs_to_the_first_tile_and_its_line(query):
    view = view_of(query)
    drawings = [view.drawing(name) for name in ("bifurcation", "irf")]
    words = [view.verdict(), *(f"{d.title} {d.note} {json.dumps(d.body)}" for d in drawings)]
    assert not [text for text in words if "boom" in text.lower()]


def test_a_rise_in_the_rate_counts_in_prices_at_risk_and_in_the_headline():
    view = view_of("loan_to_value=0.8&interest_rate=0.04&baseline=pinned")
    assert tiles_of(view)["Prices at risk"] < tiles_of(view, "baseline")["Prices at risk"] - 0.1
    assert "lower prices by 15% at once" in view.verdict()


def test_a_late_policy_has_one_peak_on_the_tile_and_the_chart():
    view = view_of("loan_to_value=0.6&simulation.policy_quarter=8&simulation.quarters=40")
    path = view.outcomes.of("simulation").result.tables["paths"]["boom_path"]
    assert tiles_of(view)["Boom peak"] == path.max()


def test_pinning_keeps_the_horizon_on_the_tile():
    assert "in 10 years" in str(view_of("preset=NL&baseline=pinned").draw("headline"))


def test_a_tighter_cap_that_looks_riskier_is_explained():
    tight, loose = (
        housedash.run("switching", "simulation", "NL", loan_to_value=cap, **OVERVALUED)
        for cap in (0.6, 1.0)
    )
    assert tight.summary["prices_at_risk"] < loose.summary["prices_at_risk"]
    assert "brings their fall forward" in tight.warnings[0]


def test_a_response_is_a_share_of_the_price_without_the_impulse():
    rise = {"impulse": "interest_rate", "interest_rate_change": 0.02}
    rising = OVERVALUED | {"latest_second_lag": 0.45, "latest_first_lag": 0.48}
    table = housedash.run("switching", "irf", "NL", **rise, **rising).tables["response"]
    assert min(table[name].min() for name in ("mean", "p10", "noise_free")) > -1
    still = housedash.run("switching", "irf", "NL", shock_sd=0, **OVERVALUED).tables["response"]
    assert still["mean"][1] == approx(0.05 / (1 + still["mean_without"][1]))


def test_a_temporary_rate_follows_the_fundamentals_path():
    rise = {"impulse": "interest_rate", "interest_rate_change": 0.02, "interest_rate_duration": 8}
    result = housedash.run("switching", "irf", "NL", start="rest", shock_sd=0, **rise)
    expected = fundamental_path(market("NL").discount, np.repeat([0.02, 0], [8, 32])) - 1
    assert result.tables["response"]["mean"][1:] == approx(expected, abs=2e-4)
    assert result.summary["impact"] == approx(-0.037, abs=0.002)
    assert not result.tables["response"]["mean"][9:].any()


def test_on_the_page_the_rate_impulse_is_temporary_until_the_user_says_otherwise(client):
    picked = post(client, "", action("choose", key="irf.impulse", value="interest_rate"))["query"]
    assert picked == "irf.interest_rate_duration=8&irf.impulse=interest_rate"
    lasting = post(client, picked, action("type", key="irf.interest_rate_duration", value="0"))
    assert lasting["query"] == "irf.impulse=interest_rate"


def test_the_impulse_of_a_pinned_move_is_that_move():
    view = view_of("baseline.loan_to_value=1&irf.impulse=loan_to_value")
    drawn = view.outcomes.of("irf").result
    same = housedash.run("switching", "irf", impulse="loan_to_value", loan_to_value=1)
    assert (drawn.summary["lever_before"], drawn.summary["lever_after"]) == (1, 0.9)
    assert drawn.tables["response"]["mean"] == approx(same.tables["response"]["mean"])
    assert "Baseline" not in json.dumps(view.drawing("irf").body)


@pytest.mark.parametrize(
    ("preset", "span", "starts"),
    [
        ("NL", (0.07, 0.08), STARTS),
        ("NL", (0.0305, 0.032), ["calm"]),  # Spirals into the lasting bubble.
        (None, (0.0648, 0.068), ["calm", "calm_below"]),
    ],
)
def test_slow_decay_is_not_drawn_as_a_cycle(preset, span, starts):
    result = housedash.run("switching", "bifurcation", preset, lower=span[0], upper=span[1])
    orbits = result.tables["orbits"]
    for start in starts:
        assert orbits[f"{start}_highest"] == approx(orbits[f"{start}_lowest"], abs=1e-4)
    assert not orbits["calm_highest"][orbits["locally_stable"]].any()


def test_small_cycles_just_past_the_threshold_are_still_drawn():
    orbits = housedash.run("switching", "bifurcation", lower=0.06, upper=0.064).tables["orbits"]
    assert (orbits["calm_highest"] - orbits["calm_lowest"]).min() > 0.005
