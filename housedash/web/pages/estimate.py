"""The page "Estimate": the belief-switching model on one country's data."""

from dash import html
from dash.development.base_component import Component

from housedash.core.result import Result
from housedash.core.words import number, percent
from housedash.models.switching import MODEL
from housedash.web.charts.switching import estimates, exuberance, history
from housedash.web.charts.switching.monitor import (
    NO_TIPPING_POINT,
    explore_link,
    outlook_link,
    tipping_distance,
)
from housedash.web.declarations import Page, Panel, Tile

_SETTINGS = ("country", "sample_start", "sample_end", "variant", "fundamental", "rental_yield")


def _explore(result: Result) -> Component:
    links = [
        outlook_link(result.summary, "button primary"),
        explore_link(result.summary, f"Open these estimates in {MODEL.title}", "onward"),
    ]
    return html.Div(links, className="next-steps")


PAGE = Page(
    name="estimate",
    title="Estimate one country",
    question="How overvalued is this market, and is it stable?",
    parent="monitor",
    model=MODEL,
    levers=tuple(f"estimate.{name}" for name in _SETTINGS),
    next_step=_explore,
    headline="estimate",
    tiles=(
        Tile(
            label="Overvaluation",
            experiment="estimate",
            name="deviation",
            caption="in {last_quarter}",
            show=lambda value: percent(value, signed=True),
        ),
        Tile(
            label="Sentiment",
            experiment="estimate",
            name="sentiment",
            caption="bubble-prone if above 1",
            show=lambda value: number(value, 3),
        ),
        Tile(
            label="Prices at risk",
            experiment="estimate",
            name="prices_at_risk",
            caption="worst 1 in 20, in 3 years",
            show=lambda value: percent(value, 1),
            absent="no real prices",
        ),
        Tile(
            label="Tipping point",
            experiment="estimate",
            name="distance_to_tipping_rate",
            caption="on the mortgage rate",
            show=tipping_distance,
            absent=NO_TIPPING_POINT,
        ),
        Tile(
            label="Sample",
            experiment="estimate",
            name="observations",
            caption="{first_quarter} to {last_quarter}",
            show=lambda value: f"{value} quarters",
        ),
    ),
    first_screen=4,
    panels=(
        Panel(name="price", experiment="estimate", draw=history.price, tables=("series",)),
        Panel(name="sentiment", experiment="estimate", draw=history.sentiment, tables=("series",)),
        Panel(name="deviation", experiment="estimate", draw=history.deviation, tables=("series",)),
        Panel(
            name="trend_followers",
            experiment="estimate",
            draw=history.trend_followers,
            tables=("series",),
        ),
        Panel(
            name="estimates",
            experiment="estimate",
            draw=estimates.parameters,
            tables=("estimates",),
            is_chart=False,
            shows_warnings=True,
        ),
        Panel(
            name="episodes",
            experiment="estimate",
            draw=estimates.episodes,
            tables=("episodes",),
            is_chart=False,
        ),
        Panel(
            name="exuberance",
            experiment="estimate",
            draw=exuberance.statistic,
            tables=("exuberance",),
        ),
        Panel(
            name="exuberance_episodes",
            experiment="estimate",
            draw=exuberance.episodes,
            tables=("exuberance_episodes",),
            is_chart=False,
        ),
        Panel(
            name="checks",
            experiment="estimate",
            draw=estimates.checks,
            tables=("variants", "residual_checks"),
            is_chart=False,
        ),
        Panel(name="profile", experiment="estimate", draw=estimates.profile, tables=("profile",)),
    ),
)
