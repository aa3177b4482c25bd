"""The page "US boom", and the one on learning that it links to."""

from collections.abc import Callable

from housedash.core.words import number, percent
from housedash.models.us_boom import MODEL
from housedash.runner.scenario import Scenario
from housedash.web import overlay
from housedash.web.charts.us_boom import households, learning, paths
from housedash.web.declarations import Drawing, Edits, Page, Panel, Scene, Tile, set_at_click

_PRESETS = ("Start", "The paper's learning rate")
_LEVERS = (
    "learning_gain",
    "boom_loan_to_value",
    "boom_interest_rate",
    "supply_elasticity",
    "loan_to_value",
)
_ABSENT = {"intensity of choice": "everyone shares one forecast."}
_MORE = {
    "Credit in the boom": ("boom_payment_to_income",),
    "Before and after the boom": ("payment_to_income", "interest_rate"),
    "Accuracy": paths.ACCURACY,
}
_EARNINGS = "Times mean annual earnings"


def _share(label: str, experiment: str, name: str, caption: str, origin: float = 0) -> Tile:
    return Tile(
        label=label,
        experiment=experiment,
        name=name,
        caption=caption,
        show=lambda value: percent(value - origin, 1, signed=bool(origin)),
        show_change=lambda change: f"{number(100 * change, 1, signed=True)} pts",
        absent="\N{HORIZONTAL ELLIPSIS}" if experiment == "boom" else "unbounded",
    )


def _path(name: str, draw: Callable[[Scene], Drawing]) -> Panel:
    return Panel(name=name, experiment="boom", draw=draw, tables=("cases",))


def _profile(
    name: str, title: str, unit: str, columns: dict[str, str], top: float | None = None
) -> Panel:
    draw = households.by_age(f"Before the boom: {title}", unit, columns, top)
    return Panel(name=name, experiment="stationary", draw=draw, tables=("profiles",))


def _set_gain(scenario: Scenario, gain: float, _: float) -> Edits:
    return {"learning_gain": scenario.parameters.number("learning_gain").rounded(gain)}


PAGE = Page(
    name=MODEL.name,
    title=MODEL.title,
    question="Did easy credit or beliefs drive the US boom of 1997 to 2007?",
    model=MODEL,
    presets=_PRESETS,
    levers=_LEVERS,
    absent=_ABSENT,
    more=_MORE,
    headline="boom",
    tiles=(
        _share("Peak price", "boom", "peak_price", "in {peak_year}, against 1997", 1),
        _share("Without learning", "boom", "peak_without_learning", "peak, against 1997", 1),
        _share("Price in 2007", "boom", "price_2007", "against 1997", 1),
        _share("Owners in 2007", "boom", "ownership_2007", "{ownership_1997:.1%} in 1997"),
        _share("Leverage in 2007", "boom", "leverage_2007", "debt over house value"),
    ),
    overlays=(
        overlay.lines("House prices", "boom.path", ("year", "Year"), ("price", "% of 1997")),
        overlay.lines("Ownership", "boom.path", ("year", "Year"), ("ownership", "% of households")),
    ),
    panels=(
        Panel(
            name="price",
            experiment="boom",
            draw=paths.price,
            tables=("path", "cases", "grids"),
            shows_warnings=True,
            shape="tall",
            inline=("three_beliefs",),
            options=("other_grids", "news"),
        ),
        _path(
            "forecast_error",
            paths.change(
                "forecast_error",
                "Households' forecast errors",
                "Price above forecast, %",
                0,
                "From 2001 to 2007, households raise their forecast whenever prices beat it.",
            ),
        ),
        _path("ownership", paths.level("ownership", "Home ownership", "% of households", 0.05)),
        _path("leverage", paths.level("leverage", "Leverage", "Debt, % of house value", 0.05)),
        _path(
            "rent",
            paths.change(
                "rent",
                "Rents",
                "% change since 1997",
                1,
                "Landlords accept lower rents when they expect prices to rise.",
            ),
        ),
        _path(
            "foreclosures", paths.level("foreclosures", "Foreclosures", "% of owners a year", 0.002)
        ),
        Panel(
            name="statistics",
            experiment="boom",
            draw=paths.statistics,
            tables=("statistics",),
            is_chart=False,
        ),
        _profile(
            "by_age",
            "ownership and leverage",
            "% of households or house value",
            {"ownership": "Owners", "leverage": "Debt to value"},
            1.05,
        ),
        _profile(
            "wealth",
            "housing, debt and wealth",
            _EARNINGS,
            {"net_worth": "Net worth", "housing": "Housing", "debt": "Mortgage"},
        ),
        _profile(
            "defaults", "foreclosures", "% of owners a year", {"foreclosures": "Foreclosures"}
        ),
        _profile(
            "spending",
            "income and consumption",
            _EARNINGS,
            {"consumption": "Consumption", "income": "Gross income"},
        ),
        *(
            Panel(
                name=name,
                experiment="stationary",
                draw=households.moments(title, targeted=name == "targeted"),
                tables=("moments",),
                is_chart=False,
            )
            for name, title in (
                ("targeted", "Before the boom: statistics that the paper targets"),
                ("untargeted", "Before the boom: statistics that it does not target"),
            )
        ),
    ),
)

LEARNING = Page(
    name="learning",
    title="How learning drives it",
    question="How fast must households learn for a boom to feed on itself?",
    parent=PAGE.name,
    model=MODEL,
    presets=_PRESETS,
    levers=_LEVERS,
    absent=_ABSENT,
    more=_MORE,
    edges={"learning_gain": "critical_gain"},
    subtitle="A small model isolates learning. It has no builders or loans, and is far less "
    "stable than the full model.",
    headline="teaching",
    tiles=(
        Tile.of_number(
            "Critical learning rate",
            "teaching",
            "critical_gain",
            "swings grow above it",
            decimals=3,
            absent="none",
        ),
        _share("Small model's peak", "teaching", "peak_price", "above the starting price", 1),
        Tile.of_number(
            "Small model breaks down",
            "teaching",
            "breakdown",
            "two-year periods after the shock",
            decimals=0,
            absent="never",
        ),
    ),
    first_screen=4,
    panels=(
        Panel(
            name="small_path",
            experiment="teaching",
            draw=learning.small_path,
            tables=("path",),
            options=("payoff_rise",),
        ),
        Panel(
            name="bifurcation",
            experiment="teaching",
            draw=learning.bifurcation,
            tables=("bifurcation",),
            on_click=_set_gain,
        ),
        Panel(
            name="price_sweep",
            experiment="gain_sweep",
            draw=learning.sweep("Full model: the price in 2007", {"price": "Price"}),
            tables=("sweep",),
            inline=("axis",),
            shows_warnings=True,
            on_click=set_at_click("gain_sweep.axis"),
        ),
        Panel(
            name="credit_sweep",
            experiment="gain_sweep",
            draw=learning.sweep(
                "Full model: ownership and leverage in 2007",
                {"ownership": "Owners", "leverage": "Debt to value"},
            ),
            tables=("sweep",),
            on_click=set_at_click("gain_sweep.axis"),
        ),
        Panel(
            name="convergence",
            experiment="convergence",
            draw=learning.convergence,
            tables=("beliefs",),
            shape="wide",
            options=("last_year",),
        ),
        Panel(name="rule", experiment="price_rule", draw=learning.rule_alone, tables=("history",)),
        Panel(
            name="coefficients",
            experiment="price_rule",
            draw=learning.coefficients,
            tables=("coefficients",),
            is_chart=False,
        ),
    ),
)
