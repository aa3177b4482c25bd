"""The search for the price that clears the housing market, and the stationary equilibrium."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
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


def clear_between(
    nodes: Sequence[float],
    acted: Callable[[Sequence[int]], list[Population]],
    guess: float,
    stock: float,
) -> tuple[float, Population]:
    """Clear the market by mixing the populations at two neighbouring price nodes.

    `acted` gives the population at each of some nodes. Beyond the outer nodes the price is
    extrapolated, and the market does not clear.
    """
    k = min(max(bisect_left(nodes, guess) - 1, 0), len(nodes) - 2)
    tried: dict[int, Population] = {}
    for _ in nodes:
        pair = k, k + 1
        new = [node for node in pair if node not in tried]
        tried.update(zip(new, acted(new), strict=True))
        below, above = (tried[node].excess_demand(nodes[node], stock) for node in pair)
        step = -1 if below < 0 else 1 if above > 0 else 0
        if not step or not 0 <= k + step < len(nodes) - 1:
            break
        k += step
    k = pair[0]
    share = min(max(below / max(below - above, 1e-9), -1.0), 2.0)
    price = nodes[k] + share * (nodes[k + 1] - nodes[k])
    return price, tried[k].mixed(tried[k + 1], min(max(share, 0.0), 1.0))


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
