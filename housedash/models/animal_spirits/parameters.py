"""The model's parameters, and its four layers as presets."""

from typing import Annotated

from housedash.core.fields import Number, Switch
from housedash.core.model import Preset
from housedash.core.parameters import Parameters, Values

_PAPER = "Appendix A"


class SpiritsParameters(Parameters):
    """What can be moved. The other values are fixed in `coefficients`."""

    loan_to_value: Annotated[
        float,
        Number(
            label="LTV cap",
            symbol="1 - m",
            unit="fraction",
            percent=True,
            source=_PAPER,
            low=0.1,
            high=0.95,
            step=0.01,
            help="The share of a home's expected value that its owner can borrow.",
        ),
    ] = 0.6
    intensity_of_choice: Annotated[
        float,
        Number(
            label="Intensity of choice",
            symbol="gamma",
            unit="per unit of fitness",
            source=_PAPER,
            low=0,
            high=10,
            step=0.05,
            help="How fast people flock to the forecast that did best.",
        ),
    ] = 1.0
    supply_elasticity: Annotated[
        float,
        Number(
            label="Supply elasticity",
            unit="elasticity",
            extension=True,
            low=0,
            high=3,
            step=0.05,
            help="How building responds to prices; the paper has 0.",
        ),
    ] = 0.0
    bank_capital_ratio: Annotated[
        float,
        Number(
            label="Bank capital ratio",
            symbol="kappa",
            unit="fraction",
            percent=True,
            source=_PAPER,
            low=0,
            high=0.18,
            step=0.005,
            help="Thin capital makes firms' spread swing more.",
        ),
    ] = 0.09
    bubble_enabled: Annotated[
        bool,
        Switch(
            label="House price bubble",
            source=_PAPER,
            help="Whether people may extrapolate house prices too.",
        ),
    ] = True
    taylor_inflation: Annotated[
        float,
        Number(
            label="Response to inflation",
            symbol="c1",
            unit="points for a point",
            source=_PAPER,
            low=1.1,
            high=3,
            limits=(0, 3),
            step=0.05,
            help="How far the central bank moves its rate with inflation.",
        ),
    ] = 1.5
    taylor_output: Annotated[
        float,
        Number(
            label="Response to output",
            symbol="c2",
            unit="points for a per cent",
            source=_PAPER,
            low=0.5,
            high=2,
            limits=(0, 2),
            step=0.05,
            help="How far it moves its rate with the output gap.",
        ),
    ] = 0.5
    rate_smoothing: Annotated[
        float,
        Number(
            label="Rate smoothing",
            symbol="c3",
            unit="factor a quarter",
            source=_PAPER,
            low=0.3,
            high=0.7,
            limits=(0, 0.99),
            step=0.01,
            help="The part of last quarter's rate that carries over.",
        ),
    ] = 0.5
    patient_share: Annotated[
        float,
        Number(
            label="Patient households",
            symbol="sigma",
            unit="fraction",
            percent=True,
            low=0.5,
            high=1,
            step=0.01,
            help="The others borrow against their homes; at 100% housing drops out.",
        ),
    ] = 0.79
    household_spread_slope: Annotated[
        float,
        Number(
            label="Households' spread slope",
            symbol="theta",
            unit="points for a per cent",
            source=_PAPER,
            low=-0.15,
            high=0,
            step=0.005,
            help="How their spread falls as their collateral gains value.",
        ),
    ] = -0.07
    firm_spread_slope: Annotated[
        float,
        Number(
            label="Firms' spread slope",
            symbol="phi",
            unit="points for a per cent",
            source=_PAPER,
            low=-0.04,
            high=0,
            step=0.001,
            help="How their spread falls as their own and banks' equity rise.",
        ),
    ] = -0.02
    investment_accelerator: Annotated[
        float,
        Number(
            label="Investment accelerator",
            symbol="e1",
            unit="factor a quarter",
            source=_PAPER,
            low=0,
            high=0.15,
            step=0.005,
            help="How much investment follows last quarter's output.",
        ),
    ] = 0.1

    @property
    def has_housing(self) -> bool:
        """Whether anyone borrows against a home, without which house prices feed nothing."""
        return self.patient_share < 1


LEVERS = (
    "loan_to_value",
    "intensity_of_choice",
    "supply_elasticity",
    "bank_capital_ratio",
    "taylor_inflation",
    "taylor_output",
    "rate_smoothing",
)

_COLLATERAL: Values = {"bubble_enabled": False}
_BANKS: Values = {**_COLLATERAL, "patient_share": 1.0, "household_spread_slope": 0.0}
_THREE_EQUATIONS: Values = {**_BANKS, "firm_spread_slope": 0.0, "investment_accelerator": 0.0}
PRESETS = {
    name: Preset(
        f"Layer {layer}: {label}", values, aliases=(f"{layer}", f"layer{layer}", f"layer_{layer}")
    )
    for layer, (name, label, values) in enumerate(
        [
            ("three_equations", "three equations", _THREE_EQUATIONS),
            ("banks", "add banks", _BANKS),
            ("collateral", "add collateral", _COLLATERAL),
            ("bubbles", "add bubbles", {}),
        ]
    )
}
