"""Households as a histogram, by (age, z, e, house, asset node), and where choices take them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from housedash.core.kernels import inlined, kernel
from housedash.core.result import Floats
from housedash.models.life_cycle.economy import Economy
from housedash.models.life_cycle.household import Choices


class Totals(NamedTuple):
    """For each household: the housing owned and rented, and the shares who own, buy and sell."""

    owned: float
    rented: float
    ownership: float
    purchases: float
    sales: float


@dataclass(frozen=True, eq=False)
class Flows:
    """Where households live once they have chosen. Each array is a mass by (age, z, e, ...).

    Attributes:
        stayers: By house.
        movers: By wealth node.
        renters: By rented size, the first of which is no dwelling.
        buyers: By owned size.
        sellers: The mass of all owners who move.
    """

    economy: Economy
    stayers: Floats
    movers: Floats
    renters: Floats
    buyers: Floats
    sellers: float

    @property
    def owners(self) -> Floats:
        """By owned size."""
        return self.stayers[..., 1:] + self.buyers

    @property
    def totals(self) -> Totals:
        return Totals(
            owned=float(np.sum(self.owners * self.economy.owned_sizes)),
            rented=float(np.sum(self.renters * self.economy.rented_sizes)),
            ownership=float(self.owners.sum()),
            purchases=float(self.buyers.sum()),
            sales=self.sellers,
        )


def flows_of(economy: Economy, mass: Floats, choices: Choices) -> Flows:
    """Apply this year's choices to a histogram."""
    stayers, movers = (
        np.zeros(mass.shape[:4]),
        np.zeros((*mass.shape[:3], len(economy.wealth_nodes))),
    )
    sellers = _sort(mass, choices, stayers, movers)
    moved, rentals = movers @ choices.move_chance.swapaxes(2, 3), len(economy.rented_sizes)
    return Flows(economy, stayers, movers, moved[..., :rentals], moved[..., rentals:], sellers)


def stationary(economy: Economy, choices: Choices) -> tuple[Floats, Floats]:
    """The histogram if every cohort chooses so, and what it ends the year with, without e."""
    mass = _newborns(economy)
    return mass, _pushed(economy, mass, choices, mass)


def next_year(economy: Economy, mass: Floats, choices: Choices) -> Floats:
    """The histogram a year on: the oldest are gone, and a new cohort has come."""
    following = _newborns(economy)
    _pushed(economy, mass, choices, following)
    return following


def _newborns(economy: Economy) -> Floats:
    """An empty histogram but for the youngest, who have no house and no assets."""
    income = economy.income
    mass = np.zeros(income.level.shape + economy.histogram_nodes.shape)
    mass[0, :, :, 0, 0] = np.outer(income.state_weights, income.shock_weights) / len(mass)
    return mass


def _pushed(economy: Economy, mass: Floats, choices: Choices, following: Floats) -> Floats:
    income, nodes = economy.income, economy.histogram_nodes
    held = np.zeros(mass.shape[:2] + nodes.shape)
    houses = economy.option_houses
    _push(mass, choices, nodes, houses, income.transition, income.shock_weights, held, following)
    return held


@kernel
def _sort(mass: Floats, choices: Choices, stayers: Floats, movers: Floats) -> float:
    """Part those who stay from those who move. Gives the mass of owners who move."""
    sellers = 0.0
    for age, z, e, house in np.ndindex(stayers.shape):
        here, chance = mass[age, z, e, house], choices.stay_chance[age, z, e, house]
        place, moving = choices.wealth_place[age, z, e, house], movers[age, z, e]
        staying = 0.0
        for i in range(len(here)):
            if here[i] > 0:
                staying += here[i] * chance[i]
                sellers += here[i] * (1 - chance[i]) * (house > 0)
                _add_at(moving, place[i], here[i] * (1 - chance[i]))
        stayers[age, z, e, house] = staying
    return sellers


@kernel
def _push(
    mass: Floats,
    choices: Choices,
    nodes: Floats,
    option_houses: NDArray[np.int64],
    transition: Floats,
    shock_weights: Floats,
    held: Floats,
    following: Floats,
) -> None:
    """Age each cohort by a year. With `mass` as `following`, one cohort lives its whole life."""
    ages, states, shocks, houses, count = mass.shape
    for age, z in np.ndindex((ages, states)):
        movers, ends = np.zeros(choices.move_chance.shape[3]), held[age, z]
        for e, house in np.ndindex((shocks, houses)):
            here, chance = mass[age, z, e, house], choices.stay_chance[age, z, e, house]
            _add_savings(
                ends[house], nodes[house], choices.stay_saving[age, z, e, house], here, chance
            )
            for i in range(count):
                _add_at(
                    movers, choices.wealth_place[age, z, e, house, i], here[i] * (1 - chance[i])
                )
        for option, house in enumerate(option_houses):
            saving, chance = (
                choices.move_saving[age, z, option],
                choices.move_chance[age, z, option],
            )
            _add_savings(ends[house], nodes[house], saving, movers, chance)
        if age + 1 < ages:
            for next_z, e, house in np.ndindex((states, shocks, houses)):
                weight = transition[age, z, next_z] * shock_weights[e]
                arriving = following[age + 1, next_z, e, house]
                for i in range(count):
                    arriving[i] += weight * ends[house, i]


@kernel
def _add_savings(held: Floats, nodes: Floats, saving: Floats, mass: Floats, chance: Floats) -> None:
    """Split each saving between the nodes on either side. Of two zeros, the second gets it."""
    i = 0
    for q in range(len(saving)):
        if mass[q] * chance[q] > 0:
            while i > 0 and nodes[i] > saving[q]:
                i -= 1
            while i < len(nodes) - 2 and nodes[i + 1] <= saving[q]:
                i += 1
            t = (saving[q] - nodes[i]) / (nodes[i + 1] - nodes[i])
            _add_at(held, i + min(max(t, 0), 1), mass[q] * chance[q])


@inlined
def _add_at(histogram: Floats, place: float, mass: float) -> None:
    i = min(int(place), len(histogram) - 2)
    histogram[i] += (i + 1 - place) * mass
    histogram[i + 1] += (place - i) * mass
