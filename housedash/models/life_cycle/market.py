"""Equilibria after a change: this year with the baseline's households, and in the long run."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from housedash.core.errors import InputError
from housedash.core.result import Floats
from housedash.core.tables import TableData
from housedash.models.life_cycle.beliefs import Rules, expected_outlook
from housedash.models.life_cycle.clearing import Prices, Supply, clear
from housedash.models.life_cycle.cross_section import Flows, flows_of, stationary
from housedash.models.life_cycle.economy import Economy
from housedash.models.life_cycle.household import Choices, choose, settled_outlook
from housedash.models.life_cycle.parameters import STRUCTURAL, LifeCycleParameters
from housedash.models.life_cycle.survey import survey_of

TYPES = ("attentive", "inattentive")
GENERATED = "model-generated households"

Pulse = Callable[[], object]  # Called before each trial of prices. It may raise, to cancel.
Beliefs = tuple[float, float]  # The growth that each of the two types expects.


@dataclass(frozen=True, eq=False)
class SteadyState:
    """Households who have lived at one price and rent, and expect them for ever.

    Attributes:
        mass: The histogram at the start of a year.
        held: The same at its end, by (age, z, house, asset node).
    """

    economy: Economy
    price: float
    rent: float
    choices: Choices
    mass: Floats
    held: Floats
    flows: Flows

    @classmethod
    def at(cls, economy: Economy, price: float, rent: float) -> Self:
        """Solve a life and push a cohort through it. Markets need not clear."""
        choices = choose(economy, settled_outlook(economy, price, rent), price, rent)
        mass, held = stationary(economy, choices)
        return cls(economy, price, rent, choices, mass, held, flows_of(economy, mass, choices))


@lru_cache(maxsize=3)  # Each takes 16 MB.
def baseline_state(economy: Economy) -> SteadyState:
    """The steady state at a price of 1, whose demands are the stocks of housing."""
    return SteadyState.at(economy, 1.0, economy.rent_ratio)


def rebuilt(baseline: LifeCycleParameters, p: LifeCycleParameters) -> LifeCycleParameters:
    """The baseline's policy, with the scenario's kind of household."""
    return baseline.model_copy(update={name: getattr(p, name) for name in STRUCTURAL})


def long_run(
    p: LifeCycleParameters, baseline: LifeCycleParameters, pulse: Pulse = lambda: None
) -> SteadyState:
    """The steady state in which the scenario's households demand what is supplied."""
    before, economy = baseline_state(Economy.of(rebuilt(baseline, p))), Economy.of(p)
    if economy == before.economy:
        return before

    @lru_cache(maxsize=1)
    def state(price: float, rent: float) -> SteadyState:
        pulse()
        return SteadyState.at(economy, price, rent)

    stocks = before.flows.totals
    supply = Supply(stocks.owned, stocks.rented, before.rent, p.supply_elasticity)
    found = clear(lambda price, rent: state(price, rent).flows.totals[:2], supply)
    return state(found.price, found.rent)


class Equilibrium(NamedTuple):
    """A year's clearing prices, and what each type does at them."""

    prices: Prices
    flows: tuple[Flows, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class Market:
    """One year's market: two types of household, and the stocks that they bid for.

    Attributes:
        masses: Each type's histogram, which adds up to 1.
        stocks: The owned and the rented housing that each type demands in the baseline.
        rent: The baseline's rent.
        households: Where the histograms come from, in words.
        coming: The rules from next year on, if they are announced. Otherwise this year's last.
        revision: A `rent_revision`, if households have come to expect unusual rents.
    """

    economy: Economy
    extrapolation_years: int
    attentive_share: float
    supply_elasticity: float
    masses: tuple[Floats, ...]
    stocks: Floats
    rent: float
    households: str
    warnings: tuple[str, ...]
    coming: Rules | None = None
    revision: Floats | None = None

    @classmethod
    def of(
        cls, p: LifeCycleParameters, baseline: LifeCycleParameters, table: TableData | None = None
    ) -> Self:
        """The scenario's rules, on the baseline's households or else on the user's."""
        before = baseline_state(Economy.of(rebuilt(baseline, p)))
        masses, warnings = survey_of(before.economy, table) if table else ((before.mass,) * 2, ())
        stocks = np.array([flows_of(before.economy, m, before.choices).totals[:2] for m in masses])
        if stocks.min() < 1e-6:
            raise InputError(
                "At the baseline's prices nearly all of these households would "
                f"{'rent' if stocks[:, 0].min() < 1e-6 else 'own'}, so one market has nothing to "
                "clear. Use households of more kinds, or go back to the calibrated values."
            )
        return cls(
            economy=Economy.of(p),
            extrapolation_years=p.extrapolation_years,
            attentive_share=p.attentive_share,
            supply_elasticity=p.supply_elasticity,
            masses=masses,
            stocks=stocks,
            rent=before.rent,
            households=f"your households ({table.name})" if table else GENERATED,
            warnings=warnings,
        )

    @property
    def shares(self) -> Floats:
        return np.array([self.attentive_share, 1 - self.attentive_share])

    @property
    def supply(self) -> Supply:
        owned, rented = self.shares @ self.stocks
        return Supply(owned, rented, self.rent, self.supply_elasticity)

    def choices(self, growth: float, price: float, rent: float, anchor: float | None) -> Choices:
        """What those do who expect `growth` from the anchor, or without one from today's price."""
        rules = self.coming or self.economy
        outlook = expected_outlook(rules, anchor or price, growth, self.extrapolation_years)
        if self.revision is not None:
            outlook = outlook._replace(values=outlook.values * self.revision)
        return choose(self.economy, outlook, price, rent)

    def equilibrium(
        self,
        beliefs: Beliefs,
        *,
        anchor: float | None = None,
        guess: Prices | None = None,
        pulse: Pulse = lambda: None,
    ) -> Equilibrium:
        """The temporary equilibrium: markets clear today, whether or not beliefs come true."""
        choices = lru_cache(maxsize=1)(self.choices)

        @lru_cache(maxsize=2)
        def flows(kind: int, price: float, rent: float) -> Flows:
            pulse()
            chosen = choices(beliefs[kind], price, rent, anchor)
            return flows_of(self.economy, self.masses[kind], chosen)

        def demand(price: float, rent: float) -> Floats:
            present = np.flatnonzero(self.shares).tolist()
            by_type = [flows(kind, price, rent).totals[:2] for kind in present]
            return np.asarray(self.shares[present] @ by_type)

        found = clear(demand, self.supply, guess)
        return Equilibrium(found, tuple(flows(k, found.price, found.rent) for k in range(2)))
