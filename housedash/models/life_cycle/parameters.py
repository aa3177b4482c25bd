"""The model's parameters: policy levers, expectations, and what was calibrated."""

from typing import Annotated

from housedash.core.fields import Number
from housedash.core.model import Preset
from housedash.core.parameters import Parameters

_PAPER = "Table 2"


def _calibrated(
    label: str, symbol: str, unit: str, span: tuple[float, float], help_text: str
) -> Number:
    return Number(
        label=label,
        symbol=symbol,
        unit=unit,
        source="our calibration",
        low=span[0],
        high=span[1],
        step=0.0001,
        help=help_text,
    )


def _size(label: str, span: tuple[float, float], help_text: str) -> Number:
    return _calibrated(label, "h", "mean incomes at the baseline's price", span, help_text)


class LifeCycleParameters(Parameters):
    """What can be moved. The other values are fixed in `economy` and `income`."""

    loan_to_value: Annotated[
        float,
        Number(
            label="LTV cap",
            symbol="LTV",
            unit="fraction",
            percent=True,
            source=_PAPER,
            low=0.7,
            high=1.05,
            step=0.01,
            help="Loan-to-value: the largest loan, as a share of the home's price.",
        ),
    ] = 0.9
    interest_rate: Annotated[
        float,
        Number(
            label="Interest rate",
            symbol="r",
            unit="fraction a year",
            percent=True,
            source=_PAPER,
            low=0.01,
            high=0.06,
            step=0.001,
            help="The real rate. Mortgages cost a spread more.",
        ),
    ] = 0.03
    supply_elasticity: Annotated[
        float,
        Number(
            label="Supply elasticity",
            symbol="eta",
            unit="elasticity",
            extension=True,
            low=0,
            high=5,
            step=0.05,
            help="How strongly building responds to prices. In the paper it does not.",
        ),
    ] = 0.0
    expected_growth: Annotated[
        float,
        Number(
            label="Expected price growth",
            symbol="pi",
            unit="fraction a year",
            percent=True,
            low=-0.08,
            high=0.06,
            step=0.001,
            help="The rise expected this year by attentive households, who follow price trends.",
        ),
    ] = 0.0
    attentive_share: Annotated[
        float,
        Number(
            label="Attentive households",
            symbol="a",
            unit="fraction",
            percent=True,
            source="section 2",
            low=0,
            high=1,
            step=0.01,
            help="The share of households who follow price trends. The rest expect no change.",
        ),
    ] = 0.5
    extrapolation_years: Annotated[
        int,
        Number(
            label="Years of expected growth",
            symbol="K",
            unit="years",
            low=1,
            high=5,
            step=1,
            whole=True,
            help="How many years attentive households expect price growth to last.",
        ),
    ] = 1
    mortgage_spread: Annotated[
        float,
        Number(
            label="Mortgage spread",
            symbol="zeta",
            unit="fraction a year",
            percent=True,
            source=_PAPER,
            low=0,
            high=0.03,
            step=0.001,
            help="What a mortgage costs above the interest rate.",
        ),
    ] = 0.01
    sale_cost: Annotated[
        float,
        Number(
            label="Cost of selling",
            symbol="theta",
            unit="fraction",
            percent=True,
            source=_PAPER,
            low=0.02,
            high=0.1,
            step=0.005,
            help="The share of a home's value that is lost in a sale.",
        ),
    ] = 0.07
    choice_intensity: Annotated[
        float,
        Number(
            label="Sharpness of housing choice",
            symbol="1/s",
            unit="per unit of utility",
            low=20,
            high=200,
            step=5,
            help="The lower it is, the more households move for random reasons. Changing it also "
            "changes the baseline.",
        ),
    ] = 100.0
    discount_factor: Annotated[
        float,
        _calibrated(
            "Discount factor", "beta", "factor a year", (0.85, 1.02), "How patient people are."
        ),
    ] = 0.9336
    landlord_cost: Annotated[
        float,
        _calibrated(
            "Landlords' cost",
            "wedge",
            "fraction of the price a year",
            (0.03, 0.2),
            "Landlords' annual costs other than interest and depreciation, as a share of the "
            "price.",
        ),
    ] = 0.0678
    bequest_weight: Annotated[
        float,
        _calibrated(
            "Bequest weight",
            "b1",
            "utility",
            (1, 2000),
            "How much households value leaving a bequest.",
        ),
    ] = 77.0
    bequest_shift: Annotated[
        float,
        _calibrated(
            "Bequest shift",
            "b2",
            "mean incomes",
            (0.5, 60),
            "The higher it is, the more bequests are left only by the rich.",
        ),
    ] = 7.9
    smallest_owned: Annotated[
        float,
        _size("Smallest home to buy", (1, 4), "The smallest of the five sizes of home for sale."),
    ] = 2.43
    largest_owned: Annotated[
        float,
        _size("Largest home to buy", (4.5, 15), "The largest of the five sizes of home for sale."),
    ] = 7.66
    smallest_rented: Annotated[
        float,
        _size(
            "Smallest home to rent", (0.5, 2.2), "The smallest of the three sizes of home for rent."
        ),
    ] = 1.32
    largest_rented: Annotated[
        float,
        _size("Largest home to rent", (2.3, 8), "The largest of the three sizes of home for rent."),
    ] = 3.86


CALIBRATED = (
    "discount_factor",
    "landlord_cost",
    "bequest_weight",
    "bequest_shift",
    "smallest_owned",
    "largest_owned",
    "smallest_rented",
    "largest_rented",
)
# These say who the households are. A change of one is no policy, so the baseline takes it on too.
STRUCTURAL = ("choice_intensity", *CALIBRATED)

PRESETS = {
    "elastic": Preset("Elastic supply", {"supply_elasticity": 1.0}),
    "lasting": Preset("Growth expected to last", {"extrapolation_years": 5}),
}
