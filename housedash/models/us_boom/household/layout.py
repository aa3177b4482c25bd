"""The constants and arrays that all steps of the household's problem share."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from housedash.core.result import Floats

Singles = NDArray[np.float32]

DISCOUNT, DEFAULT_PENALTY, HELOC_LIMIT = 0.967**2, 0.8, 0.2
SUBSISTENCE, STARVING_SLOPE = 0.01, 3000.0  # Below this consumption, utility is a steep line.
RENTALS, DWELLINGS = 3, 9

VALUE, LOSS = 0, 1  # What a state is worth to the household, and what it will cost its lender.
# A decision's rows. A refinancer has REFINANCE for her loan, and her place on the cash grid for
# her savings. EXIT is the place on that grid of one who leaves, and -1 - place if she defaults.
CHANCE, LOAN, SAVINGS, EXIT, CONSUMPTION = range(5)
REFINANCE = -1.0

SPENT = 3  # Consumption. The rows of the best plans are VALUE, LOAN, SAVINGS and this.
FAR = 1e9  # Stands for infinity, which kernels must not use.
NOUGHT, ONE = np.uint64(0), np.uint64(1)  # An unsigned index needs no check for wrapping around.


class Setting(NamedTuple):
    """An economy, as the kernel reads it. Shares of a house's value are a period's."""

    liquid: Floats
    cash: Floats
    sizes: Floats
    loan_step: Floats
    annuity: Floats
    family_size: Floats
    transitions: Floats
    noise: Floats
    loan_nodes: int
    bond_price: float
    mortgage_rate: float
    loan_to_value: float
    payment_to_income: float
    loan_fee: float
    loan_points: float
    upkeep: float
    selling_cost: float
    recovery: float
    continuous_loans: bool
    full_heloc: bool


class Markets(NamedTuple):
    """Aggregate states: each one's prices, its regime, and its weights on next period's states.

    `income` and `utility` are by regime.
    """

    price: Floats
    rent: Floats
    regime: NDArray[np.int64]
    weights: Floats
    income: Floats
    utility: Floats


class Decisions(NamedTuple):
    """Choices by aggregate state, age and income.

    Attributes:
        at_home: By row, tenure and liquid node. CHANCE is that of staying. Rows that it has no
            room for are not recorded.
        at_market: By dwelling, row and cash node. CHANCE is that of taking the dwelling.
    """

    at_home: Singles
    at_market: Singles
