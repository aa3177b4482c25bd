"""The forecasting rule that reproduces itself under aggregate risk, after Krusell and Smith."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from housedash.core.errors import NoConvergenceError
from housedash.core.result import Floats
from housedash.models.us_boom.beliefs import LOW, SLOPE, Regimes, Rule
from housedash.models.us_boom.clearing import Market, clear_between, stationary
from housedash.models.us_boom.cores import side_by_side
from housedash.models.us_boom.economy import HOUSING_TASTE, Economy
from housedash.models.us_boom.household import CONSUMPTION, Decisions, Singles
from housedash.models.us_boom.lifetime import Outlook, Tick, carry_on
from housedash.models.us_boom.memory import Memory, turn
from housedash.models.us_boom.population import Population

INCOME_RISK = Regimes((0.965, 1.035), (HOUSING_TASTE,) * 2, ((0.9, 0.1), (0.1, 0.9)))
_HISTORY = np.repeat([0, 1] * 6, [10, 14, 3, 20, 8, 2, 18, 6, 5, 12, 12, 10])
BURN_IN = 10
_ADVICE = "Move the interest rate or the LTV cap towards its default."


@dataclass(frozen=True, eq=False)
class Fit:
    """A rule at its fixed point, the history that it was fitted to, and the economy of 1997."""

    outlook: Outlook
    regimes: NDArray[np.int64]
    prices: Floats
    iterations: int
    price_1995: float
    market_1997: Market


def simulate(
    outlook: Outlook, decisions: Decisions, start: Market, regimes: Sequence[int], tick: Tick
) -> Iterator[Market]:
    """Clear the market at each date by mixing the decisions at two neighbouring price nodes.

    Beyond the outer nodes the price is extrapolated, and `excess_demand` is not zero.
    """
    economy, nodes, market = outlook.economy, outlook.nodes, start
    rents = outlook.markets(outlook.states, outlook.rule).rent.reshape(-1, len(nodes))
    for last, regime in zip([regimes[0], *regimes], regimes, strict=False):
        tick()
        mass, stock = market.population.next_mass(economy), market.population.stock
        guess = outlook.rule.forecast(market.price, last, regime)
        acted = partial(_acted, economy, mass, decisions, regime * len(nodes))
        price, people = clear_between(nodes, acted, float(guess), stock)
        rent = float(np.interp(price, nodes, rents[regime]))
        market = Market(price, rent, people, people.excess_demand(price, stock))
        yield market


def _acted(
    economy: Economy, mass: Singles, decisions: Decisions, first: int, nodes: Sequence[int]
) -> list[Population]:
    states = [first + node for node in nodes]
    return side_by_side(partial(Population.after, economy, mass, decisions), states)


def regress(regimes: NDArray[np.int64], prices: Floats, slope: float | None) -> Rule:
    """Least squares of log p' = u[regime] + v[next regime] + slope log p. None frees the slope."""
    each, logs = np.eye(regimes.max() + 1), np.log(prices)
    columns = [each[regimes[:-1]], each[regimes[1:]], *([logs[:-1]] if slope is None else [])]
    target = logs[1:] - (slope or 0) * logs[:-1]
    found = np.linalg.lstsq(np.column_stack(columns), target, rcond=1e-10)[0]
    intercepts = np.add.outer(found[: len(each)], found[len(each) : 2 * len(each)])
    return Rule.of(intercepts, found[-1] if slope is None else slope)


@dataclass(frozen=True, kw_only=True)
class Search:
    """How a rule is sought: on which history, how far each step goes, and when it stops."""

    history: NDArray[np.int64]
    slope: float | None
    step: float
    tolerance: float

    def run(self, outlook: Outlook, start: Market, tick: Tick) -> tuple[Fit, Decisions]:
        """Solve, simulate and regress until the forecasts stand still; then rest for 30 dates."""
        decisions = outlook.decisions(len(outlook.states), CONSUMPTION)
        regimes = self.history[BURN_IN:]
        for iteration in range(1, 61):
            outlook.decide(decisions, tick)
            markets = simulate(outlook, decisions, start, self.history.tolist(), tick)
            prices = np.array([market.price for market in markets])[BURN_IN:]
            old, new = outlook.rule, regress(regimes, prices, self.slope)
            shift, tilt = np.subtract(new.intercepts, old.intercepts), new.slope - old.slope
            change = shift[regimes[:-1], regimes[1:]] + tilt * np.log(prices[:-1])
            if abs(change).max() < self.tolerance:
                if prices.min() < outlook.nodes[0] or prices.max() > outlook.nodes[-1]:
                    raise NoConvergenceError(f"Prices leave the rule's grid. {_ADVICE}")
                before = last = start
                for market in simulate(outlook, decisions, start, [LOW] * 30, tick):
                    before, last = last, market
                return Fit(outlook, regimes, prices, iteration, before.price, last), decisions
            rule = Rule.of(old.intercepts + self.step * shift, old.slope + self.step * tilt)
            outlook = replace(outlook, rule=rule)
        raise NoConvergenceError(f"The price rule does not settle. {_ADVICE}")


FITS: Memory[Fit] = Memory(6)


def price_rule(economy: Economy, tick: Tick = carry_on) -> Fit:
    """The rule under income risk and tight credit. Its slope is barely identified, so is set."""
    if fit := FITS.get(economy):
        return fit
    with turn(tick):
        if fit := FITS.get(economy):  # Another job found it while this one waited.
            return fit
        start = stationary(economy, tick)
        guess = (1 - SLOPE) * np.log(start.price) + np.array([[-0.001, 0.011], [-0.011, 0.001]])
        nodes = start.price * np.linspace(0.955, 1.045, 5)
        outlook = Outlook(economy, INCOME_RISK, Rule.of(guess, SLOPE), tuple(nodes.tolist()))
        search = Search(history=_HISTORY, slope=SLOPE, step=0.7, tolerance=1e-4)
        return FITS.put(economy, search.run(outlook, start, tick)[0])
