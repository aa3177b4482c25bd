"""The model's parameters: credit before and in the boom, supply, learning, and the grid."""

from typing import Annotated

from housedash.core.fields import Choice, Number, Switch
from housedash.core.model import Preset
from housedash.core.parameters import Parameters, Values

SLIDES_GAIN, FITTED_GAIN, SLIDES_ELASTICITY = 0.3557, 0.7, 1.5
_SLIDES = "the paper"


def _cap(label: str, symbol: str, span: tuple[float, float], help_text: str) -> Number:
    return Number(
        label=label,
        symbol=symbol,
        unit="fraction",
        percent=True,
        source=_SLIDES,
        low=span[0],
        high=span[1],
        step=0.01,
        help=help_text,
    )


class UsBoomParameters(Parameters):
    """What can be moved. The other values are fixed in `economy`, `household` and `income`."""

    learning_gain: Annotated[
        float,
        Number(
            label="Learning rate",
            symbol="g",
            unit="weight",
            source=_SLIDES,
            low=0,
            high=0.75,
            step=0.01,
            help="How strongly households revise their forecast after a surprise. The paper uses "
            f"{SLIDES_GAIN}; {FITTED_GAIN} gives a 30% boom.",
        ),
    ] = SLIDES_GAIN
    loan_to_value: Annotated[
        float,
        _cap(
            "Pre-boom LTV cap",
            "theta LTV",
            (0.6, 0.95),
            "The cap before and after the boom.",
        ),
    ] = 0.95
    boom_loan_to_value: Annotated[
        float,
        _cap("Boom LTV cap", "theta LTV", (0.6, 1.2), "The loan-to-value cap, 2001 to 2007."),
    ] = 1.1
    payment_to_income: Annotated[
        float,
        _cap(
            "Payment cap",
            "theta PTI",
            (0.15, 0.25),
            "The cap on a new loan's payments as a share of income, before and after the boom.",
        ),
    ] = 0.25
    boom_payment_to_income: Annotated[
        float,
        _cap(
            "Boom payment cap",
            "theta PTI",
            (0.15, 0.5),
            "The cap on a new loan's payments as a share of income, from 2001 to 2007.",
        ),
    ] = 0.5
    interest_rate: Annotated[
        float,
        Number(
            label="Interest rate",
            symbol="r",
            unit="fraction a year",
            percent=True,
            source=_SLIDES,
            low=0.01,
            high=0.04,
            step=0.001,
            help="The real rate on savings. It also applies in the boom, unless you set the boom "
            "interest rate. The mortgage rate is a third higher.",
        ),
    ] = 0.025
    boom_interest_rate: Annotated[
        float,
        Number(
            label="Boom interest rate",
            symbol="r",
            unit="fraction a year",
            percent=True,
            extension=True,
            low=0.0225,
            high=0.03,
            limits=(0.01, 0.045),
            step=0.0005,
            help="The real rate from 2001 to 2007. Unless you set it, it equals the rate before "
            "the boom.",
        ),
    ]
    supply_elasticity: Annotated[
        float,
        Number(
            label="Supply elasticity",
            symbol="alpha / (1 - alpha)",
            unit="elasticity",
            source=_SLIDES,
            low=0.5,
            high=4,
            step=0.1,
            help="How strongly building responds to prices.",
        ),
    ] = SLIDES_ELASTICITY
    grid: Annotated[
        str,
        Choice(
            label="Grid",
            options={"coarse": "Coarse (not converged)", "standard": "Standard", "fine": "Fine"},
            help="The numerical accuracy of the solution. The fine grid is a check on the "
            "standard one, and takes four times as long. On each grid, landlords' costs are set "
            "so that 68% of households own.",
        ),
    ] = "standard"
    continuous_loans: Annotated[
        bool,
        Switch(
            label="Continuous loans",
            help="Allows loans and prepayments of any size, instead of only the sizes on the grid.",
        ),
    ] = False
    smooth_choices: Annotated[
        bool,
        Switch(
            label="Smoother choices",
            extension=True,
            help="Makes the random part of housing choices five times as large. Landlords' costs "
            "are reset so that 68% of households still own.",
        ),
    ] = False

    @classmethod
    def implied(cls, values: Values) -> Values:
        return {"boom_interest_rate": values["interest_rate"]}


PRESETS = {"fitted": Preset("Fitted to a 30% boom", {"learning_gain": FITTED_GAIN})}
