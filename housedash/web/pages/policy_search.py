"""The pages "Policy search", of the two models that have a boom to limit."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from housedash.core.words import exact_percent, number, percent
from housedash.models.switching.experiments.policy_search import MOST_RUNAWAYS
from housedash.web.charts import policy_search as charts
from housedash.web.declarations import Page, Panel, Tile
from housedash.web.pages import switching, us_boom

_SEARCH = "policy_search"
_Caption = Callable[[Mapping[str, Any]], str]


def _answer_caption(lever: str, name: str, usual: str) -> _Caption:
    """What stands under an answer: why there is none, or that it is only one end of a stretch."""

    def caption(found: Mapping[str, Any]) -> str:
        if found[f"{lever}_barely_matters"]:
            return f"the {lever} barely matters"
        loosest = found["loosest_loan_to_value" if lever == "cap" else "lowest_interest_rate"]
        if loosest != (suggested := found[f"suggested_{name}"]):
            return f"but {exact_percent(suggested)} is enough"
        return usual

    return caption


def _own_caption(found: Mapping[str, Any]) -> str:
    if (found["runaway_share"] or 0) > MOST_RUNAWAYS:
        return f"but {percent(found['runaway_share'])} of paths run away"
    return str(found["measure"])


def _tile(label: str, name: str, caption: str | _Caption, decimals: int, absent: str) -> Tile:
    return Tile(
        label=label,
        experiment=_SEARCH,
        name=name,
        caption=caption,
        absent=absent,
        show=lambda value: percent(value, decimals),
        show_change=lambda change: f"{number(100 * change, decimals, signed=True)} pts",
    )


def _page(
    name: str, parent: Page, target: tuple[str, ...], levers: charts.Levers, others: tuple[str, ...]
) -> Page:
    panel = partial(Panel, experiment=_SEARCH, tables=("frontier",))
    return Page(
        name=name,
        title="Policy search",
        question="Which caps and rates keep the risk within my limit?",
        parent=parent.name,
        model=parent.model,
        presets=parent.presets,
        levers=(*(f"{_SEARCH}.{setting}" for setting in target), *levers),
        more={"The model": others, **parent.more},
        headline=_SEARCH,
        tiles=(
            _tile("Current scenario", "value", _own_caption, 1, "unbounded"),
            _tile("Your limit", "limit", "on {measure}", 1, ""),
            _tile(
                "Loosest cap",
                "loosest_loan_to_value",
                _answer_caption("cap", "loan_to_value", "at your rate"),
                0,
                "no answer",
            ),
            _tile(
                "Lowest rate",
                "lowest_interest_rate",
                _answer_caption("rate", "interest_rate", "with the cap as it is"),
                2,
                "no answer",
            ),
        ),
        panels=(
            panel(
                name=charts.MAP,
                draw=partial(charts.frontier, levers),
                tables=("frontier", "range", "map"),
                shape="tall",
                on_click=lambda _, rate, cap: dict(zip(levers, (cap, rate), strict=True)),
            ),
            panel(
                name="answers",
                draw=partial(charts.answers, levers),
                is_chart=False,
                shows_warnings=True,
            ),
            panel(name="pairs", draw=partial(charts.pairs, levers), is_chart=False),
        ),
    )


SWITCHING = _page(
    "policy_search",
    switching.PAGE,
    ("target", "at_risk_limit", "boom_limit", "start"),
    charts.Levers("loan_to_value", "interest_rate"),
    ("supply_elasticity", "intensity_of_choice"),
)
US_BOOM = _page(
    "us_policy_search",
    us_boom.PAGE,
    ("boom_limit",),
    charts.Levers("boom_loan_to_value", "boom_interest_rate"),
    ("learning_gain", "supply_elasticity", "loan_to_value"),
)
