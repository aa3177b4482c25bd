"""All that a household's problem depends on apart from prices, and the grids it is solved on."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Self

import numpy as np
from numpy.typing import NDArray

from housedash.core.result import Floats
from housedash.models.life_cycle.income import FIRST_AGE, LAST_AGE, Income, income_process
from housedash.models.life_cycle.parameters import LifeCycleParameters

DEPRECIATION = 0.03
OWNER_SERVICE_FACTOR = 0.747
WEALTH_FLOOR = 0.1
MOST_SAVINGS = 40.0
MOST_DEBT = 1.8  # As a share of the home's value.


@dataclass(frozen=True, kw_only=True)
class Economy:
    """A value that keys the cache of solutions. Money is in mean incomes.

    A *house* is an index into `houses`, where 0 is none. A mover's *options* are the rented sizes,
    the first of which is no dwelling, and then the owned ones.

    Attributes:
        taste_scale: The scale s of the taste shocks.
        shelter: The housing services that everyone has, even without a dwelling.
        nodes: How many asset nodes the values have. The cross-section has half as many again.
    """

    loan_to_value: float
    interest_rate: float
    mortgage_spread: float
    sale_cost: float
    taste_scale: float
    discount_factor: float
    landlord_cost: float
    bequest_weight: float
    bequest_shift: float
    owned_sizes: tuple[float, ...]
    rented_sizes: tuple[float, ...]
    shelter: float = 1e-6
    first_age: int = FIRST_AGE
    income_states: int = 5
    nodes: int = 48

    @classmethod
    def of(cls, p: LifeCycleParameters) -> Self:
        """The economy of a scenario. Expectations and supply have no part in it."""
        return cls(
            loan_to_value=p.loan_to_value,
            interest_rate=p.interest_rate,
            mortgage_spread=p.mortgage_spread,
            sale_cost=p.sale_cost,
            taste_scale=1 / p.choice_intensity,
            discount_factor=p.discount_factor,
            landlord_cost=p.landlord_cost,
            bequest_weight=p.bequest_weight,
            bequest_shift=p.bequest_shift,
            owned_sizes=tuple(np.geomspace(p.smallest_owned, p.largest_owned, 5).tolist()),
            rented_sizes=(0.0, *np.geomspace(p.smallest_rented, p.largest_rented, 3).tolist()),
        )

    @property
    def rent_ratio(self) -> float:
        """The rent that goes with a flat price of 1: kappa."""
        return (self.interest_rate + DEPRECIATION) / (1 + self.interest_rate) + self.landlord_cost

    @property
    def ages(self) -> NDArray[np.int64]:
        return np.arange(self.first_age, LAST_AGE + 1)

    @property
    def income(self) -> Income:
        return _income(self.first_age, self.income_states)

    @cached_property
    def houses(self) -> Floats:
        return np.array([0.0, *self.owned_sizes])

    @cached_property
    def option_sizes(self) -> Floats:
        return np.array([*self.rented_sizes, *self.owned_sizes], dtype=float)

    @cached_property
    def option_houses(self) -> NDArray[np.int64]:
        """The house that each option leaves a mover with."""
        return np.array([0] * len(self.rented_sizes) + [*range(1, len(self.houses))])

    @cached_property
    def amortisation(self) -> Floats:
        """By age, the share k of a mortgage that an annuity ending at 80 leaves outstanding."""
        gross = 1 + self.interest_rate + self.mortgage_spread
        growth = gross ** (LAST_AGE + 1 - self.ages)
        return np.asarray((growth - gross) / (growth - 1))

    @cached_property
    def wealth_nodes(self) -> Floats:
        """The grid of a mover's wealth after selling, X."""
        return _geometric(WEALTH_FLOOR, 60, 0.2, self.nodes * 3 // 2)

    @cached_property
    def histogram_nodes(self) -> Floats:
        """The cross-section's asset nodes, by (house, node). They do not move with prices."""
        return _asset_nodes(self.houses, self.nodes * 3 // 2)

    def value_nodes(self, price: float) -> Floats:
        """The asset nodes of values at this price, by (house, node)."""
        return np.where(self._unit_nodes < 0, price, 1) * self._unit_nodes

    @cached_property
    def _unit_nodes(self) -> Floats:
        return _asset_nodes(self.houses, self.nodes)


_income = lru_cache(maxsize=4)(income_process)


def _asset_nodes(houses: Floats, count: int) -> Floats:
    """Owners have zero twice, as debt and as savings, since the spread puts a kink there."""
    in_debt = count * 5 // 8
    loans = np.interp(np.linspace(1, 0, in_debt), (0, 0.35, 0.88, 1), (0, 0.55, 1.1, MOST_DEBT))
    savings = _geometric(0, MOST_SAVINGS, 0.3, count - in_debt)
    owners = [np.r_[-loans * size, savings] for size in houses[1:]]
    return np.array([_geometric(0, MOST_SAVINGS, 0.3, count), *owners])


def _geometric(low: float, high: float, shift: float, count: int) -> Floats:
    nodes = np.geomspace(low + shift, high + shift, count)
    return np.asarray(low + (nodes - nodes[0]))
