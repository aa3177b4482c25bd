"""The page "Compare": one move, in every model."""

from collections.abc import Callable
from functools import partial
from typing import Literal

from dash import html
from dash.development.base_component import Component

from housedash.studies.comparison import COMPARISON
from housedash.web.charts import compare
from housedash.web.declarations import Drawing, Page, Panel, Scene
from housedash.web.pages.policy_search import SWITCHING


def _to_search(_: object) -> Component:
    return html.A("Find a cap and rate that limit booms", href=SWITCHING.name, className="onward")


def _panel(
    name: str, draw: Callable[[Scene], Drawing | None], table: str, *, is_chart: bool = False
) -> Panel:
    shape: Literal["plain", "wide"] = "plain" if is_chart else "wide"
    return Panel(
        name=name, experiment="effects", draw=draw, tables=(table,), is_chart=is_chart, shape=shape
    )


PAGE = Page(
    name=COMPARISON.name,
    title=COMPARISON.title,
    question="Where do the five models agree about a policy?",
    model=COMPARISON,
    levers=tuple(COMPARISON.parameters.declared()),
    next_step=_to_search,
    headline="effects",
    tiles=(),
    first_screen=0,
    panels=(
        _panel("passing_prices", partial(compare.prices, kind="passing"), "paths", is_chart=True),
        _panel("prices", partial(compare.prices, kind="lasting"), "paths", is_chart=True),
        _panel("passing_effects", partial(compare.effects, kind="passing"), "effects"),
        _panel("effects", partial(compare.effects, kind="lasting"), "effects"),
        _panel("published", compare.published, "published"),
        _panel("readings", compare.readings, "readings"),
    ),
)
