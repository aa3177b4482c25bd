"""The linear system, in per cent deviations from the steady state.

Each variable is a unit vector over (today's values, next quarter's expected ones), so an equation
is written as on paper, with all terms on one side, and comes out as its row of coefficients.
"""

from types import SimpleNamespace

import numpy as np

from housedash.core.result import Floats
from housedash.models.currency_union import steady_state as fixed
from housedash.models.currency_union.parameters import UnionParameters
from housedash.models.currency_union.solver import System
from housedash.models.currency_union.steady_state import COUNTRIES, SteadyState

SHOCKS = {
    "goods_taste": "ec",
    "housing_taste": "eh",
    "productivity": "ea",
    "building": "ex",
    "policy": "ei",
}
_OWN_STATES = (*SHOCKS.values(), "h_last", "q_last", "m")
_OWN_JUMPS = ("mu", "c", "n", "w", "y", "x", "h", "q", "r", "pi", "ppi", "prof", "z", "q_sum")
STATES = (*(f"{k}.{name}" for k in COUNTRIES for name in _OWN_STATES), "b", "s_last")
VARIABLES = (*STATES, *(f"{k}.{name}" for k in COUNTRIES for name in _OWN_JUMPS), "s", "rule")

Rows = dict[str, Floats]


def _symbols(country: str, offset: int) -> SimpleNamespace:
    """A country's own variables and the union's, by their short names."""
    units = np.eye(2 * len(VARIABLES))[offset : offset + len(VARIABLES)]
    named = zip(VARIABLES, units, strict=True)
    return SimpleNamespace(**{name.removeprefix(f"{country}."): unit for name, unit in named})


NOW = {country: _symbols(country, 0) for country in COUNTRIES}
NEXT = {country: _symbols(country, len(VARIABLES)) for country in COUNTRIES}


def system(p: UnionParameters, *, rational: bool = False, flexible: bool = False) -> System:
    """The model under learning or rational expectations, with sticky or `flexible` prices."""
    return as_system(rows(p, rational=rational, flexible=flexible))


def as_system(equations: Rows) -> System:
    """Split the rows into next quarter's coefficients and today's."""
    now, ahead = np.hsplit(np.array(list(equations.values())), 2)
    return System(VARIABLES, len(STATES), ahead, -now)


def rows(p: UnionParameters, *, rational: bool = False, flexible: bool = False) -> Rows:
    """Every equation, by name."""
    equations = _union(p)
    for k in COUNTRIES:
        own = _laws_of_motion(p, k, rational) | _households(p, k, rational) | _firms(p, k, flexible)
        equations |= {f"{k}.{name}": row for name, row in own.items()}
    return equations


def bond_weight(p: UnionParameters, country: str) -> float:
    """A country's bonds per unit of home's bonds, so that the union's sum to zero."""
    return 1.0 if country == "home" else -p.home_size / (1 - p.home_size)


def _import_share(p: UnionParameters, country: str) -> float:
    return (1 - fixed.HOME_BIAS) * abs(bond_weight(p, country))


def _laws_of_motion(p: UnionParameters, k: str, rational: bool) -> Rows:
    v, e, g = NOW[k], NEXT[k], p.belief_gain
    believed_trend = (1 - g) * p.belief_persistence * v.m + g * (v.q - v.q_last)
    return {
        **{name: vars(e)[name] - p.shock_persistence * vars(v)[name] for name in SHOCKS.values()},
        "last stock": e.h_last - v.h,
        "last price": e.q_last - v.q,
        "beliefs": e.m if rational else e.m - believed_trend,
    }


def _households(p: UnionParameters, k: str, rational: bool) -> Rows:
    """Marginal utility is mu. Learners do not foresee their own future choices."""
    v, e, ss = NOW[k], NEXT[k], SteadyState.of(p, k)
    sigma, varphi, nu, delta = (
        fixed.RISK_AVERSION,
        fixed.INVERSE_FRISCH,
        fixed.HOUSING_CURVATURE,
        fixed.DEPRECIATION,
    )
    beta, bb, varrho = ss.beta, ss.home_discount, p.belief_persistence
    output, consumption, wealth = ss.output, ss.consumption, ss.wealth
    bonds, next_bonds = (bond_weight(p, k) * output * b for b in (v.b, e.b))
    expected_price = e.q if rational else v.q + varrho * v.m
    conditions = {
        "consumption": v.mu - v.ec + sigma * v.c,
        "labour": varphi * v.n - v.w - v.mu,
        "housing demand": nu * v.h
        - v.eh
        + v.mu
        + (v.q - bb * expected_price + bb * v.r) / (1 - bb),
        "real rate": v.r - v.rule - v.ei + beta * fixed.DEBT_ELASTICITY * next_bonds + e.pi,
    }
    if rational:
        return conditions | {"euler": v.mu - e.mu - v.r, "income": v.z, "perceived prices": v.q_sum}

    # The subjectively optimal plan: the lifetime budget, with the conditions above put in.
    annuity = beta / (1 - beta)
    response = consumption / sigma + output / varphi + (1 - bb) * wealth / nu
    income = (
        output * ((1 + 1 / varphi) * v.w + v.prof)
        + delta * wealth * v.ex
        - consumption / sigma * v.ec
        - (1 - bb) * wealth / nu * v.eh
        + (bb * wealth / nu - annuity * response) * v.r
    )
    assets = bonds / beta + (1 - delta) * wealth * v.h_last + wealth / nu * (v.q + delta * v.q_sum)
    return conditions | {
        "income": v.z - beta * e.z - income,
        "perceived prices": v.q_sum - annuity * (v.q + varrho * v.m / (1 - beta * varrho)),
        "lifetime budget": response * v.mu / (1 - beta) + assets + v.z,
    }


def _firms(p: UnionParameters, k: str, flexible: bool) -> Rows:
    v, e, ss = NOW[k], NEXT[k], SteadyState.of(p, k)
    (other,) = set(COUNTRIES) - {k}
    sign, delta = 1 if k == "home" else -1, fixed.DEPRECIATION
    imports, their_imports = _import_share(p, k), _import_share(p, other)
    spending, their_spending = (ss.consumption * u.c + ss.investment * u.x for u in (v, NOW[other]))
    switching = (
        sign * ss.output * fixed.TRADE_ELASTICITY * imports * (2 - imports - their_imports) * v.s
    )
    rigidity = 0 if flexible else fixed.PRICE_RIGIDITY
    return {
        "production": v.y - v.ea - v.n,
        "building": (1 - ss.eta) * v.x - v.q - v.ex,
        "stock": v.h - (1 - delta) * v.h_last - delta * (v.ex + ss.eta * v.x),
        "consumer prices": v.pi - v.ppi - sign * imports * (v.s - v.s_last),
        "profits": v.prof - v.ea + v.w + sign * imports * v.s,
        "phillips curve": rigidity * (v.ppi - ss.beta * e.ppi) + (fixed.SUBSTITUTION - 1) * v.prof,
        "goods market": ss.output * v.y
        - (1 - imports) * spending
        - imports * their_spending
        - switching,
    }


def _union(p: UnionParameters) -> Rows:
    home, foreign, e, ss = NOW["home"], NOW["foreign"], NEXT["home"], SteadyState.of(p, "home")
    inflation, price, last_price = (
        p.home_size * vars(home)[name] + (1 - p.home_size) * vars(foreign)[name]
        for name in ("pi", "q", "q_last")
    )
    income = ss.output * (home.y - _import_share(p, "home") * home.s)
    spending = ss.consumption * home.c + ss.investment * home.x
    leaning = p.price_level_response * price + p.price_growth_response * (price - last_price)
    return {
        "current account": ss.output * (e.b - home.b / ss.beta) - income + spending,
        "terms of trade": home.s - home.s_last - foreign.ppi + home.ppi,
        "last terms of trade": e.s_last - home.s,
        "policy rule": home.rule - p.inflation_response * inflation - leaning,
    }
