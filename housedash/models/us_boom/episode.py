"""The years 1997 to 2011, date by date.

Income is high from 1999. Credit is loose from 2001, with higher caps and a lower fee and points.
Both end in 2009, when beliefs are put back on the tight rule: the bust is imposed.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from housedash.core.errors import NoConvergenceError
from housedash.models.us_boom.beliefs import HIGH, LOW, Rule
from housedash.models.us_boom.clearing import Market, clear
from housedash.models.us_boom.economy import Economy
from housedash.models.us_boom.household import Singles
from housedash.models.us_boom.krusell_smith import price_rule
from housedash.models.us_boom.lifetime import Outlook, Tick, carry_on
from housedash.models.us_boom.memory import Memory, turn
from housedash.models.us_boom.parameters import UsBoomParameters
from housedash.models.us_boom.population import Population
from housedash.models.us_boom.three_beliefs import ThreeBeliefs

YEARS = tuple(range(1997, 2012, 2))
LOOSENING, BUST = 2001, 2009
_ADVICE = "Lower the learning rate, or bring the boom's interest rate nearer to the rate before it."


class Date(NamedTuple):
    """What is seen at one date. The error is that of the forecast made a date before."""

    price: float
    rent: float
    forecast_error: float
    ownership: float
    leverage: float
    foreclosures: float
    excess_demand: float

    @classmethod
    def of(cls, market: Market, error: float) -> "Date":
        """The record of a cleared market."""
        people = market.population
        shares = people.ownership, people.leverage(market.price), people.foreclosures
        return cls(market.price, market.rent, error, *shares, market.excess_demand)


PATHS: Memory[tuple[Date, ...]] = Memory(256)
VALUES: Memory[Singles] = Memory(190_000_000, lambda values: values.nbytes)


@dataclass(frozen=True)
class Episode:
    """The two credit regimes, the gain under loose credit, and whether income rises.

    Attributes:
        three_beliefs: Whether the boom is interpolated between three beliefs, not solved exactly.
        lasts_until: The last year of a boom that has no bust. None gives the bust of 2009.
    """

    tight: Economy
    loose: Economy
    gain: float
    income_rises: bool = True
    three_beliefs: bool = False
    lasts_until: int | None = None

    @classmethod
    def of(cls, parameters: UsBoomParameters) -> Self:
        """The episode with income, credit and learning."""
        tight = Economy.of(parameters)
        return cls(tight, tight.loosened(parameters), parameters.learning_gain)

    @property
    def years(self) -> Sequence[int]:
        """The year of each date."""
        return range(YEARS[0], self.lasts_until + 1, 2) if self.lasts_until else YEARS

    def dates(self, tick: Tick = carry_on) -> Iterator[Date]:
        """Each date as soon as it is solved. Dates are remembered if all are asked for."""
        if remembered := PATHS.get(self):
            yield from remembered
            return
        path = []
        for date in self._solve(tick):
            path.append(date)
            yield date
        PATHS.put(self, tuple(path))

    def _solve(self, tick: Tick) -> Iterator[Date]:
        # The elasticity acts from 1997 on and around that year's price, so one rule serves all.
        fit = price_rule(self.tight.with_slides_supply(), tick)
        market, before, fitted = fit.market_1997, fit.price_1995, fit.outlook
        tight, loose = (replace(x, pivot=market.price) for x in (self.tight, self.loose))
        nodes = (2 * fitted.nodes[0] - fitted.nodes[1], *fitted.nodes)  # One more, for the bust.
        rule, in_boom = fitted.rule, HIGH if self.income_rises else LOW
        interpolated = ThreeBeliefs(replace(fitted, economy=loose), self.gain, in_boom, tick)
        yield Date.of(market, rule.error(before, market.price, LOW))
        for year in self.years[1:]:
            is_bust = year >= BUST and not self.lasts_until
            regime, is_loose = LOW if is_bust else in_boom, year >= LOOSENING and not is_bust
            last_rule, guess = rule, market.price
            outlook = replace(fitted, economy=loose if is_loose else tight, nodes=nodes)
            if is_bust and year == BUST:
                rule, guess = fitted.rule, fit.market_1997.price
            if self.gain and is_loose:
                rule = rule.updated(before, market.price, regime, self.gain)
                outlook = _around(replace(outlook, rule=rule), market.price)
            elif self.gain and is_bust:  # Slow learning, which moves only the next price.
                rule = rule.updated(before, market.price, regime, 1 / (100 + (year - BUST) // 2))
            with turn(tick):
                if self.three_beliefs and self.gain and is_loose:
                    after = interpolated.clear(rule, market)
                else:
                    after = _next_market(outlook, rule, regime, market, guess, fitted.rule, tick)
            before, market = market.price, after
            yield Date.of(market, last_rule.error(before, market.price, regime))


def _around(outlook: Outlook, price: float) -> Outlook:
    """The outlook on nodes that span a price, and all that its rule leads to within a life."""
    ends = [outlook.rule.leads_to(price, regime, 30) for regime in (LOW, HIGH)]
    nodes = np.geomspace(min(0.94 * price, *ends), max(1.12 * price, *ends), 6)
    return replace(outlook, nodes=tuple(nodes.tolist()))


def _next_market(
    outlook: Outlook, rule: Rule, regime: int, last: Market, guess: float, fitted: Rule, tick: Tick
) -> Market:
    """Clear one date. If the price lands off the outlook's nodes, solve again around it."""
    for _ in range(5):
        key = replace(outlook, economy=outlook.economy.with_slides_supply())
        if (values := VALUES.get(key)) is None:
            values = outlook.values(tick)
            if outlook.rule == fitted:  # Rules that were learnt never come again.
                VALUES.put(key, values)
        market = _clear(outlook, values, rule, regime, last, guess, tick)
        if 0.99 * outlook.nodes[0] < market.price < 1.01 * outlook.nodes[-1]:
            return market
        del values
        outlook, guess = _around(outlook, market.price), market.price
    raise NoConvergenceError(f"Prices run away. {_ADVICE}")


def _clear(
    outlook: Outlook,
    values: Singles,
    rule: Rule,
    regime: int,
    last: Market,
    guess: float,
    tick: Tick,
) -> Market:
    economy = outlook.economy
    mass, stock = last.population.next_mass(economy), last.population.stock

    def market_at(price: float) -> Market:
        tick()
        markets = outlook.markets([(regime, price)], rule)
        people = Population.after(economy, mass, outlook.today(values, markets), 0)
        return Market(price, float(markets.rent[0]), people, people.excess_demand(price, stock))

    return clear(market_at, guess, -0.38, _ADVICE)
