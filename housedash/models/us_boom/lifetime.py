"""Households' whole lives, solved backwards on a grid of prices under one forecasting rule."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import product

import numpy as np
from numpy.typing import NDArray

from housedash.core.result import Floats
from housedash.models.us_boom import economy as given
from housedash.models.us_boom import household, income
from housedash.models.us_boom.beliefs import Regimes, Rule
from housedash.models.us_boom.cores import share_out
from housedash.models.us_boom.economy import Economy
from housedash.models.us_boom.household import DWELLINGS, Decisions, Markets, Setting, Singles
from housedash.models.us_boom.income import AGES, INCOMES

Tick = Callable[[], None]  # Called often during long work. It may raise, to cancel it.

_SERVICES = (*given.RENTED_SIZES, *(given.OWNER_PREMIUM * given.OWNED_SIZES))


def carry_on() -> None:
    """A progress callback that does nothing."""


@lru_cache(maxsize=8)
def setting_of(economy: Economy) -> Setting:
    """The economy as the kernel reads it."""
    return Setting(
        liquid=economy.grid.liquid,
        cash=economy.grid.cash,
        sizes=np.concatenate([given.RENTED_SIZES, given.OWNED_SIZES]),
        loan_step=economy.loan_step,
        annuity=economy.annuity,
        family_size=income.FAMILY_SIZE,
        transitions=income.transitions(),
        noise=economy.choice_noise / income.wages() ** 1.5,  # About equal in money for all.
        loan_nodes=economy.grid.loan_nodes,
        bond_price=economy.bond_price,
        mortgage_rate=economy.mortgage_rate,
        loan_to_value=float(economy.loan_to_value),
        payment_to_income=float(economy.payment_to_income),
        loan_fee=economy.loan_fee,
        loan_points=economy.loan_points,
        upkeep=given.DEPRECIATION + given.PROPERTY_TAX,
        selling_cost=given.SELLING_COST,
        recovery=1 - given.FORECLOSURE_LOSS - given.PROPERTY_TAX - given.SELLING_COST,
        continuous_loans=economy.continuous_loans,
        full_heloc=economy.full_heloc,
    )


@dataclass(frozen=True)
class Outlook:
    """The future as households see it. An aggregate state is a regime and a price node."""

    economy: Economy
    regimes: Regimes
    rule: Rule
    nodes: tuple[float, ...]

    @property
    def states(self) -> list[tuple[int, float]]:
        """The regime and the price of each aggregate state."""
        return list(product(range(len(self.regimes.income)), self.nodes))

    def markets(self, states: list[tuple[int, float]], rule: Rule) -> Markets:
        """These states' rents and their weights on next period's, if `rule` forecasts the price."""
        economy, regimes = self.economy, self.regimes
        regime, price = map(np.array, zip(*states, strict=True))
        chances = np.array(regimes.chances)[regime]
        ahead = rule.forecast(price[:, None], regime[:, None], np.arange(len(regimes.income)))
        return Markets(
            price=price,
            rent=economy.rent(price, (chances * ahead).sum(axis=1)),
            regime=regime.astype(np.int64),
            weights=(chances[..., None] * self._shares(ahead)).reshape(len(states), -1),
            income=np.array(
                [income.gross_income(level, economy.replacement_rate) for level in regimes.income]
            ),
            utility=np.array([household.utility_tables(x, _SERVICES) for x in regimes.taste]),
        )

    def _shares(self, price: Floats) -> Floats:
        """Weights on the nodes, linear in the price and not its log, so as to keep its mean."""
        nodes = np.array(self.nodes)
        if len(nodes) == 1:
            return np.ones((*price.shape, 1))
        below = np.clip(np.searchsorted(nodes, price) - 1, 0, len(nodes) - 2)
        along = np.clip((price - nodes[below]) / np.diff(nodes)[below], -0.5, 1.5)[..., None]
        each = np.eye(len(nodes))
        return np.asarray((1 - along) * each[below] + along * each[below + 1])

    def decisions(self, states: int, rows: int) -> Decisions:
        """Room for the decisions in some aggregate states, with so many rows."""
        grid, cohorts = self.economy.grid, (states, AGES, INCOMES)
        return Decisions(
            np.empty((*cohorts, rows, len(self.economy.houses), grid.liquid_nodes), np.float32),
            np.empty((*cohorts, DWELLINGS if rows else 0, 3, grid.cash_nodes), np.float32),
        )

    def values(self, tick: Tick) -> Singles:
        """The values of every age, in every aggregate state."""
        return self._backwards(AGES + 1, self.decisions(len(self.states), 0), tick)

    def decide(self, decisions: Decisions, tick: Tick, first: int = 0) -> None:
        """Fill in every age's decisions, in as many aggregate states from `first` on as fit."""
        self._backwards(2, decisions, tick, first)

    def today(self, values: Singles, markets: Markets) -> Decisions:
        """Every age's decisions in one market off the nodes, given the `values` of the future."""
        setting, decisions = setting_of(self.economy), self.decisions(1, household.CONSUMPTION)
        unused = np.empty((AGES, 1, *values.shape[2:]), np.float32)
        ages = [*range(0, AGES, 2), *range(1, AGES, 2)]  # Each core gets young and old.
        share_out(
            partial(_choose, setting, markets, values, unused, decisions),
            np.array(list(product(ages, [0], range(INCOMES))), np.int64),
        )
        return decisions

    def _backwards(
        self, ages_kept: int, decisions: Decisions, tick: Tick, first: int = 0
    ) -> Singles:
        economy, states = self.economy, self.states
        setting = setting_of(economy)
        cells = (len(economy.houses), economy.grid.liquid_nodes)
        values = np.empty((ages_kept, len(states), INCOMES, 2, *cells), np.float32)
        for at_death, (_, price) in zip(values[AGES % ages_kept], states, strict=True):
            left = np.maximum(economy.estates(price) + given.BEQUEST_SHIFT, 0.1)
            at_death[:, household.VALUE] = -given.BEQUEST_WEIGHT / left
            at_death[:, household.LOSS] = 0
        last, unrecorded = first + len(decisions.at_home), self.decisions(len(states), 0)
        spans = [(0, first, unrecorded), (first, last, decisions), (last, len(states), unrecorded)]
        solvers = [
            (start, stop, self.markets(states[start:stop], self.rule), record)
            for start, stop, record in spans
            if start < stop
        ]
        for age in reversed(range(AGES)):
            tick()
            for start, stop, markets, record in solvers:
                now = values[age % ages_kept, start:stop][None]
                share_out(
                    partial(_choose, setting, markets, values, now, record),
                    np.array(list(product([age], range(stop - start), range(INCOMES))), np.int64),
                )
        return values


def _choose(
    setting: Setting,
    markets: Markets,
    later: Singles,
    now: Singles,
    decisions: Decisions,
    tasks: NDArray[np.int64],
) -> None:
    household.choose(tasks, setting, markets, later, now, decisions)
