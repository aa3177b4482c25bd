"""The page "Booms and busts"."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from housedash.core.errors import InputError
from housedash.core.grids import grid
from housedash.core.words import number, percent
from housedash.models.switching import MODEL
from housedash.models.switching.experiments.bifurcation import AXES, value_on
from housedash.models.switching.market import Market, rate_giving
from housedash.models.switching.parameters import LEVERS
from housedash.runner.scenario import Scenario
from housedash.web import overlay
from housedash.web.charts.switching import (
    bifurcation,
    dynamics,
    headline,
    paths,
    regime_map,
    replication,
    summaries,
)
from housedash.web.declarations import Button, Edits, Page, Panel, Tile, new_draw, set_at_click

RATE_IMPULSE_QUARTERS = 8


def _set_lever(scenario: Scenario, x: float, _y: float) -> Edits:
    name = scenario.value("bifurcation.axis")
    if name in LEVERS:
        return {name: LEVERS[name].rounded(x)}
    parameters: Any = scenario.parameters
    lever = LEVERS["interest_rate"]
    rate = lever.rounded(rate_giving(parameters, x))
    if not lever.low <= rate <= lever.high:
        low, high = Market.of(parameters, interest_rate=grid(lever, 2)).gross_discount
        raise InputError(
            f"No mortgage rate from {lever.show(lever.low)} to {lever.show(lever.high)} gives "
            f"R = {x:.4f}: they reach from {low:.4f} to {high:.4f}."
        )
    return {"interest_rate": rate}


def _zoom(scenario: Scenario, span: tuple[float, float] | None) -> Edits:
    if span is None:
        return {"bifurcation.lower": None, "bifurcation.upper": None}
    axis = AXES[scenario.value("bifurcation.axis")]
    lower, upper = (float(np.clip(float(f"{end:.6g}"), *axis.bounds)) for end in span)
    return {"bifurcation.lower": lower, "bifurcation.upper": upper} if lower < upper else {}


def _zoom_in(scenario: Scenario) -> Edits:
    """Halve the span, as nearly around the lever's value as fits."""
    settings: Any = scenario.settings["bifurcation"]
    parameters: Any = scenario.parameters
    values = grid(AXES[settings.axis], 101, (settings.lower, settings.upper))
    first = values[25:75].searchsorted(value_on(settings.axis, parameters))
    return _zoom(scenario, (values[first], values[first + 50]))


def _passing_rate(scenario: Scenario, edits: Edits) -> Edits:
    """Whoever picks the rate as the impulse gets a temporary one, until she says otherwise."""
    key = "irf.interest_rate_duration"
    is_picked = edits.get("irf.impulse") == "interest_rate" != scenario.value("irf.impulse")
    return {key: scenario.value(key) or RATE_IMPULSE_QUARTERS, **edits} if is_picked else edits


def _at_risk_caption(summary: Mapping[str, Any]) -> str:
    if summary["prices_at_risk_with_move"] in (None, summary["prices_at_risk"]):
        return "worst 1 in 20, in 3 years"
    return f"includes a jump of {percent(summary['fundamental_change'], signed=True)}"


def _tipping_caption(summary: Mapping[str, Any]) -> str:
    if (distance := summary["distance_to_tipping_rate"]) is None:
        return "at any mortgage rate"
    side = "above" if distance > 0 else "below"
    return f"{number(100 * abs(distance), 1)} pts {side} your rate"


def _points(change: float) -> str:
    return f"{number(100 * change, 1, signed=True)} pts"


PAGE = Page(
    name=MODEL.name,
    title=MODEL.title,
    question="When does chasing the trend cause booms and busts?",
    model=MODEL,
    presets=("Country", "Sweden, with supply and LTV"),
    levers=tuple(LEVERS),
    more={
        "Policy and shocks": ("mortgage_deduction", "property_tax", "rent_growth", "shock_sd"),
        "Beliefs": ("table", "reversion_belief", "belief_gap", "belief_inertia", "risk_premium"),
        "Extension: limits and supply": (
            "position_limits",
            "max_own_funds",
            "overhang_premium",
            "depreciation",
        ),
    },
    headline="stability",
    verdict=headline.verdict,
    states_effect=True,
    completes=_passing_rate,
    tiles=(
        Tile(
            label="Boom peak",
            experiment="simulation",
            name="standard_boom_peak",
            caption="the first, after shocks",
            absent="runs away",
            show=lambda value: percent(value, 1, signed=True),
            show_change=_points,
        ),
        Tile(
            label="Prices at risk",
            experiment="simulation",
            name="prices_at_risk_with_move",
            caption=_at_risk_caption,
            absent="withheld",
            show=lambda value: percent(value, 1, signed=True),
            show_change=_points,
        ),
        Tile(
            label="Cycle length",
            experiment="stability",
            name="main_cycle_years",
            caption=lambda found: (
                f"in {found['cycle_start']}" if found["cycle_start"] else "without shocks"
            ),
            absent="no cycle",
            show=lambda value: f"{number(value)} years",
            show_change=lambda change: number(change, 1, signed=True),
        ),
        Tile(
            label="Tipping point",
            experiment="stability",
            name="tipping_rate",
            caption=_tipping_caption,
            absent="none",
            show=lambda value: percent(value, 1),
            show_change=_points,
        ),
        Tile(
            label="Paths that run away",
            experiment="simulation",
            name="runaway_share",
            caption="in {horizon_years:g} years",
            keeps_caption=True,
            absent="",
            show=lambda value: percent(value, 1 if 0 < value < 0.1 else 0),
            show_change=_points,
        ),
    ),
    overlays=(
        overlay.lines(
            "The path without random shocks",
            "simulation.paths",
            ("quarter", "Quarters"),
            ("boom_path", "% of fundamental"),
        ),
        overlay.lines(
            "The average response to the impulse",
            "irf.response",
            ("quarter", "Quarters"),
            ("mean", "% of the price without it"),
        ),
    ),
    panels=(
        Panel(
            name="bifurcation",
            experiment="bifurcation",
            draw=bifurcation.draw,
            shows_warnings=True,
            shape="tall",
            tables=("orbits", "steady_states"),
            further_tables=lambda settings: ("cloud",) * (settings.view == "cloud"),
            grids=("cloud",),
            inline=("axis", "view"),
            options=("points", "steps"),
            buttons=(Button("Zoom in", _zoom_in), Button("Zoom out", lambda s: _zoom(s, None))),
            on_click=_set_lever,
            on_zoom=_zoom,
        ),
        Panel(
            name="irf",
            experiment="irf",
            draw=paths.response,
            shows_warnings=True,
            tables=("response",),
            inline=(
                "impulse",
                "price_shock",
                "loan_to_value_change",
                "interest_rate_change",
                "interest_rate_duration",
                "supply_elasticity_change",
                "intensity_of_choice_multiple",
                "start",
            ),
            options=("size", "loan_to_value_duration", "shock_quarters", "quarters", "paths"),
        ),
        Panel(
            name="simulation",
            experiment="simulation",
            draw=paths.simulation,
            shows_warnings=True,
            tables=("paths",),
            inline=("start", "policy_quarter"),
            options=("quarters", "paths"),
            buttons=(new_draw("simulation"),),
            on_click=lambda _, x, _y: {"simulation.policy_quarter": min(round(x), 360)},
        ),
        Panel(
            name="regime_map",
            experiment="regime_map",
            draw=regime_map.draw,
            shows_warnings=True,
            shape="tall",
            tables=("map", "boundary"),
            grids=("map",),
            inline=("x_axis", "y_axis", "start"),
            options=("points", "steps"),
            on_click=set_at_click("regime_map.x_axis", "regime_map.y_axis"),
        ),
        Panel(
            name="tipping_points",
            experiment="stability",
            draw=summaries.tipping_points,
            tables=("tipping_points",),
            options=("steps",),
            is_chart=False,
        ),
        Panel(
            name="episodes",
            experiment="simulation",
            draw=summaries.episodes,
            tables=("episodes",),
            is_chart=False,
        ),
        Panel(
            name="trend_followers",
            experiment="simulation",
            draw=paths.trend_followers,
            tables=("beliefs",),
        ),
        Panel(name="sentiment", experiment="simulation", draw=paths.sentiment, tables=("beliefs",)),
        Panel(
            name="phase",
            experiment="phase",
            draw=dynamics.phase_portrait,
            shape="tall",
            tables=("paths", "steady_states"),
            in_brief=False,
            options=("steps",),
        ),
        Panel(
            name="basins",
            experiment="basins",
            draw=dynamics.basins,
            shape="tall",
            tables=("map",),
            in_brief=False,
            options=("points", "steps"),
        ),
        Panel(
            name="lyapunov",
            experiment="lyapunov",
            draw=dynamics.lyapunov,
            shape="wide",
            tables=("exponents",),
            in_brief=False,
            inline=("axis",),
            options=("points", "steps"),
        ),
        Panel(
            name="eigenvalues",
            experiment="stability",
            draw=summaries.eigenvalues,
            shape="wide",
            tables=("eigenvalues",),
            is_chart=False,
        ),
        Panel(
            name="replication",
            experiment="replication",
            draw=replication.side_by_side,
            shape="wide",
            tables=("side_by_side",),
            inline=("paper_table",),
            in_brief=False,
            is_chart=False,
        ),
    ),
)
