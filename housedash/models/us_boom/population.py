"""The histogram of households, by age, income, tenure and liquid node, and how it moves on."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from housedash.core.kernels import inlined, kernel, subroutine
from housedash.core.result import Floats
from housedash.models.us_boom import income
from housedash.models.us_boom.cores import share_out
from housedash.models.us_boom.economy import (
    DEPRECIATION,
    FORECLOSURE_LOSS,
    OWNED_SIZES,
    RENTED_SIZES,
    Economy,
)
from housedash.models.us_boom.household import (
    CHANCE,
    DWELLINGS,
    EXIT,
    LOAN,
    REFINANCE,
    RENTALS,
    SAVINGS,
    Decisions,
    Singles,
)
from housedash.models.us_boom.household.layout import ONE
from housedash.models.us_boom.income import AGES, INCOMES

# The flows of each age: housing rented and owned, sellers, defaulters, and the housing they lose.
RENTED, OWNED, SALES, DEFAULTS, FORECLOSED = range(5)
_SIZES = np.concatenate([RENTED_SIZES, OWNED_SIZES])
_NEGLIGIBLE = 1e-13
_AGEING = income.transitions().transpose(0, 2, 1).astype(np.float32)


@subroutine
def _empty(table: NDArray[Any]) -> None:
    """Set a table to zero, several times faster than numba's assignment to a slice."""
    for row in range(table.shape[0]):
        for column in range(table.shape[1]):
            table[row, column] = 0


@inlined
def _total(table: Singles, row: int) -> float:
    total = np.float32(0)
    for column in range(table.shape[1]):
        total += table[row, column]
    return float(total)


@inlined
def _queue(queues: Floats, row: int, place: float, mass: float) -> None:
    k = np.uint64(np.uint32(place))
    queues[row, k] += (1 - (place - k)) * mass
    queues[row, k + ONE] += (place - k) * mass


@inlined
def _settle(held: Singles, first: int, loan: float, savings: float, mass: float) -> None:
    k, i = np.uint64(first + int(loan)), np.uint64(min(int(savings), held.shape[1] - 2))
    s, t = loan - int(loan), savings - i
    held[k, i] += (1 - s) * (1 - t) * mass
    held[k, i + ONE] += (1 - s) * t * mass
    if s > 0:
        held[k + ONE, i] += s * (1 - t) * mass
        held[k + ONE, i + ONE] += s * t * mass


@kernel
def _act(
    ages: NDArray[np.int64],
    sizes: Floats,
    mass: Singles,
    at_home: Singles,
    at_market: Singles,
    held: Singles,
    flows: Floats,
) -> None:
    """Carry out these ages' decisions. Movers queue by cash: for one dwelling, or for any."""
    loans = (mass.shape[2] - 1) // (DWELLINGS - RENTALS)
    queues = np.empty((DWELLINGS + 1, at_market.shape[-1]))
    for age in ages:
        rented = owned = sales = defaults = foreclosed = 0.0
        for own in range(mass.shape[1]):
            before, after = mass[age, own], held[age, own]
            home, market = at_home[age, own], at_market[age, own]
            _empty(queues)
            _empty(after)
            for tenure in range(len(before)):
                if _total(before, tenure) < _NEGLIGIBLE:
                    continue
                house = (tenure - 1) // loans
                for i in range(before.shape[1]):
                    if before[tenure, i] < _NEGLIGIBLE:
                        continue
                    stay = float(before[tenure, i]) * home[CHANCE, tenure, i]
                    leave, place = before[tenure, i] - stay, home[EXIT, tenure, i]
                    if leave > 0 and place >= 0:
                        _queue(queues, DWELLINGS, place, leave)
                        sales += leave * (tenure > 0)
                    elif leave > 0:
                        _queue(queues, 0, -1 - place, leave)
                        defaults += leave
                        foreclosed += leave * sizes[RENTALS + house]
                    if stay > 0 and home[LOAN, tenure, i] == REFINANCE:
                        _queue(queues, RENTALS + house, home[SAVINGS, tenure, i], stay)
                    elif stay > 0:
                        loan, savings = home[LOAN, tenure, i], home[SAVINGS, tenure, i]
                        _settle(after, 1 + house * loans, loan, savings, stay)
                        owned += stay * sizes[RENTALS + house]
            for d in range(DWELLINGS):
                first = 0 if d < RENTALS else 1 + (d - RENTALS) * loans
                for k in range(queues.shape[1]):
                    takers = queues[d, k] + queues[DWELLINGS, k] * market[d, CHANCE, k]
                    if takers > 0:
                        _settle(after, first, market[d, LOAN, k], market[d, SAVINGS, k], takers)
                        rented += takers * sizes[d] * (d < RENTALS)
                        owned += takers * sizes[d] * (d >= RENTALS)
        flows[age, RENTED], flows[age, OWNED], flows[age, SALES] = rented, owned, sales
        flows[age, DEFAULTS], flows[age, FORECLOSED] = defaults, foreclosed


@lru_cache(maxsize=8)
def _entrants(economy: Economy) -> Floats:
    return income.entrants(economy.grid.liquid, economy.inheritance_scale)


def _aged(held: Singles, ages: slice | int) -> Singles:
    """The mass of these ages after their income shocks."""
    now = held[ages]
    return np.asarray(_AGEING[ages] @ now.reshape(*now.shape[:-2], -1)).reshape(now.shape)


@dataclass(frozen=True, eq=False)
class Population:
    """Households after a period's choices: what they hold, and each age's flows."""

    economy: Economy
    held: Singles
    flows: Floats

    @classmethod
    def after(cls, economy: Economy, mass: Singles, decisions: Decisions, state: int) -> Self:
        """The population once `mass` has acted as it does in one aggregate state."""
        held, flows = np.empty_like(mass), np.empty((AGES, 5))
        home, market = decisions.at_home[state], decisions.at_market[state]
        share_out(
            lambda ages: _act(ages, _SIZES, mass, home, market, held, flows),
            np.r_[0:AGES:2, 1:AGES:2],
        )
        return cls(economy, held, flows)

    @classmethod
    def stationary(cls, economy: Economy, decisions: Decisions) -> Self:
        """The population if every cohort has always acted in the same way."""
        home, market = decisions.at_home[0], decisions.at_market[0]
        mass = np.zeros((AGES, INCOMES, *home.shape[-2:]), np.float32)
        held, flows = np.empty_like(mass), np.empty((AGES, 5))
        mass[0, :, 0] = _entrants(economy)
        for age in range(AGES):
            if age:
                mass[age] = _aged(held, age - 1)
            _act(np.arange(age, age + 1), _SIZES, mass, home, market, held, flows)
        return cls(economy, held, flows)

    def mixed(self, other: Self, share: float) -> Self:
        """This population, with a share of it acting like the other."""
        held = other.held - self.held  # In place from here on, as the arrays are large.
        held *= np.float32(share)
        held += self.held
        return type(self)(self.economy, held, self.flows + share * (other.flows - self.flows))

    def next_mass(self, economy: Economy) -> Singles:
        """Who starts the next period, on that period's loan nodes."""
        mass = np.empty_like(self.held)
        mass[0], mass[1:] = 0, _aged(self.held, slice(AGES - 1))
        mass[0, :, 0] = _entrants(economy)
        if economy.interest_rate != self.economy.interest_rate:  # Nodes move; balances must not.
            nodes = np.arange(economy.grid.loan_nodes)
            for cohort, ratio in zip(
                mass, self.economy.loan_step / economy.loan_step, strict=False
            ):
                places = np.minimum(ratio * nodes, nodes[-1])
                shares = np.maximum(1 - abs(places - nodes[:, None]), 0)
                owners = cohort[:, 1:].reshape(INCOMES, len(OWNED_SIZES), len(nodes), -1)
                cohort[:, 1:] = (shares @ owners).reshape(cohort[:, 1:].shape)
        return mass

    @property
    def stock(self) -> float:
        """The housing that is lived in."""
        return float(self.flows[:, [RENTED, OWNED]].sum())

    def excess_demand(self, price: float, last_stock: float) -> float:
        """Housing wanted less housing standing, as a share of the last stock."""
        waste = (FORECLOSURE_LOSS - DEPRECIATION) * self.economy.foreclosure_waste
        standing = (1 - DEPRECIATION) * last_stock - waste * self.flows[:, FORECLOSED].sum()
        return float(self.stock - standing - self.economy.construction(price)) / last_stock

    @property
    def tenures(self) -> Floats:
        """The mass by age and tenure."""
        return np.asarray(self.held.sum(axis=(1, 3), dtype=np.float64))

    @property
    def ownership(self) -> float:
        """The share of households that own."""
        return float(self.tenures[:, 1:].sum())

    @property
    def foreclosures(self) -> float:
        """Defaults a year, per owner."""
        return float(self.flows[:, DEFAULTS].sum()) / max(self.ownership, _NEGLIGIBLE) / 2

    def leverage(self, price: float) -> float:
        """Mortgage debt over the value of owners' houses."""
        debt = (self.tenures * self.economy.balances[1:]).sum()
        return float(debt / max(price * self.flows[:, OWNED].sum(), _NEGLIGIBLE))
