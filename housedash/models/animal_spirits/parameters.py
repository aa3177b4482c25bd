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
            help="Loan-to-value: the largest loan, as a share of the home's expected value.",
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
            help="How quickly people switch to the forecast that has recently done best.",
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
            help="How strongly building responds to prices. In the paper it does not.",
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
            help="With less capital, the spread that banks charge firms swings more.",
        ),
    ] = 0.09
    bubble_enabled: Annotated[
        bool,
        Switch(
            label="House price bubble",
            source=_PAPER,
            help="Lets people extrapolate house prices, as they do output and inflation.",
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
            help="How many points the central bank raises its rate when inflation rises by one "
            "point.",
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
            help="How many points the central bank raises its rate when output is 1% above trend.",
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
            help="The weight of last quarter's policy rate in this quarter's.",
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
            help="The share of households who save. The rest borrow against their homes, so at "
            "100% housing plays no part.",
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
            help="How much the spread on household loans falls when homes gain value.",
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
            help="How much the spread on business loans falls when firms' and banks' equity rises.",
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
            help="How strongly investment responds to last quarter's output.",
        ),
    ] = 0.1

    @property
    def has_housing(self) -> bool:
        """Whether anyone borrows against a home. If not, house prices affect nothing."""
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
