"""How the model reads one move of a shared lever."""

from collections.abc import Mapping

from housedash.core.errors import NoConvergenceError
from housedash.core.moves import Effect, Effects, Reading, Run, difference, lacking
from housedash.core.result import Floats, Result, Table
from housedash.models.currency_union.parameters import UnionParameters

ABSENT = {
    "loan_to_value": "No LTV cap: nobody faces a borrowing limit.",
    "intensity_of_choice": "No intensity of choice: all use one forecast.",
}
_LACKING = {
    **lacking("Returns to its steady state", "price_long_run"),
    **lacking("Linear, so has no tail", "prices_at_risk"),
    **lacking("Has no tenure choice", "ownership"),
    **lacking("Has no mortgages", "leverage"),
}
_LONG_HISTORY = {"quarters": 2000}


def read_move(lever: str, change: float) -> Reading | str:
    """The rate is a shock to the policy rule; supply reshapes the response to the paper's shock."""
    if lever in ABSENT:
        return ABSENT[lever]
    p = UnionParameters.of({})
    if lever == "interest_rate":
        shock = {"policy_shock": 100 * change / 4}
        return Reading(
            as_what=f"A shock of {10_000 * change:+g} bp a year to the union's policy rule, from "
            "the steady state",
            duration=f"Fades by {1 - p.shock_persistence:.0%} a quarter",
            is_extension=False,
            runs={"response": Run("irf", shock)},
            effects=_rate_effects,
            shown=shock,
        )
    before = p.home_supply_elasticity
    moved = {"home_supply_elasticity": before + change}
    return Reading(
        as_what=f"Home's elasticity from {before:.3g} to {before + change:.3g}, on the response to "
        "the paper's rate cut",
        duration="Permanent",
        is_extension=False,
        runs={
            "before": Run("irf"),
            "after": Run("irf", moved),
            "history before": Run("simulation", _LONG_HISTORY),
            "history after": Run("simulation", {**moved, **_LONG_HISTORY}),
        },
        effects=_supply_effects,
        shown=moved,
    )


def _rate_effects(results: Mapping[str, Result]) -> Effects:
    table, weight = _learning(results["response"]), UnionParameters.of({}).home_size

    def union(name: str) -> Floats:
        return (weight * table[f"home_{name}"] + (1 - weight) * table[f"foreign_{name}"]) / 100

    others = {
        "output": Effect(max(union("output"), key=abs), "the union, at its furthest"),
        **lacking("The move is itself the shock", "boom_size"),
        **lacking("Unchanged by one shock", "volatility"),
    }
    return Effects.along(table["quarter"] / 4, union("price"), "the union", _LACKING | others)


def _supply_effects(results: Mapping[str, Result]) -> Effects:
    old, new = _learning(results["before"]), _learning(results["after"])
    price, output = ((new[name] - old[name]) / 100 for name in ("home_price", "home_output"))
    peak = difference(results["before"], results["after"], "home_price_peak")
    swings = difference(results["history before"], results["history after"], "home_price_sd")
    others = {
        "boom_size": Effect(peak / 100, "home's peak after a cut"),
        "volatility": Effect(swings / 100, "s.d. of home's price"),
        "output": Effect(max(output, key=abs), "home, at its furthest"),
    }
    return Effects.along(old["quarter"] / 4, price, "home, after a rate cut", _LACKING | others)


def _learning(result: Result) -> Table:
    if not result.tables["learning"]:
        raise NoConvergenceError(result.verdict)
    return result.tables["learning"]
