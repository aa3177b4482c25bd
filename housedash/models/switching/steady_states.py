"""Steady states of the model without noise, and their local stability."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from housedash.core.result import Floats
from housedash.models.switching.dynamics import CEILING, FLOOR
from housedash.models.switching.market import Market


class SteadyStates(NamedTuple):
    """Steady states other than the fundamental, one entry each."""

    market: NDArray[np.intp]  # Its position in the row of markets.
    branch: NDArray[np.intp]  # Equal along one curve of a bifurcation diagram.
    deviation: Floats
    stable: NDArray[np.bool_]


def critical_discount(market: Market) -> Any:
    """R_crit: the fundamental steady state is locally stable if R is above it.

    The first bound is the paper's pitchfork (14), where a real root passes 1. The second is a
    Neimark-Sacker bifurcation, where a complex pair leaves the unit circle; it needs supply.
    """
    belief = _belief_at_rest(market)
    overhang = market.overhang_premium * market.supply_elasticity
    pitchfork = belief - overhang
    neimark_sacker = (1 - market.depreciation) * belief - market.depreciation * overhang
    return np.maximum(pitchfork, neimark_sacker) - market.risk_premium


def stability_margin(market: Market) -> Floats:
    """R - R_crit for each market: positive where the fundamental is locally stable."""
    return np.broadcast_to(market.gross_discount - critical_discount(market), market.shape)


def eigenvalues(market: Market, deviation: Floats) -> NDArray[np.complex128]:
    """The five roots at each steady state. Without supply, the stock's root is set to zero."""
    x = deviation
    n1, sidelined = _reverter_share(market, x), _sidelined(market, x)
    belief = np.where(
        x == 0,
        _belief_at_rest(market),
        market.reversion_belief + market.belief_gap * _active_trend_share(market, x),
    )
    sidelined_slope = (sidelined > 0) * np.where(x > 0, 1 / market.max_own_funds, -1.0)
    building = market.depreciation * market.supply_elasticity

    # Each d_* holds derivatives with respect to (X[t-1], X[t-2], X[t-3], n1, h) in its columns.
    d_x1, d_x2, d_x3, d_old_n1, d_old_h = np.eye(5)[:, :, None] * np.ones_like(x)
    d_z = (market.intensity_of_choice * market.belief_gap) * (
        x * (d_x1 - market.gross_discount * d_x2) + _excess_return(market, x) * d_x3
    )
    d_n1 = market.belief_inertia * d_old_n1 - (1 - market.belief_inertia) * n1 * (1 - n1) * d_z
    d_belief = -market.belief_gap * ((1 - sidelined) * d_n1 + (1 - n1) * sidelined_slope * d_x1)
    d_surviving = (1 - market.depreciation) * (building > 0) * d_old_h
    d_x = (belief * d_x1 + x * d_belief - market.overhang_premium * d_surviving) / (
        market.discount + market.overhang_premium * building
    )
    jacobian = np.array([d_x, d_x1, d_x2, d_n1, d_surviving + building * d_x])
    return np.linalg.eigvals(np.moveaxis(jacobian, -1, 0)).astype(np.complex128)


def bubble_steady_states(markets: Market) -> SteadyStates:
    """The steady states with X != 0 of one market or a row of them, inside the runaway bounds.

    In one, the average belief equals A + psi * epsilon, so that must lie between the two beliefs.
    """
    needed = np.broadcast_to(_trend_share_needed(markets), markets.shape or (1,))
    possible = np.flatnonzero((needed > 0) & (needed < 1))
    if not len(possible):
        return SteadyStates(possible, possible, np.empty(0), np.empty(0, bool))
    solve = _roots_with_limits if markets.position_limits else _roots_in_closed_form
    rows, branch, x = solve(markets.take(possible[:, None]), needed[possible, None])
    stable = np.abs(eigenvalues(markets.take(possible[rows]), x)).max(axis=-1) < 1
    return SteadyStates(possible[rows], branch, x, stable)


_Roots = tuple[NDArray[np.intp], NDArray[np.intp], Floats]


def _roots_in_closed_form(markets: Market, needed: Floats) -> _Roots:
    """Solve (R - 1) x^2 - alpha x + L / (beta dphi) = 0, where L is the log-odds of `needed`."""
    a, alpha = markets.gross_discount - 1, markets.risk_premium
    c = np.log(needed / (1 - needed)) / (markets.intensity_of_choice * markets.belief_gap)
    with np.errstate(invalid="ignore", divide="ignore"):
        # This form of the two roots stays accurate as R passes through 1.
        q = (alpha + np.sqrt(alpha**2 - 4 * a * c)) / 2
        roots = np.hstack([q / a, c / q])
    rows, branch = np.nonzero((roots > FLOOR) & (roots < CEILING) & (roots != 0))
    return rows, branch, roots[rows, branch]


def _roots_with_limits(markets: Market, needed: Floats) -> _Roots:
    """Bracket, bisect and interpolate: with position limits the condition has no closed form."""
    mesh = np.outer([CEILING, FLOOR], np.geomspace(1, 1e-4, 80))  # Each side, from outside in.
    surplus = _active_trend_share(markets, mesh.ravel()) - needed
    crosses = np.diff(surplus.reshape(-1, *mesh.shape) > 0, axis=-1)
    rows, side, cell = np.nonzero(crosses)
    among, target = markets.take((rows, 0)), needed[rows, 0]
    ends = np.array([mesh[side, cell], mesh[side, cell + 1]])
    values = _active_trend_share(among, ends) - target
    for _ in range(12):
        middle = ends.mean(axis=0)
        value = _active_trend_share(among, middle) - target
        same_sign = (values > 0) == (value > 0)
        ends, values = np.where(same_sign, middle, ends), np.where(same_sign, value, values)
    x = ends[0] + (ends[1] - ends[0]) * values[0] / (values[0] - values[1])
    rank_from_outside = crosses.cumsum(axis=-1)[rows, side, cell] - 1
    return rows, 2 * rank_from_outside + side, x


def _trend_share_needed(market: Market) -> Any:
    belief = market.discount + market.overhang_premium * market.supply_elasticity
    return (belief - market.reversion_belief) / np.maximum(market.belief_gap, 1e-12)


def _excess_return(market: Market, x: Floats) -> Any:
    return x + market.risk_premium - market.gross_discount * x


def _reverter_share(market: Market, x: Floats) -> Any:
    z = market.intensity_of_choice * market.belief_gap * _excess_return(market, x) * x
    return 1 / (1 + np.exp(np.minimum(z, 50)))


def _sidelined(market: Market, x: Floats) -> Any:
    short_of_funds = (1 + x - market.loan_to_value) / market.max_own_funds
    return market.position_limits * np.clip(np.where(x > 0, short_of_funds, -x), 0, 1)


def _active_trend_share(market: Market, x: Floats) -> Any:
    return (1 - _reverter_share(market, x)) * (1 - _sidelined(market, x))


def _belief_at_rest(market: Market) -> Any:
    """The average belief near X = 0, where the LTV cap puts a kink.

    A cycle spends half its time on each side of the kink, so the cap counts for half. Without
    supply there is no cycle, and the side that the cap does not reach decides.
    """
    capped = market.position_limits * (market.supply_elasticity > 0)
    sidelined = capped * np.maximum(0, 1 - market.loan_to_value) / (2 * market.max_own_funds)
    return market.reversion_belief + market.belief_gap * (1 - sidelined) / 2
