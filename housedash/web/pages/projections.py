"""The page "Evidence from euro-area data": the local projections behind the currency union."""

from dash.development.base_component import Component

from housedash.core.words import number, percent
from housedash.models.currency_union import MODEL
from housedash.models.currency_union.projections.panel import PANEL
from housedash.web import data_panel
from housedash.web.charts.currency_union import projections
from housedash.web.declarations import Page, Panel, Tile

_EXPERIMENT = "local_projections"
_SETTINGS = ("outcome", "sign_restriction", "lags", "horizon")


def _sidebar() -> Component:
    return data_panel.table_sidebar(
        PANEL,
        "None yet, so the page shows the estimates that come with housedash.",
    )


PAGE = Page(
    name="projections",
    title="Evidence from euro-area data",
    question="Did past rate cuts lift prices more where supply is tight?",
    parent="currency_union",
    model=MODEL,
    sidebar=_sidebar,
    levers=tuple(f"{_EXPERIMENT}.{name}" for name in _SETTINGS),
    headline=_EXPERIMENT,
    tiles=(
        Tile(
            label="Response at first peak",
            experiment=_EXPERIMENT,
            name="peak_response",
            caption="in quarter {peak_horizon}",
            show=lambda value: f"{number(value, 2, signed=True)}%",
        ),
        Tile(
            label="Extra rise, as a share",
            experiment=_EXPERIMENT,
            name="ratio",
            caption="the paper finds 50%",
            show=lambda value: percent(value, signed=True),
            absent="no rise",
        ),
        Tile(
            label="Typical rate surprise",
            experiment=_EXPERIMENT,
            name="shock_sd",
            caption="the paper: 13 bp",
            show=lambda value: f"{number(value, 1)} bp",
        ),
        Tile(
            label="Sample",
            experiment=_EXPERIMENT,
            name="countries",
            caption="{first_quarter} to {last_quarter}",
            show=lambda value: f"{value} countries",
        ),
    ),
    first_screen=4,
    panels=(
        *(
            Panel(name=draw.__name__, experiment=_EXPERIMENT, draw=draw, tables=(table,))
            for draw, table in (
                (projections.response, "projections"),
                (projections.interaction, "projections"),
                (projections.by_variable, "fragility"),
                (projections.by_country, "fragility"),
            )
        ),
        *(
            Panel(
                name=draw.__name__,
                experiment=_EXPERIMENT,
                draw=draw,
                tables=("fragility",),
                is_chart=False,
            )
            for draw in (projections.variables, projections.samples)
        ),
        Panel(
            name="sources",
            experiment=_EXPERIMENT,
            draw=projections.sources,
            tables=("projections",),
            is_chart=False,
            shows_warnings=True,
            shape="wide",
        ),
    ),
)
