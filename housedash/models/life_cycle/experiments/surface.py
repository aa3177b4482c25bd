"""A stored demand surface, from which equilibria are previewed while a slider moves.

The attentive share and the supply elasticity do not enter a household's problem, and expected
growth is an axis of the surface. So a move of any of them needs no new solution.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any, NamedTuple, Self

import numpy as np
import scipy  # Its parts load on first use, which keeps the start quick.

from housedash.core.errors import NoConvergenceError
from housedash.core.model import Inputs, Preview
from housedash.core.result import Floats, Result
from housedash.models.life_cycle.clearing import Prices, clear
from housedash.models.life_cycle.cross_section import Totals, flows_of
from housedash.models.life_cycle.economy import Economy
from housedash.models.life_cycle.experiments import common, equilibrium
from housedash.models.life_cycle.market import Beliefs, Equilibrium, Market, Pulse
from housedash.models.life_cycle.parameters import LifeCycleParameters

# The last two are logs, around the equilibrium without expected growth. Demand hardly changes if
# growth and the ratio of rent to price offset each other, so the last axis is sheared along that.
_GROWTH = np.arange(-8, 7, 2) / 100
_PRICE = np.linspace(-0.24, 0.24, 5)
_RENT_TO_PRICE = np.linspace(-0.6, 0.6, 13)
_SHEAR = 6.0
_AXES = (_GROWTH, _PRICE, _RENT_TO_PRICE)
LEFT_OUT = "The preview leaves out the most extreme points."
_LEVERS = ("expected_growth", "attentive_share", "supply_elasticity")


def prepare(inputs: Inputs[LifeCycleParameters, Any]) -> Result:
    """Each type's totals at every node, with the stocks that they must match."""
    market = Market.of(inputs.parameters, inputs.baseline, inputs.table)
    nodes = list(product(*(axis.tolist() for axis in _AXES)))
    steps = common.Steps(inputs.progress, len(nodes))
    centre, rows = market.equilibrium((0.0, 0.0), pulse=steps.pulse).prices, []
    for growth, log_price, log_ratio in nodes:
        price, rent = np.exp([log_price, log_price + log_ratio - _SHEAR * growth]) * centre[:2]
        choices = market.choices(growth, price, rent, None)
        by_mass = {id(mass): mass for mass in market.masses}  # The types may share a histogram.
        totals = {key: flows_of(market.economy, m, choices).totals for key, m in by_mass.items()}
        rows += [totals[id(mass)] for mass in market.masses]
        steps.step()
    return Result(
        verdict="The demand surface.",
        summary={
            "price": centre.price,
            "rent": centre.rent,
            "baseline_rent": market.rent,
            "households": market.households,
        },
        tables={
            "surface": dict(zip(Totals._fields, np.transpose(rows), strict=True)),
            "stocks": dict(zip(("owned", "rented"), market.stocks.T, strict=True)),
        },
        units=equilibrium.UNITS | {"baseline_rent": common.UNITS["rent"]},
        warnings=market.warnings,
    )


class _OffSurfaceError(Exception):
    """The equilibrium lies outside the surface, though an exact solution may still find it."""


class _StoredFlows(NamedTuple):
    totals: Totals


@dataclass(frozen=True, kw_only=True, eq=False)
class _StoredMarket(Market):
    """A market that reads demand from a cubic spline of its log, and solves no household.

    Of each type's flows it knows only the totals.
    """

    centre: Prices
    logs: Floats  # By the three axes, the type and the total.
    off_surface: type[Exception]  # What is raised where the surface does not reach.

    @classmethod
    def on(cls, surface: Result, p: LifeCycleParameters, *, has_gaps: bool) -> Self:
        stored: Any = surface.summary
        values = np.column_stack([surface.tables["surface"][name] for name in Totals._fields])
        return cls(
            economy=Economy.of(p),
            extrapolation_years=p.extrapolation_years,
            attentive_share=p.attentive_share,
            supply_elasticity=p.supply_elasticity,
            masses=(),
            stocks=np.column_stack(list(surface.tables["stocks"].values())),
            rent=stored["baseline_rent"],
            households=stored["households"],
            warnings=surface.warnings,
            centre=Prices(stored["price"], stored["rent"]),
            logs=np.log(np.maximum(values, 1e-9)).reshape(*map(len, _AXES), 2, -1),
            off_surface=NoConvergenceError if has_gaps else _OffSurfaceError,
        )

    def equilibrium(
        self,
        beliefs: Beliefs,
        *,
        anchor: float | None = None,
        guess: Prices | None = None,
        pulse: Pulse = lambda: None,
    ) -> Equilibrium:
        growth, centre, shares = np.array(beliefs), self.centre, self.shares
        if anchor or growth.min() < _GROWTH[0] or growth.max() > _GROWTH[-1]:
            raise self.off_surface
        by_type = np.einsum("kg,gprkt->prkt", _weights()[0](growth), self.logs)

        def place(price: float, rent: float) -> list[tuple[Floats, Floats]]:
            """Where each type is on the last two axes."""
            log_price, log_rent = np.log([price / centre.price, rent / centre.rent])
            return [
                (np.full(2, log_price), _PRICE),
                (log_rent - log_price + _SHEAR * growth, _RENT_TO_PRICE),
            ]

        def totals(price: float, rent: float) -> Floats:
            within = (at.clip(axis[0], axis[-1]) for at, axis in place(price, rent))
            weights = (spline(at) for spline, at in zip(_weights()[1:], within, strict=True))
            return np.asarray(np.exp(np.einsum("kp,kr,prkt->kt", *weights, by_type)))

        pulse()
        try:
            found = clear(
                lambda *prices: (shares @ totals(*prices))[:2], self.supply, guess or centre
            )
        except NoConvergenceError:
            raise self.off_surface from None
        if any(np.abs(at[shares > 0]).max() > axis[-1] for at, axis in place(*found[:2])):
            raise self.off_surface
        flows: Any = tuple(_StoredFlows(Totals(*row)) for row in totals(*found[:2]))
        return Equilibrium(found, flows)


def preview(
    report: Callable[[Market, Inputs[LifeCycleParameters, Any]], Result], *, has_gaps: bool = False
) -> Preview:
    """The preview whose result `report` writes from the market on the surface.

    If it `has_gaps`, points outside the surface are left empty. Otherwise there is then no preview.
    """

    def read(inputs: Inputs[LifeCycleParameters, Any], surface: Result) -> Result | None:
        try:
            return report(_StoredMarket.on(surface, inputs.parameters, has_gaps=has_gaps), inputs)
        except _OffSurfaceError:
            return None

    return Preview(_LEVERS, prepare, read, shared_as="demand")


def read(inputs: Inputs[LifeCycleParameters, Any], surface: Result) -> Result | None:
    """This year's equilibrium on the surface; None if it lies outside."""
    return PREVIEW.read(inputs, surface)


PREVIEW = preview(equilibrium.in_market)


@cache
def _weights() -> list[Any]:
    """For each axis, the weight of each node at a point."""
    return [scipy.interpolate.CubicSpline(axis, np.eye(len(axis))) for axis in _AXES]
