"""The page "Borrowers": which loans and buyers a limit would stop."""

from collections.abc import Callable, Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from housedash.core.words import number
from housedash.runner.execute import table_for
from housedash.runner.scenario import BASELINE, Scenario, key_of
from housedash.studies.borrowers import BORROWERS, made_up
from housedash.studies.borrowers.limits import switched_off
from housedash.studies.borrowers.loans import prepare
from housedash.studies.borrowers.parameters import KINDS, LIMITS
from housedash.studies.borrowers.table import LOANS
from housedash.studies.borrowers.words import share
from housedash.web import data_panel, outlook_levers
from housedash.web.charts import borrowers as charts
from housedash.web.declarations import Button, Edits, Lists, Page, Panel, Tile
from housedash.web.visitors import current_store

_COUNTRY, _NONE = "price_fall_from", "none"
_BY_KIND = {
    f"{field.label} by kind of borrower": tuple(f"{name}_{kind}" for kind in KINDS)
    for name, field in LIMITS.items()
}
_SHORT_HELP = {
    **dict.fromkeys([*LIMITS, "price_fall"], ""),
    "loan_to_value": "The largest loan-to-value ratio.",
    "stress_rate": "Added to the rate in the debt-service test.",
    "allowance": "Share of lending that may exceed the limits.",
}


def _own_loans() -> Component:
    return data_panel.table_sidebar(LOANS, "None yet, so the page uses made-up loans.")


def _countries(scenario: Scenario) -> Lists:
    names = outlook_levers.countries(scenario.value(_COUNTRY))
    names.pop(_NONE, None)
    return {_COUNTRY: {_NONE: "a country\N{HORIZONTAL ELLIPSIS}", **names}}


def _with_the_fall(scenario: Scenario, edits: Edits) -> Edits:
    """Choosing a country sets the fall to its prices at risk, as Outlook gives them.

    A pinned baseline follows, since two sets of limits must be compared under the same fall.
    """
    if edits.get(_COUNTRY, _NONE) != _NONE:
        at_risk = outlook_levers.prices_at_risk(str(edits[_COUNTRY]))
        edits = {"price_fall": round(max(-at_risk, 0), 3), **edits}
    shared = edits.keys() & {"price_fall", _COUNTRY} if scenario.pinned else ()
    return {**edits, **{key_of(BASELINE, name): edits[name] for name in sorted(shared)}}


def _remarks(scenario: Scenario) -> dict[str, str]:
    """Which levers the table cannot serve, and what a fall taken from Outlook means."""
    table = table_for(scenario, "limits", current_store()) or made_up.table()
    said = {key: scenario.field(key).help for keys in _BY_KIND.values() for key in keys}
    said |= _SHORT_HELP
    if scenario.value(_COUNTRY) != _NONE:
        said["price_fall"] = (
            "The worst 1 in 20 over 3 years, in real terms. Inflation would soften it."
        )
    return said | {
        name: f"Switched off: {lack}."
        for name, lack in switched_off(prepare(table).columns).items()
    }


def _evidence() -> list[Component]:
    return [
        html.P(
            "This page is arithmetic on a table of loans, so it has no paper's claims to check."
        ),
        html.Ul([html.Li(caveat) for caveat in BORROWERS.caveats], className="caveats"),
        html.P(
            "Where in the range does the truth lie? After Finland's LTV cap of 2016, purchases "
            "fell by 17% among the first-time buyers affected, and a further 8% borrowed less "
            "(Eerola, Lyytik\u00e4inen and Ramboer, VATT Working Paper 148)."
        ),
    ]


def _tile(label: str, name: str, caption: str | Callable[[Mapping[str, Any]], str]) -> Tile:
    return Tile(
        label=label,
        experiment="limits",
        name=name,
        caption=caption,
        show=share,
        show_change=lambda change: number(100 * change, 1, signed=True),
        absent="\N{EN DASH}",
    )


def _first_time(summary: Mapping[str, Any]) -> str:
    if summary["first_time_over_limit"] is not None:
        return "affected"
    return "too few to show" if summary["first_time_is_hidden"] else "not in the table"


def _if_they_drop_out(summary: Mapping[str, Any]) -> str:
    value = summary["negative_equity_drop_out"]
    return "if they borrow less" if value is None else f"{share(value)} if they drop out"


def _bars(name: str, title: str, note: str = "", column: str = "") -> Panel:
    draw = charts.bars(name, title, note, f"Add a column {column} to your table to see this chart.")
    return Panel(name=name, experiment="limits", draw=draw, tables=(name,))


def _example(label: str, **values: float) -> Button:
    """A button that replaces the limits and the allowance."""
    levers = [*LIMITS, *(key for keys in _BY_KIND.values() for key in keys), "allowance"]
    return Button(label, lambda _: dict.fromkeys(levers) | values)


PAGE = Page(
    name=BORROWERS.name,
    title=BORROWERS.title,
    question="Which loans and buyers would a limit stop?",
    model=BORROWERS,
    presets=("Start", "No limits"),
    sidebar=_own_loans,
    levers=(*LIMITS, "stress_rate", "allowance", "price_fall"),
    beneath={"price_fall": {_COUNTRY: "Or take it from"}},
    lists=_countries,
    remarks=_remarks,
    completes=_with_the_fall,
    more=_BY_KIND,
    evidence=_evidence,
    headline="limits",
    states_effect=True,
    tiles=(
        _tile(
            "Loans affected",
            "share_over_limit",
            lambda s: f"{share(s['volume_over_limit'])} of lending",
        ),
        _tile("First-time buyers", "first_time_over_limit", _first_time),
        _tile("Least lending lost", "lending_lost_borrow_less", "if they borrow less"),
        _tile("Most lending lost", "lending_lost_drop_out", "if they drop out"),
        _tile(
            "Negative equity", "negative_equity_without_limits", "if prices fall {price_fall:.0%}"
        ),
        _tile(
            "\N{HORIZONTAL ELLIPSIS}if they borrow less",
            "negative_equity_borrow_less",
            _if_they_drop_out,
        ),
    ),
    panels=(
        Panel(
            name="lending",
            experiment="limits",
            draw=charts.lending,
            tables=("lending", "limits"),
            shape="tall",
            shows_warnings=True,
            buttons=(
                _example("Try an LTV cap of 90%", loan_to_value=0.9),
                _example("Try 4.5 times income, 15% allowance", loan_to_income=4.5, allowance=0.15),
            ),
        ),
        _bars("by_borrower", "Affected, by kind of borrower", column="borrower"),
        _bars(
            "binding", "Which limit binds", "A loan over several limits counts under the tightest."
        ),
        _bars(
            "by_income", "Affected, by income", "Fifths of these borrowers, not of all households."
        ),
        _bars("by_age", "Affected, by age", column="age"),
        Panel(
            name="responses",
            experiment="limits",
            draw=charts.responses,
            tables=("responses",),
            is_chart=False,
            shape="wide",
        ),
        Panel(
            name="by_region",
            experiment="limits",
            draw=charts.regions,
            tables=("by_region",),
            is_chart=False,
        ),
    ),
)
