"""From a solution to paths that can be shown, in the units of the paper's figures."""

from collections.abc import Iterable

import numpy as np

from housedash.core.result import Floats, Table
from housedash.models.currency_union.equations import SHOCKS, STATES, bond_weight
from housedash.models.currency_union.parameters import UnionParameters
from housedash.models.currency_union.solver import Solution
from housedash.models.currency_union.steady_state import COUNTRIES, RISK_AVERSION

PER_CENT = "per cent from the steady state"
ANNUALISED = "percentage points a year"
UNITS = {
    **dict.fromkeys(
        ["price", "investment", "stock", "output", "consumption", "terminal_consumption"], PER_CENT
    ),
    "hours": PER_CENT,
    **dict.fromkeys(["inflation", "real_rate"], ANNUALISED),
    "bonds": "per cent of quarterly output",
}
COLUMN_UNITS = {f"{k}_{name}": unit for k in COUNTRIES for name, unit in UNITS.items()} | {
    "policy_rate": ANNUALISED,
    "quarter": "quarters",
}
# The standard deviations of union-wide innovations, in per cent a quarter. They are illustrative.
INNOVATIONS = {
    "goods_taste": 0.5,
    "housing_taste": 2,
    "productivity": 0.25,
    "building": 1,
    "policy": 0.025,
}


def impulse(shock: str, countries: Iterable[str] = COUNTRIES) -> Floats:
    """The state in which a unit shock has just hit these countries."""
    return np.isin(STATES, [f"{k}.{SHOCKS[shock]}" for k in countries]).astype(float)


def innovation_loadings() -> Floats:
    """One row a shock: what a standard normal draw adds to the state."""
    return np.array([size * impulse(shock) for shock, size in INNOVATIONS.items()])


def response(p: UnionParameters, solution: Solution, state: Floats, quarters: int) -> Table:
    """Every shown variable from the impact, in quarter 0, on."""
    impulses = np.zeros((quarters + 1, len(state)))
    impulses[0] = state
    return {"quarter": np.arange(quarters + 1), **along(p, solution, impulses)}


def along(p: UnionParameters, solution: Solution, impulses: Floats) -> Table:
    """Every shown variable, given the surprise that is added to the state in each quarter."""
    path = solution.states_after(impulses)
    return {name: path @ row for name, row in _rows(p, solution).items()}


def _rows(p: UnionParameters, solution: Solution) -> dict[str, Floats]:
    row = solution.row
    rows: dict[str, Floats] = {}
    all_future = np.linalg.inv(np.eye(len(STATES)) - solution.transition)
    for k in COUNTRIES:
        own = {
            "price": row(f"{k}.q"),
            "investment": row(f"{k}.x"),
            "stock": row(f"{k}.h"),
            "bonds": bond_weight(p, k) * row("b"),
            "output": row(f"{k}.y"),
            "hours": row(f"{k}.n"),
            "consumption": row(f"{k}.c"),
            "terminal_consumption": row(f"{k}.c")
            + (row(f"{k}.r") @ all_future - row(f"{k}.ec")) / RISK_AVERSION,
            "inflation": 4 * row(f"{k}.pi"),
            "real_rate": 4 * row(f"{k}.r"),
        }
        rows |= {f"{k}_{name}": coefficients for name, coefficients in own.items()}
    shock = p.home_size * row("home.ei") + (1 - p.home_size) * row("foreign.ei")
    return rows | {"policy_rate": 4 * (row("rule") + shock)}
