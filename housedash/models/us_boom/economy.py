"""All that households, lenders and builders take as given. A period is two years."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from housedash.core.result import Floats
from housedash.models.us_boom.income import AGES, DOLLARS
from housedash.models.us_boom.parameters import SLIDES_ELASTICITY, UsBoomParameters

DEPRECIATION, PROPERTY_TAX, SELLING_COST, FORECLOSURE_LOSS = 0.03, 0.02, 0.07, 0.22
OWNED_SIZES = 1.5 * 1.28 ** np.arange(6)
RENTED_SIZES = np.array([1.125, 1.5, 1.92])
HOUSING_TASTE, OWNER_PREMIUM = 0.13, 1.015
BEQUEST_WEIGHT, BEQUEST_SHIFT = 100.0, 400_000 / DOLLARS
LAND, LABOUR_SHARE = 0.311, 0.6


@dataclass(frozen=True)
class Grid:
    """How many nodes there are for liquid wealth, for loans, and for a mover's cash.

    Attributes:
        largest_loan: An entrant's top loan node, per unit of house.
        dense_heloc: Whether a quarter of the liquid nodes lie evenly over the HELOCs that
            households use. Without them the boom converges only on a far larger grid.
    """

    liquid_nodes: int
    loan_nodes: int
    cash_nodes: int
    largest_loan: float = 0.85
    dense_heloc: bool = False

    @property
    def liquid(self) -> Floats:
        """Liquid wealth, with most nodes near zero. Below zero lies the HELOC."""
        if self.dense_heloc:
            used = np.linspace(-0.3, 0, self.liquid_nodes // 4, endpoint=False)
            savings = 16 * np.linspace(0, 1, self.liquid_nodes - len(used) - 3) ** 2
            return np.concatenate([[-1, -0.669, -0.448], used, savings])
        below = round(self.liquid_nodes * 3 / 16)
        debts = -(np.linspace(1, 0, below + 1)[:-1] ** 1.6)
        return np.concatenate([debts, 20 * np.linspace(0, 1, self.liquid_nodes - below) ** 2.5])

    @property
    def cash(self) -> Floats:
        """The cash with which a household may come to the market."""
        return 0.5 * np.expm1(np.linspace(0, 4, self.cash_nodes)) - 0.2


GRIDS = {
    "coarse": Grid(20, 8, 64),
    "standard": Grid(48, 19, 256, dense_heloc=True),
    "fine": Grid(72, 28, 384, dense_heloc=True),
}
SHARP, SMOOTH = 0.004, 0.02  # Scales of the logit noise.
# Ownership depends on both, so each pair has the landlords' cost that brings it near 68%.
_LANDLORD_COSTS = {
    SHARP: {"coarse": 0.0056, "standard": 0.005436, "fine": 0.005499},
    SMOOTH: {"coarse": 0.0088, "standard": 0.008208, "fine": 0.008309},
}


@dataclass(frozen=True, kw_only=True)
class Economy:
    """One credit regime, which households believe to be permanent.

    Attributes:
        pivot: The price at which the supply elasticity has no effect on building.
        choice_noise: The scale of the logit choices, in utility at mean earnings.
        continuous_loans: Whether a loan may lie between nodes, and be prepaid by any amount.
        full_heloc: Whether a HELOC may be drawn with a new loan, and its interest deducted.
        foreclosure_waste: Whether the lender's loss on a foreclosed house is stock destroyed.
        replacement_rate: Pensions as a share of the last wage, in place of nearly flat ones.
        inheritance_scale: Multiplies entrants' wealth.
    """

    grid: Grid
    choice_noise: float
    landlord_cost: float
    loan_to_value: float
    payment_to_income: float
    interest_rate: float
    supply_elasticity: float
    loan_fee: float = 2000 / DOLLARS
    loan_points: float = 0.01
    pivot: float = 0.53
    continuous_loans: bool = False
    full_heloc: bool = False
    foreclosure_waste: bool = False
    replacement_rate: float | None = None
    inheritance_scale: float = 1.0

    @classmethod
    def of(cls, parameters: UsBoomParameters) -> Self:
        """The economy under tight credit."""
        noise = SMOOTH if parameters.smooth_choices else SHARP
        return cls(
            grid=GRIDS[parameters.grid],
            choice_noise=noise,
            landlord_cost=_LANDLORD_COSTS[noise][parameters.grid],
            loan_to_value=parameters.loan_to_value,
            payment_to_income=parameters.payment_to_income,
            interest_rate=parameters.interest_rate,
            supply_elasticity=parameters.supply_elasticity,
            continuous_loans=parameters.continuous_loans,
        )

    def loosened(self, parameters: UsBoomParameters) -> Self:
        """The same economy with the boom's caps and rate, and a lower loan fee and points."""
        return replace(
            self,
            loan_to_value=parameters.boom_loan_to_value,
            payment_to_income=parameters.boom_payment_to_income,
            interest_rate=parameters.boom_interest_rate,
            loan_fee=1200 / DOLLARS,
            loan_points=0.006,
        )

    def with_slides_supply(self) -> Self:
        """The same economy with the slides' builders."""
        return replace(self, supply_elasticity=SLIDES_ELASTICITY, pivot=Economy.pivot)

    @property
    def bond_price(self) -> float:
        """What one unit next period costs now."""
        return (1 + self.interest_rate) ** -2

    @property
    def mortgage_rate(self) -> float:
        """The rate on mortgages and HELOCs, a period."""
        return 1.33 * (1 / self.bond_price - 1)

    @property
    def annuity(self) -> Floats:
        """A balance over its scheduled payment, at each age and at death."""
        rate = self.mortgage_rate
        return (1 - (1 + rate) ** (np.arange(AGES + 1.0) - 34)) / rate

    @property
    def loan_step(self) -> Floats:
        """The balance between two loan nodes, per unit of house, at each age and at death.

        It shrinks with the annuity, so a household that pays on schedule keeps its node.
        """
        annuity = self.annuity
        return np.asarray(
            self.grid.largest_loan / (self.grid.loan_nodes - 1) * annuity / annuity[0]
        )

    @property
    def houses(self) -> Floats:
        """The house owned in each tenure: first the renter, then each size with each loan."""
        return np.concatenate([[0.0], np.repeat(OWNED_SIZES, self.grid.loan_nodes)])

    @property
    def balances(self) -> Floats:
        """The mortgage by age, death included, and tenure."""
        nodes = np.r_[0, np.tile(np.arange(self.grid.loan_nodes), len(OWNED_SIZES))]
        return np.outer(self.loan_step, nodes * self.houses)

    def estates(self, price: float) -> Floats:
        """What the dying leave, by tenure and liquid node."""
        home = (1 - DEPRECIATION - PROPERTY_TAX - SELLING_COST) * price * self.houses
        equity = home - (1 + self.mortgage_rate) * self.balances[AGES]
        return np.asarray(equity[:, None] + self.grid.liquid)

    def rent(self, price: Floats, expected_price: Floats) -> Floats:
        """The rent at which landlords break even."""
        resale = (1 - DEPRECIATION - PROPERTY_TAX) * self.bond_price * expected_price
        return np.maximum(1e-4, self.landlord_cost + price - resale)

    def construction(self, price: float) -> float:
        """The housing built in a period."""
        at_pivot = LAND * (LABOUR_SHARE * self.pivot) ** SLIDES_ELASTICITY
        return float(at_pivot * (price / self.pivot) ** self.supply_elasticity)
