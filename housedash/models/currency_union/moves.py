"""How a change in one of the shared levers is applied to this model."""

from collections.abc import Mapping

from housedash.core import moves
from housedash.core.errors import NoConvergenceError
from housedash.core.moves import Effect, Effects, Reading, Run, difference, lacking
from housedash.core.result import Result, Table
from housedash.models.currency_union.parameters import UnionParameters

ABSENT = {
    "loan_to_value": "No LTV cap: nobody faces a borrowing limit.",
    "intensity_of_choice": "No intensity of choice: everyone uses the same forecast.",
}
_LACKING = {
    **lacking("Has no long-run price", "price_long_run"),
    **lacking("Linear, so has no tail", "prices_at_risk"),
    **lacking("Has no tenure choice", "ownership", "young_ownership"),
    **lacking("Has no rents", "rent"),
    **lacking("Has no mortgages", "leverage"),
}
_LONG_HISTORY = {"quarters": 2000}


def read_move(lever: str, change: float) -> Reading | str:
    """The rate is a shock to the policy rule; supply reshapes the response to the paper's shock."""
    if lever in ABSENT:
        return ABSENT[lever]
    if lever == "interest_rate":
        return _rate_reading(change, passes=False)
    before = UnionParameters.of({}).home_supply_elasticity
    moved = {"home_supply_elasticity": before + change}
    return Reading(
        as_what=f"Home's elasticity from {before:.3g} to {before + change:.3g}, on the response to "
        "the paper's rate cut",
        duration=moves.LASTING,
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


def read_passing_move(lever: str, change: float) -> Reading | str:
    """The rate, moved for one year."""
    return ABSENT.get(lever) or _rate_reading(change, passes=True)


def _rate_reading(change: float, *, passes: bool) -> Reading:
    run = moves.policy_run("interest_rate", change, passes=passes, quarters=moves.PATH_QUARTERS)
    others = {
        **_LACKING,
        **lacking("The move is itself the shock", "boom_size"),
        **lacking("Unchanged by such a shock", "volatility"),
    }
    return Reading(
        as_what=f"A shock of {10_000 * change:+g} bp to the union's policy rule in each quarter, "
        "from the steady state. People expect it to fade, and are surprised each quarter",
        duration=moves.PASSING if passes else moves.LASTING,
        is_extension=True,
        runs={"path": run},
        effects=lambda results: moves.quarterly_effects(run, results["path"], "the union", others),
        shown={"policy_shock": 100 * change / 4},
    )


def _supply_effects(results: Mapping[str, Result]) -> Effects:
    old, new = _learning(results["before"]), _learning(results["after"])
    price, output = ((new[name] - old[name]) / 100 for name in ("home_price", "home_output"))
    peak = difference(results["before"], results["after"], "home_price_peak")
    swings = difference(results["history before"], results["history after"], "home_price_sd")
    others = {
        "boom_size": Effect(peak / 100, "home's peak after a cut"),
        "volatility": Effect(swings / 100, "standard deviation of home's price"),
        "output": Effect(moves.furthest(output), "home, at its furthest"),
    }
    return Effects.along(old["quarter"] / 4, price, "home, after a rate cut", _LACKING | others)


def _learning(result: Result) -> Table:
    if not result.tables["learning"]:
        raise NoConvergenceError(result.verdict)
    return result.tables["learning"]
