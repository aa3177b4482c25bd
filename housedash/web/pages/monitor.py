"""The page "Monitor": every country at a glance."""

from housedash.models.switching import MODEL
from housedash.web import data_panel
from housedash.web.charts.switching import backtest, exuberance, monitor
from housedash.web.declarations import Page, Panel, Tile


def _count(label: str, name: str, caption: str) -> Tile:
    return Tile(label=label, experiment="monitor", name=name, caption=caption, show=str)


PAGE = Page(
    name="monitor",
    title="Monitor",
    question="Which housing markets are at risk now?",
    model=MODEL,
    sidebar=data_panel.sidebar,
    headline="monitor",
    tiles=(
        _count("Countries", "countries", "on {estimated_on}"),
        _count("Overvalued", "overvalued", "by more than 20%"),
        _count("Flagged as a bubble", "in_bubble_regime", "overvalued, and trend-driven"),
        _count("In an explosive boom", "exuberant", "by the exuberance test"),
    ),
    first_screen=0,
    panels=(
        Panel(
            name="countries",
            experiment="monitor",
            draw=monitor.countries,
            tables=("countries", "aggregates"),
            shape="wide",
            is_chart=False,
        ),
        Panel(
            name="heat_map",
            experiment="monitor",
            draw=monitor.heat_map,
            tables=("history",),
            shape="wide",
            inline=("measure",),
            on_click=lambda _, _x, country: monitor.estimate_address(country),
        ),
        Panel(
            name="exuberance",
            experiment="monitor",
            draw=exuberance.timeline,
            tables=("exuberance_episodes",),
            shape="wide",
        ),
        Panel(name="roc", experiment="backtest", draw=backtest.curves, tables=("roc",)),
        Panel(
            name="scores",
            experiment="backtest",
            draw=backtest.scores,
            tables=("scores",),
            is_chart=False,
            shows_warnings=True,
        ),
        Panel(
            name="published",
            experiment="monitor",
            draw=monitor.published,
            tables=("published",),
            shape="wide",
        ),
        Panel(
            name="left_out",
            experiment="monitor",
            draw=monitor.left_out,
            tables=("left_out",),
            shape="wide",
            is_chart=False,
        ),
    ),
)
