"""The search for the price that clears the housing market, and the stationary equilibrium."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import exp, inf, log

from housedash.core.errors import NoConvergenceError
from housedash.models.us_boom.beliefs import Regimes, Rule
from housedash.models.us_boom.cores import side_by_side
from housedash.models.us_boom.economy import DEPRECIATION, HOUSING_TASTE, Economy
from housedash.models.us_boom.household import CONSUMPTION, Singles
from housedash.models.us_boom.lifetime import Outlook, Tick, carry_on
from housedash.models.us_boom.population import Population

TOLERANCE = 1e-4  # Of excess demand, as a share of the stock.
_LONGEST_STEP = 0.15


@dataclass(frozen=True, eq=False)
class Market:
    """A price, and what households do at it. `consumption` is by their state before choices."""

    price: float
    rent: float
    population: Population
    excess_demand: float
    consumption: Singles | None = None


def clear(market_at: Callable[[float], Market], guess: float, slope: float, advice: str) -> Market:
    """Find the clearing price by secants in its log, kept inside the bracket found so far.

    `slope` is a first guess of the excess demand's derivative. Where demand jumps across supply,
    some households are indifferent, and they split so that the market clears.
    """
    x, low, high, last = log(guess), -inf, inf, None
    sides: dict[bool, Market] = {}
    for _ in range(40):
        market = market_at(exp(x))
        excess = market.excess_demand
        if abs(excess) < TOLERANCE:
            return market
        low, high = (x, high) if excess > 0 else (low, x)
        sides[excess > 0] = market
        if high - low < 1e-5:
            other = sides[excess < 0]
            people = market.population.mixed(
                other.population, excess / (excess - other.excess_demand)
            )
            return replace(market, population=people, excess_demand=0.0)
        if last:
            slope = min((excess - last[1]) / (x - last[0]), -1e-3)
        last = x, excess
        x += min(max(-excess / slope, -_LONGEST_STEP), _LONGEST_STEP)
        if not low < x < high:
            x = (low + high) / 2
    raise NoConvergenceError(f"No house price clears the market. {advice}")


def stationary(economy: Economy, tick: Tick = carry_on, taste: float = HOUSING_TASTE) -> Market:
    """The equilibrium without aggregate risk, in which the price is expected to stay."""

    def market_at(price: float) -> Market:
        calm = Regimes(income=(1.0,), taste=(taste,), chances=((1.0,),))
        outlook = Outlook(economy, calm, Rule(((0.0,),), 1.0), (price,))
        decisions = outlook.decisions(1, CONSUMPTION + 1)
        outlook.decide(decisions, tick)
        people = Population.stationary(economy, decisions)
        excess = people.excess_demand(price, people.stock) / DEPRECIATION
        rent = float(outlook.markets(outlook.states, outlook.rule).rent[0])
        return Market(price, rent, people, excess, decisions.at_home[0, :, :, CONSUMPTION])

    slope = -0.7 - economy.supply_elasticity
    guess = economy.pivot * exp(11 * (economy.interest_rate - 0.025) / slope)
    low, high = side_by_side(market_at, [guess * exp(-0.004), guess * exp(0.004)])
    slope = min((high.excess_demand - low.excess_demand) / 0.008, -0.1)
    guess = low.price * exp(min(max(-low.excess_demand / slope, -_LONGEST_STEP), _LONGEST_STEP))
    return clear(market_at, guess, slope, "Move the interest rate towards 2.5%.")
