"""How a change in one of the shared levers is applied to this model."""

from collections.abc import Mapping
from functools import partial

from housedash.core import moves
from housedash.core.moves import Effect, Effects, Reading, Run, lacking
from housedash.core.parameters import Values
from housedash.core.result import Result
from housedash.models.animal_spirits.parameters import SpiritsParameters

_LACKING = {
    **lacking("Has no long-run price", "price_long_run"),
    **lacking("Has swings, not one boom", "boom_size"),
    **lacking("Measured as volatility", "prices_at_risk"),
    **lacking("Has no tenure choice", "ownership", "young_ownership"),
    **lacking("Has no rents", "rent"),
    **lacking("Set by the cap, not chosen", "leverage"),
}


def read_move(lever: str, change: float) -> Reading:
    """The cap and the rate move the mean path. The other two levers change only the swings."""
    return _reading(lever, change, passes=False)


def read_passing_move(lever: str, change: float) -> Reading:
    """The cap or the rate, moved for one year."""
    return _reading(lever, change, passes=True)


def _reading(lever: str, change: float, *, passes: bool) -> Reading:
    runs: dict[str, Run] = {}
    shown: Values
    if lever == "interest_rate":
        as_what = f"A shock of {10_000 * change:+g} bp to the central bank's rule in each quarter"
        shown, is_extension = {"irf.impulse": "rate", "irf.size": 100 * change}, True
    else:
        field, before = SpiritsParameters.number(lever), getattr(SpiritsParameters.of({}), lever)
        after = before * change if lever == "intensity_of_choice" else before + change
        as_what = f"{field.label} from {field.show(before)} to {field.show(after)}"
        is_extension = field.extension or lever == "loan_to_value"
        shown = {"irf.size": 100 * change} if passes else {lever: after}
        if not passes:
            runs = {"before": Run("simulation"), "after": Run("simulation", {lever: after})}
    if lever in ("loan_to_value", "interest_rate"):
        runs["path"] = moves.policy_run(lever, change, passes=passes, quarters=moves.PATH_QUARTERS)
    return Reading(
        as_what=f"{as_what}, averaged over random histories",
        duration=moves.PASSING if passes else moves.LASTING,
        is_extension=is_extension,
        runs=runs,
        effects=partial(_effects, runs),
        shown=shown,
    )


def _effects(runs: Mapping[str, Run], results: Mapping[str, Result]) -> Effects:
    volatility = Effect(None, "Unchanged by such a shock")
    if "before" in results:
        swings = moves.difference(results["before"], results["after"], "house_price_sd")
        volatility = Effect(swings / 100, "standard deviation of the price")
    others = _LACKING | {"volatility": volatility}
    if "path" not in results:
        return Effects(lacking("Moves swings, not the mean", *moves.HORIZONS, "output") | others)
    return moves.quarterly_effects(runs["path"], results["path"], "mean", others)
