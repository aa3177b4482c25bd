"""The page "Households", and the three that it links to."""

from dash import html
from dash.development.base_component import Component

from housedash.core.result import Result
from housedash.core.words import number, percent
from housedash.models.life_cycle import MODEL
from housedash.models.life_cycle.experiments.calibrate import TABLE_4
from housedash.models.life_cycle.experiments.ownership import EXAMPLE_CAP
from housedash.models.life_cycle.parameters import CALIBRATED
from housedash.models.life_cycle.survey import HOUSEHOLDS
from housedash.runner.links import to_address
from housedash.runner.scenario import Scenario
from housedash.web import data_panel, overlay
from housedash.web.charts.life_cycle import calibration, history, households, markets
from housedash.web.declarations import Button, Edits, Page, Panel, Tile, set_at_click

_PRESETS = ("Start", "Fixed supply, as in the paper")
_POLICY = ("loan_to_value", "interest_rate")
_BELIEFS = ("attentive_share", "extrapolation_years")
_MARKET = ("mortgage_spread", "sale_cost", "choice_intensity")


def _index(label: str, experiment: str, name: str) -> Tile:
    return Tile(
        label=label,
        experiment=experiment,
        name=name,
        caption="index, baseline = 100",
        show=lambda value: number(100 * value, 1),
        show_change=lambda change: number(100 * change, 1, signed=True),
    )


def _share(label: str, experiment: str, name: str, caption: str, *, signed: bool = False) -> Tile:
    return Tile(
        label=label,
        experiment=experiment,
        name=name,
        caption=caption,
        show=lambda value: percent(value, 1, signed=signed),
        show_change=lambda change: f"{number(100 * change, 1, signed=True)} pts",
        absent="none",
    )


def _number(label: str, experiment: str, name: str, caption: str, decimals: int) -> Tile:
    return Tile.of_number(label, experiment, name, caption, decimals=decimals, absent="none")


def _set_growth(scenario: Scenario, growth: float, _: float) -> Edits:
    return {"expected_growth": scenario.parameters.number("expected_growth").rounded(growth)}


def _own_households() -> Component:
    return data_panel.table_sidebar(
        HOUSEHOLDS, "You have imported no households, so the model generates its own."
    )


def _explore(result: Result) -> Component:
    own = {name: result.summary[name] for name in (*CALIBRATED, *_POLICY)}
    address = to_address(Scenario.starting_from(MODEL, "Your calibration", own))
    return html.A("Explore policy from here", href=address, className="button primary")


_THIS_YEAR = (
    _index("Price this year", "equilibrium", "price"),
    _index("Rent this year", "equilibrium", "rent_index"),
)
_MOVES = Panel(
    name="moves",
    experiment="equilibrium",
    draw=households.moves,
    tables=("types",),
    shows_warnings=True,
)

PAGE = Page(
    name=MODEL.name,
    title=MODEL.title,
    question="Who can still buy a home when credit tightens?",
    model=MODEL,
    presets=_PRESETS,
    levers=(*_POLICY, "supply_elasticity", "expected_growth"),
    absent={"intensity of choice": "nobody switches forecasts."},
    more={"Expectations": _BELIEFS, "Mortgages and moving": _MARKET},
    headline="ownership",
    tiles=(
        *_THIS_YEAR,
        _index("Long-run price", "long_run", "price"),
        _index("Long-run rent", "long_run", "rent_index"),
        _share("Owners under 35", "long_run", "young_ownership", "in the long run"),
    ),
    first_screen=4,
    overlays=(
        overlay.lines(
            "Ownership by age, in the long run",
            "profiles.profiles",
            ("age", "Age"),
            ("ownership", "% of households"),
        ),
        overlay.lines(
            "Mortgage debt by age, in the long run",
            "profiles.profiles",
            ("age", "Age"),
            ("debt", "Times mean annual income"),
            percent=False,
        ),
    ),
    panels=(
        Panel(
            name="by_age",
            experiment="ownership",
            draw=households.by_age,
            tables=("by_age", "by_age_and_income"),
            inline=("horizon",),
            buttons=(
                Button(
                    f"Set the cap to {percent(EXAMPLE_CAP)}",
                    lambda _: {"loan_to_value": EXAMPLE_CAP},
                ),
            ),
        ),
        Panel(
            name="by_income",
            experiment="ownership",
            draw=households.by_income,
            tables=("by_income",),
        ),
        Panel(name="rents", experiment="ownership", draw=households.rents, tables=("prices",)),
        _MOVES,
        Panel(
            name="spending",
            experiment="profiles",
            draw=households.profile(
                "Income and spending, by age",
                {"consumption": "Consumption", "income": "Income", "rent_paid": "Rent"},
            ),
            tables=("profiles",),
        ),
        Panel(
            name="wealth",
            experiment="profiles",
            draw=households.profile(
                "Housing, debt and wealth, by age",
                {"net_worth": "Net worth", "housing": "Housing", "debt": "Mortgage"},
            ),
            tables=("profiles",),
        ),
        Panel(
            name="price_sweep",
            experiment="sweep",
            draw=markets.against_lever("price", "House prices"),
            tables=("sweep",),
            inline=("axis",),
            shows_warnings=True,
            on_click=set_at_click("sweep.axis"),
        ),
        Panel(
            name="rent_sweep",
            experiment="sweep",
            draw=markets.against_lever("rent_index", "Rents"),
            tables=("sweep",),
            on_click=set_at_click("sweep.axis"),
        ),
    ),
)

EXPECTATIONS = Page(
    name="expectations",
    title="Expected prices",
    question="How much do expected price gains move prices and rents?",
    parent=PAGE.name,
    model=MODEL,
    presets=_PRESETS,
    sidebar=_own_households,
    levers=("expected_growth", "attentive_share", "supply_elasticity"),
    more={"Policy": _POLICY, "Expectations": _BELIEFS[1:], "Mortgages and moving": _MARKET},
    headline="equilibrium",
    tiles=(
        *_THIS_YEAR,
        _share("Rental yield", "equilibrium", "rent_to_price", "annual rent over price"),
        _share("Owners", "equilibrium", "ownership", "of all households"),
        _share("Buyers", "equilibrium", "purchases", "of all households"),
    ),
    first_screen=4,
    panels=(
        *(
            Panel(
                name=f"{column}_curve",
                experiment="expectations",
                draw=markets.against_growth(column, subject),
                tables=("by_elasticity",),
                on_click=_set_growth,
            )
            for column, subject in (("price", "House prices"), ("rent_index", "Rents"))
        ),
        _MOVES,
        Panel(
            name="bifurcation",
            experiment="bifurcation",
            draw=markets.bifurcation,
            tables=("range", "orbits"),
            options=("points",),
        ),
    ),
)

HISTORY = Page(
    name="history",
    title="A country's boom and bust",
    question="Can expectations explain a country's boom and bust?",
    parent=PAGE.name,
    model=MODEL,
    presets=_PRESETS,
    levers=("history.country", "history.concept", *_BELIEFS, "supply_elasticity"),
    more={
        "The years": ("history.first_year", "history.last_year", "history.extrapolation"),
        "Policy": _POLICY,
        "Mortgages and moving": _MARKET,
    },
    headline="history",
    tiles=(
        _share("Model's boom", "history", "boom", "first year to peak", signed=True),
        _share("Model's bust", "history", "bust", "peak to trough", signed=True),
        _number(
            "Fit to house prices", "history", "price_correlation", "correlation with the data", 2
        ),
        _number(
            "Fit to price-to-rent ratio",
            "history",
            "price_to_rent_correlation",
            "correlation with the data",
            2,
        ),
    ),
    first_screen=4,
    panels=(
        *(
            Panel(
                name=column,
                experiment="history",
                draw=history.against_data(column, title),
                tables=("path",),
                shows_warnings=column == "price_index",
            )
            for column, title in (
                ("price_index", "Real house prices"),
                ("rent_index", "Real rents"),
                ("price_to_rent_index", "Price-to-rent ratio"),
            )
        ),
        Panel(name="purchases", experiment="history", draw=history.purchases, tables=("path",)),
        Panel(
            name="counterfactuals",
            experiment="history",
            draw=history.counterfactuals,
            tables=("cases",),
            inline=("counterfactuals",),
        ),
        Panel(name="fit", experiment="history", draw=history.fit, tables=("fit",), is_chart=False),
    ),
)

CALIBRATION = Page(
    name="calibration",
    title="Calibration",
    question="Which parameters make the model match my country?",
    parent=PAGE.name,
    model=MODEL,
    subtitle="The targets start at the paper's Dutch data. A fit takes about 20 seconds.",
    levers=tuple(f"calibrate.target_{name}" for name in TABLE_4),
    more={"The baseline": _POLICY, "The search": ("calibrate.generations", "calibrate.seed")},
    next_step=_explore,
    headline="calibrate",
    tiles=(
        _number(
            "Distance from targets", "calibrate", "misfit", "{starting_misfit:.1f} at the start", 1
        ),
        _share("Owners", "calibrate", "ownership", "of all households"),
        _share("Rental yield", "calibrate", "rent_to_price", "not among the targets"),
    ),
    first_screen=0,
    panels=(
        Panel(
            name="moments",
            experiment="calibrate",
            draw=calibration.moments,
            tables=("moments",),
            is_chart=False,
        ),
        Panel(
            name="parameters",
            experiment="calibrate",
            draw=calibration.parameters,
            tables=("parameters",),
            is_chart=False,
            shows_warnings=True,
        ),
        Panel(
            name="search",
            experiment="calibrate",
            draw=calibration.search,
            tables=("search",),
            shape="wide",
        ),
    ),
)
