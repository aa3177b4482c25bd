"""The page "Compare": one move, in every model."""

from dash import html
from dash.development.base_component import Component

from housedash.studies.comparison import COMPARISON
from housedash.web.charts import compare
from housedash.web.declarations import Page, Panel
from housedash.web.pages.policy_search import SWITCHING


def _to_search(_: object) -> Component:
    return html.A("Search for a policy that meets a limit", href=SWITCHING.name, className="onward")


PAGE = Page(
    name=COMPARISON.name,
    title=COMPARISON.title,
    model=COMPARISON,
    levers=tuple(COMPARISON.parameters.declared()),
    next_step=_to_search,
    headline="effects",
    tiles=(),
    first_screen=0,
    panels=(
        Panel(
            name="effects",
            experiment="effects",
            draw=compare.effects,
            tables=("effects",),
            is_chart=False,
            shape="wide",
        ),
        Panel(
            name="prices",
            experiment="effects",
            draw=compare.prices,
            tables=("paths",),
            shape="wide",
        ),
        Panel(
            name="readings",
            experiment="effects",
            draw=compare.readings,
            tables=("readings",),
            is_chart=False,
            shape="wide",
        ),
    ),
)
