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
            help="The most a buyer can borrow on a home.",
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
            help="The real rate; mortgages add a spread.",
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
            help="How building follows prices; the paper's is 0.",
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
            help="What attentive households expect this year.",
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
            help="The others expect prices to stay as they are.",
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
            help="How long the attentive expect growth to last.",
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
            help="The lower it is, the more people move on a whim. It rebuilds the baseline.",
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
            "What the baseline's rent covers beyond interest and depreciation.",
        ),
    ] = 0.0678
    bequest_weight: Annotated[
        float,
        _calibrated(
            "Bequest weight", "b1", "utility", (1, 2000), "How much people care to leave wealth."
        ),
    ] = 77.0
    bequest_shift: Annotated[
        float,
        _calibrated(
            "Bequest shift", "b2", "mean incomes", (0.5, 60), "How far bequests are a luxury."
        ),
    ] = 7.9
    smallest_owned: Annotated[
        float, _size("Smallest home to buy", (1, 4), "The first of five sizes for sale.")
    ] = 2.43
    largest_owned: Annotated[
        float, _size("Largest home to buy", (4.5, 15), "The last of five sizes for sale.")
    ] = 7.66
    smallest_rented: Annotated[
        float, _size("Smallest home to rent", (0.5, 2.2), "The first of three sizes to let.")
    ] = 1.32
    largest_rented: Annotated[
        float, _size("Largest home to rent", (2.3, 8), "The last of three sizes to let.")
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
