"""An approximation to the boom: solve households at three beliefs, and interpolate between them.

The author's replication files for a later revision do this. Demand is convex in beliefs, so a
straight line between distant beliefs overstates it, and learning compounds the error. That is
probably why the paper's boom is so much larger than the exact one. We read those files but did not
run them, and we do not know which three beliefs lie behind the paper's own figures.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from housedash.core.errors import NoConvergenceError
from housedash.core.result import Floats
from housedash.models.us_boom.beliefs import Rule
from housedash.models.us_boom.clearing import Market, clear_between
from housedash.models.us_boom.household import CONSUMPTION, Decisions, Singles
from housedash.models.us_boom.lifetime import Outlook, Tick
from housedash.models.us_boom.population import Population

ERRORS = (-0.08, 0.0, 0.16)  # Each belief is the old rule after learning from one such error.
NODES = tuple(np.linspace(0.3, 0.9, 13).tolist())
_KEPT_NODES = 5  # Decisions are large, so only those at a few neighbouring prices are kept.


@dataclass(frozen=True)
class _Belief(Rule):
    """A rule whose log forecast is raised by shift (1 + (log p)^2), and held within the nodes."""

    shift: float = 0.0

    def forecast(self, price: ArrayLike, regime: ArrayLike, following: ArrayLike) -> Floats:
        raised = np.exp(self.shift * (1 + np.log(price) ** 2))
        ahead = super().forecast(price, regime, following) * raised
        return np.asarray(np.clip(ahead, NODES[0], NODES[-1]))


class ThreeBeliefs:
    """Clears the dates of one boom. `outlook` has loose credit and the rule from before it."""

    def __init__(self, outlook: Outlook, gain: float, regime: int, tick: Tick) -> None:
        self._outlook, self._regime, self._tick = replace(outlook, nodes=NODES), regime, tick
        self._shifts = gain * np.array(ERRORS)
        self._solved: dict[int, tuple[int, Decisions]] = {}  # By belief, from which node on.

    def clear(self, learnt: Rule, last: Market) -> Market:
        """The next market, in which households have learnt this rule."""
        mass, stock = last.population.next_mass(self._outlook.economy), last.population.stock

        def acted(nodes: Sequence[int]) -> list[Population]:
            return [self._mixed(mass, self._place(learnt, NODES[node]), node) for node in nodes]

        price, people = clear_between(NODES, acted, last.price, stock)
        if not NODES[0] <= price <= NODES[-1]:
            raise NoConvergenceError("With three beliefs, prices leave the range that is solved.")
        shift = np.interp(self._place(learnt, price), range(len(ERRORS)), self._shifts)
        rent = self._outlook.markets([(self._regime, price)], self._belief(float(shift))).rent[0]
        return Market(price, float(rent), people, people.excess_demand(price, stock))

    def _belief(self, shift: float) -> Rule:
        return _Belief(self._outlook.rule.intercepts, self._outlook.rule.slope, shift)

    def _place(self, learnt: Rule, price: float) -> float:
        """Where the learners' forecast lies among the three, from 0 to 2."""
        own, *three = (
            float(rule.forecast(price, self._regime, self._regime))
            for rule in (learnt, *map(self._belief, self._shifts))
        )
        return float(np.interp(own, three, range(len(three))))

    def _mixed(self, mass: Singles, place: float, node: int) -> Population:
        below, share = int(place), place % 1
        people = self._after(mass, below, node)
        return people.mixed(self._after(mass, below + 1, node), share) if share else people

    def _after(self, mass: Singles, belief: int, node: int) -> Population:
        """The population once it has acted on one of the three beliefs, at one price node."""
        self._tick()
        first, decisions = self._solved.get(belief) or (
            len(NODES),
            self._outlook.decisions(_KEPT_NODES, CONSUMPTION),
        )
        if not first <= node < first + _KEPT_NODES:
            first = min(max(node - 1, 0), len(NODES) - _KEPT_NODES)
            outlook = replace(self._outlook, rule=self._belief(self._shifts[belief]))
            outlook.decide(decisions, self._tick, self._regime * len(NODES) + first)
            self._solved[belief] = first, decisions
        return Population.after(self._outlook.economy, mass, decisions, node - first)
