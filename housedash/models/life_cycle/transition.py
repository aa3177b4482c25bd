"""A run of yearly equilibria, each among the households that the year before left behind.

This is our extension. Households know the whole path of the cap and the interest rate. They do not
foresee prices: as in the paper, they form their expectations from the price that clears today.
They start by expecting the usual ratio of rent to price, and learn the actual one year by year.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, repeat
from typing import NamedTuple

import numpy as np

from housedash.core.result import Floats
from housedash.models.life_cycle.beliefs import announced, first_year, rent_revision
from housedash.models.life_cycle.clearing import Prices
from housedash.models.life_cycle.cross_section import Flows, next_year
from housedash.models.life_cycle.economy import Economy
from housedash.models.life_cycle.market import Beliefs, Market, Pulse
from housedash.models.life_cycle.moments import YOUNG
from housedash.models.life_cycle.parameters import LifeCycleParameters

RENT_LEARNING = 0.25  # The share of its error by which the expected ratio of rent to price moves.


class Year(NamedTuple):
    """A year's clearing prices, and the share of households under 35 who then own."""

    price: float
    rent: float
    young_ownership: float


def young_ownership(flows: Flows) -> float:
    """The share of the young who own. Cohorts are of equal size."""
    is_young = flows.economy.ages < YOUNG
    return float(flows.owners[is_young].sum() / is_young.mean())


def transition(
    scenarios: Sequence[LifeCycleParameters],
    baseline: LifeCycleParameters,
    pulse: Pulse = lambda: None,
    learning: float = RENT_LEARNING,
) -> Iterator[Year]:
    """One year after another without end, from the baseline's households.

    `scenarios` holds each year's parameters, and the last stay. Growth is expected in the first
    year only. From then on the two types act alike, so one histogram holds both.
    """
    market, economies = Market.of(scenarios[0], baseline), _economies(scenarios)
    beliefs, rules = (scenarios[0].expected_growth, 0.0), announced(economies)
    prices, premium = None, 1.0
    for p in chain(scenarios, repeat(scenarios[-1])):
        economy, rules = first_year(rules)
        market = replace(
            market,
            economy=economy,
            coming=rules,
            revision=rent_revision(economies[-1], prices.price, premium) if prices else None,
            stocks=_stocks(market, prices, p.supply_elasticity) if prices else market.stocks,
            supply_elasticity=p.supply_elasticity,
            attentive_share=p.attentive_share if beliefs[0] else 0.0,
        )
        prices, flows = market.equilibrium(beliefs, guess=prices, pulse=pulse)
        young = market.shares @ [young_ownership(each) for each in flows]
        yield Year(prices.price, prices.rent, float(young))
        mass = _a_year_on(market, beliefs, prices)
        market, beliefs = replace(market, masses=(mass, mass)), (0.0, 0.0)
        premium += learning * (prices.rent / (Economy.of(p).rent_ratio * prices.price) - premium)


def _economies(scenarios: Sequence[LifeCycleParameters]) -> list[Economy]:
    """Interest on a year's loans and savings falls due in the next year's budget.

    In the first year the new rate also applies to existing ones, as it does in `equilibrium`.
    """
    return [
        replace(Economy.of(p), interest_rate=last.interest_rate)
        for p, last in zip([*scenarios, scenarios[-1]], [scenarios[0], *scenarios], strict=True)
    ]


def _stocks(market: Market, prices: Prices, elasticity: float) -> Floats:
    """The stocks behind next year's supply curves, given this year's market and prices.

    If supply turns less elastic, its curves pivot on this year's stocks, so that homes neither
    vanish nor reappear when a reform ends.
    """
    lost = max(market.supply_elasticity - elasticity, 0)
    return np.asarray(market.stocks * np.array([prices.price, prices.rent / market.rent]) ** lost)


def _a_year_on(market: Market, beliefs: Beliefs, prices: Prices) -> Floats:
    """Both types' households, after their choices at the clearing prices."""
    return np.asarray(
        sum(
            share
            * next_year(
                market.economy, mass, market.choices(growth, prices.price, prices.rent, None)
            )
            for share, mass, growth in zip(market.shares, market.masses, beliefs, strict=True)
            if share
        )
    )
