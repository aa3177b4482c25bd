"""The page "Banks"."""

from housedash.core.words import number, percent
from housedash.models.animal_spirits import MODEL
from housedash.models.animal_spirits.experiments.stability import AXES
from housedash.models.animal_spirits.parameters import LEVERS
from housedash.web import overlay
from housedash.web.charts.animal_spirits import housing, paths, spreads
from housedash.web.declarations import Page, Panel, Tile, new_draw, set_at_click

_HISTORY = ("history",)


def _tile(label: str, name: str, caption: str, unit: str = "%") -> Tile:
    return Tile.of_number(
        label, "simulation", name, caption, decimals=2, suffix=unit, absent="none"
    )


PAGE = Page(
    name=MODEL.name,
    title=MODEL.title,
    question="How do banks and housing collateral amplify the cycle?",
    model=MODEL,
    presets=("Model version", "Full model"),
    subtitle="A corrected model: see Equations.",
    levers=(*LEVERS[:4], "bubble_enabled"),
    absent={"rate lever": "a Taylor rule sets the rate."},
    more={
        "The Taylor rule": LEVERS[4:],
        "Borrowers and banks": (
            "patient_share",
            "household_spread_slope",
            "firm_spread_slope",
            "investment_accelerator",
        ),
    },
    headline="simulation",
    tiles=(
        _tile("House price swings", "house_price_sd", "standard deviation"),
        _tile("Output swings", "output_sd", "standard deviation"),
        _tile("Inflation swings", "inflation_sd", "standard deviation, points", ""),
        _tile("Growth at risk", "growth_at_risk", "worst year in 20"),
        Tile(
            label="Paths that explode",
            experiment="simulation",
            name="exploded_share",
            caption="of {paths:,} simulated",
            show=percent,
            show_change=lambda change: f"{number(100 * change, signed=True)} pts",
        ),
    ),
    first_screen=4,
    overlays=(
        overlay.lines(
            "House prices in one simulation",
            "simulation.history",
            ("quarter", "Quarters"),
            ("house_price", "% from trend"),
            percent=False,
        ),
        overlay.lines(
            "The response of output to the shock",
            "irf.response",
            ("quarter", "Quarters"),
            ("output", "% from trend"),
            percent=False,
        ),
    ),
    panels=(
        Panel(
            name="house_price",
            experiment="simulation",
            draw=paths.bubble_on_and_off(
                "house_price", "Simulated house prices, with and without bubbles"
            ),
            tables=_HISTORY,
            options=("quarters", "paths"),
            buttons=(new_draw("simulation"),),
        ),
        Panel(
            name="percentiles",
            experiment="bifurcation",
            draw=spreads.percentiles,
            tables=("percentiles",),
            inline=("series", "axis"),
            options=("points",),
            shows_warnings=True,
            on_click=set_at_click("bifurcation.axis"),
        ),
        Panel(
            name="output",
            experiment="simulation",
            draw=paths.bubble_on_and_off("output", "Output in the same simulation"),
            tables=_HISTORY,
            shows_warnings=True,
        ),
        Panel(
            name="irf",
            experiment="irf",
            draw=paths.response,
            tables=("response",),
            inline=("impulse", "size"),
            options=("quarters", "paths"),
            shows_warnings=True,
        ),
        Panel(name="moods", experiment="simulation", draw=paths.moods, tables=_HISTORY),
        Panel(
            name="further",
            experiment="simulation",
            draw=paths.further,
            tables=_HISTORY,
            inline=("also",),
        ),
        *(
            Panel(
                name=f"{name}_histogram",
                experiment="distribution",
                draw=spreads.histogram(name, *words),
                tables=(name,),
            )
            for name, words in {
                "output": ("The distribution of output", "% from trend"),
                "spirits": ("The distribution of optimism (animal spirits)", "Share of optimists"),
                "bubble_probability": (
                    "The distribution of belief in the bubble",
                    "Perceived probability that the bubble lasts",
                ),
            }.items()
        ),
        Panel(
            name="stability",
            experiment="stability",
            draw=spreads.stability_map,
            tables=("map",),
            options=("points",),
            on_click=lambda _, x, y: dict(zip(AXES, (round(x, 2), round(y, 2)), strict=True)),
        ),
        Panel(
            name="firm_spread",
            experiment="correlations",
            draw=paths.rolling("firm_spread", "firms'"),
            tables=("rolling", "by_setting"),
            inline=("varied",),
            options=("window",),
        ),
        Panel(
            name="household_spread",
            experiment="correlations",
            draw=paths.rolling("household_spread", "households'"),
            tables=("rolling", "by_setting"),
        ),
        Panel(name="housing_demand", experiment="simulation", draw=housing.demand, tables=_HISTORY),
        Panel(
            name="expected_prices",
            experiment="correlations",
            draw=housing.spreads_and_expected_prices,
            tables=("expected_prices",),
        ),
    ),
)
