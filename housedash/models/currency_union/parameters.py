"""The model's parameters and presets. The defaults are the paper's calibration."""

from dataclasses import dataclass
from typing import Annotated

from housedash.core.fields import Number
from housedash.core.model import Preset
from housedash.core.parameters import Parameters


@dataclass(frozen=True, kw_only=True)
class DiscountFactor(Number):
    """A quarterly discount factor that the screen shows as the real rate it implies."""

    def on_screen(self, value: float) -> float:
        return 400 * (1 / value - 1)

    def from_screen(self, shown: float) -> float:
        return 1 / (1 + shown / 400) if shown > 0 else 1.0

    def position(self, value: float) -> float:
        return self.on_screen(value)

    def value_at(self, position: float) -> float:
        return self.from_screen(position)

    def rounded(self, value: float) -> float:
        return self.from_screen(round(self.on_screen(value), 2))


@dataclass(frozen=True, kw_only=True)
class QuarterlyRate(Number):
    """A rate in per cent a quarter that the screen shows in basis points a year."""

    def on_screen(self, value: float) -> float:
        return 400 * value

    def from_screen(self, shown: float) -> float:
        return shown / 400


def _elasticity(country: str, help_text: str) -> Number:
    return Number(
        label=f"{country} supply elasticity",
        symbol="eta / (1 - eta)",
        unit="elasticity",
        source="Table 2",
        low=0.5,
        high=19,
        limits=(0.1, 19),
        step=0.01,
        log=True,
        help=help_text,
    )


class UnionParameters(Parameters):
    """What can be moved. The paper's other values are fixed in `steady_state`."""

    home_supply_elasticity: Annotated[
        float, _elasticity("Home", "How strongly building responds to prices.")
    ] = 2.33333333333
    foreign_supply_elasticity: Annotated[
        float, _elasticity("Foreign", "The same, for the other country.")
    ] = 9.0
    policy_shock: Annotated[
        float,
        QuarterlyRate(
            label="Rate shock, bp",
            unit="per cent a quarter",
            source="Section 5",
            suffix="",
            low=-0.5,
            high=0.5,
            limits=(-10, 10),
            step=0.0125,
            help="A surprise change in the central bank's rule, annualised. Below zero it is a "
            "cut.",
        ),
    ] = -0.25
    discount_factor: Annotated[
        float,
        DiscountFactor(
            label="Long-run real rate",
            symbol="400 (1 / beta - 1)",
            unit="factor a quarter",
            source="Table 1",
            suffix="%",
            low=0.98,
            high=0.999,
            step=0.05,
            help="The lower it is, the more expected price gains are worth.",
        ),
    ] = 0.995
    belief_gain: Annotated[
        float,
        Number(
            label="Learning rate",
            symbol="g",
            unit="weight on the latest quarter",
            source="Table 1",
            low=0,
            high=0.02,
            limits=(0, 0.5),
            step=0.0001,
            help="How strongly households extrapolate price growth. In the orange, booms explode.",
        ),
    ] = 0.011
    inflation_response: Annotated[
        float,
        Number(
            label="Response to inflation",
            symbol="phi pi",
            unit="points for a point",
            source="Table 1",
            low=1.01,
            high=3,
            limits=(0, 10),
            step=0.01,
            help="How many points the central bank raises its rate when the union's inflation "
            "rises by one point.",
        ),
    ] = 1.5
    price_level_response: Annotated[
        float,
        Number(
            label="Lean on price level",
            symbol="phi q",
            unit="points a quarter for a per cent",
            extension=True,
            low=0,
            high=0.1,
            limits=(0, 1),
            step=0.001,
            help="How much the central bank raises its rate when the union's house prices are "
            "high.",
        ),
    ] = 0.0
    price_growth_response: Annotated[
        float,
        Number(
            label="Lean on price growth",
            symbol="phi Delta q",
            unit="points for a point",
            extension=True,
            low=0,
            high=0.5,
            limits=(0, 2),
            step=0.001,
            help="How much the central bank raises its rate when the union's house prices are "
            "rising.",
        ),
    ] = 0.0
    belief_persistence: Annotated[
        float,
        Number(
            label="Belief persistence",
            symbol="varrho",
            unit="factor a quarter",
            source="Table 1",
            low=0.8,
            high=0.99,
            step=0.005,
            help="How long households expect a trend in prices to last.",
        ),
    ] = 0.95
    shock_persistence: Annotated[
        float,
        Number(
            label="Shock persistence",
            symbol="rho",
            unit="factor a quarter",
            source="Table 1 for the rate; our choice for the rest",
            low=0,
            high=0.95,
            step=0.01,
            help="The share of a shock that remains one quarter later.",
        ),
    ] = 0.9
    housing_investment_share: Annotated[
        float,
        Number(
            label="Housing investment",
            unit="fraction of output",
            percent=True,
            source="implied by Table 2",
            low=0.002,
            high=0.06,
            step=0.0005,
            help="Housing investment as a share of output. The paper's is tiny, and a larger "
            "share gives far milder cycles.",
        ),
    ] = 0.00420813
    home_size: Annotated[
        float,
        Number(
            label="Size of the home country",
            symbol="gamma",
            unit="fraction of the union",
            percent=True,
            source="Table 1",
            low=0.2,
            high=0.8,
            step=0.01,
            help="The home country's share of the union, which is also its weight in the central "
            "bank's rule.",
        ),
    ] = 0.5


PRESETS = {
    "equal_supply": Preset(
        "Equal supply elasticities", {"foreign_supply_elasticity": 2.33333333333}
    ),
    "leaning": Preset("Leaning on price growth", {"price_growth_response": 0.05}),
    "large_sector": Preset("A larger housing sector", {"housing_investment_share": 0.04}),
}
