"""The page "Monitor": every stored country at a glance."""

from housedash.models.switching import MODEL
from housedash.web import data_panel
from housedash.web.charts.switching import backtest, monitor
from housedash.web.declarations import Page, Panel, Tile


def _count(label: str, name: str, caption: str) -> Tile:
    return Tile(
        label=label, experiment="monitor", name=name, caption=caption, show=str, absent="no data"
    )


PAGE = Page(
    name="monitor",
    title="Monitor",
    model=MODEL,
    sidebar=data_panel.sidebar,
    headline="monitor",
    tiles=(
        _count("Countries estimated", "countries", "from your data"),
        _count("In the bubble regime", "in_bubble_regime", "sentiment above 1"),
        _count("Overvalued", "overvalued", "by more than 20%"),
        _count("Locally unstable", "unstable", "gaps grow by themselves"),
    ),
    first_screen=0,
    panels=(
        Panel(
            name="published",
            experiment="monitor",
            draw=monitor.published,
            tables=("published",),
            shape="wide",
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
            name="countries",
            experiment="monitor",
            draw=monitor.countries,
            tables=("countries",),
            shape="wide",
            is_chart=False,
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
            name="left_out",
            experiment="monitor",
            draw=monitor.left_out,
            tables=("left_out",),
            shape="wide",
            is_chart=False,
        ),
    ),
)
