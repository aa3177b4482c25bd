"""The page "Currency union"."""

from housedash.models.currency_union import MODEL
from housedash.web import overlay
from housedash.web.charts.currency_union import responses, sweeps
from housedash.web.declarations import Page, Panel, Tile, new_draw, set_at_click

_RESPONSES = ("learning", "rational")
_VARIABLES = {
    "inflation": ("Inflation", responses.POINTS),
    "investment": ("Housing investment", responses.PER_CENT),
    "stock": ("Housing stock", responses.PER_CENT),
    "bonds": ("Lending to the other country", "% of quarterly output"),
    "output": ("Output", responses.PER_CENT),
    "hours": (
        "Hours worked",
        responses.PER_CENT,
        "Labour is the only input, so hours equal output unless productivity moves.",
    ),
    "consumption": ("Consumption", responses.PER_CENT),
    "terminal_consumption": (
        "Consumption that households expect in the long run",
        responses.PER_CENT,
    ),
}


def _price_tile(label: str, name: str) -> Tile:
    return Tile.of_number(
        label, "irf", name, "after the shock", decimals=2, suffix="%", absent="no solution"
    )


PAGE = Page(
    name=MODEL.name,
    title=MODEL.title,
    question="Why does one rate cut lift house prices more in some countries?",
    model=MODEL,
    presets=("Calibration", "The paper's calibration"),
    levers=(
        "home_supply_elasticity",
        "foreign_supply_elasticity",
        "policy_shock",
        "discount_factor",
        "belief_gain",
    ),
    absent={
        "LTV cap": "nobody faces a loan-to-value limit.",
        "intensity of choice": "everyone uses the same forecast.",
    },
    edges={"belief_gain": "critical_gain"},
    more={
        "The central bank's rule": (
            "inflation_response",
            "price_growth_response",
            "price_level_response",
        ),
        "The economy": (
            "belief_persistence",
            "shock_persistence",
            "housing_investment_share",
            "home_size",
        ),
    },
    headline="irf",
    tiles=(
        _price_tile("Price peak, Home", "home_price_peak"),
        _price_tile("Price peak, Foreign", "foreign_price_peak"),
        _price_tile("Price trough, Home", "home_price_trough"),
        Tile.of_number(
            "Amplification",
            "irf",
            "multiple_of_rational",
            "vs rational expectations",
            decimals=1,
            suffix=" times",
            absent="none",
        ),
        Tile.of_number(
            "Critical learning rate",
            "irf",
            "critical_gain",
            "booms explode above it",
            decimals=4,
            absent="none",
        ),
    ),
    overlays=(
        *(
            overlay.lines(
                f"House prices after the shock: {country.title()}",
                "irf.learning",
                ("quarter", "Quarters"),
                (f"{country}_price", responses.PER_CENT),
                percent=False,
            )
            for country in ("home", "foreign")
        ),
    ),
    panels=(
        Panel(
            name="price",
            experiment="irf",
            draw=responses.price,
            tables=_RESPONSES,
            shape="tall",
            shows_warnings=True,
            inline=("shock", "hits", "shock_size"),
            options=("quarters",),
        ),
        Panel(
            name="simulation",
            experiment="simulation",
            draw=responses.simulation,
            tables=("paths",),
            options=("quarters",),
            buttons=(new_draw("simulation"),),
        ),
        Panel(
            name="edge",
            experiment="stability",
            draw=sweeps.edge,
            tables=("edge",),
            inline=("axis",),
        ),
        Panel(name="rates", experiment="irf", draw=responses.rates, tables=_RESPONSES),
        *(
            Panel(
                name=name,
                experiment="irf",
                draw=responses.of_variable(name, *words),
                tables=_RESPONSES,
            )
            for name, words in _VARIABLES.items()
        ),
        Panel(
            name="sensitivity",
            experiment="sensitivity",
            draw=sweeps.sensitivity,
            tables=("extremes",),
            on_click=set_at_click("sensitivity.axis"),
            inline=("axis",),
        ),
        Panel(
            name="frontier",
            experiment="frontier",
            draw=sweeps.frontier,
            tables=("frontier",),
            inline=("output_weight", "price_weight"),
        ),
        Panel(
            name="plan",
            experiment="plan",
            draw=responses.plan,
            tables=("plan",),
            inline=("resident",),
            options=("quarters",),
        ),
        Panel(
            name="roots",
            experiment="stability",
            draw=sweeps.roots,
            tables=("roots",),
            shape="wide",
            is_chart=False,
        ),
    ),
)
