"""How the model reads one move of a shared lever."""

from collections.abc import Mapping

from housedash.core.moves import HORIZONS, Effect, Effects, Reading, Run, difference, lacking
from housedash.core.parameters import Values
from housedash.core.result import Result
from housedash.models.animal_spirits.experiments.irf import IMPULSES
from housedash.models.animal_spirits.parameters import SpiritsParameters

_LACKING = {
    **lacking("Returns to trend", "price_long_run"),
    **lacking("Has swings, not one boom", "boom_size"),
    **lacking("Measured as volatility", "prices_at_risk"),
    **lacking("Has no tenure choice", "ownership"),
    **lacking("Set by the cap, not chosen", "leverage"),
}


def read_move(lever: str, change: float) -> Reading:
    """The cap and the rate are impulses. A lever's level changes swings, never the mean."""
    if lever == "interest_rate":
        impulse: Values = {"impulse": "rate", "size": 100 * change}
        return Reading(
            as_what=f"A shock of {10_000 * change:+g} bp a year to the Taylor rule, averaged over "
            "random histories",
            duration="One quarter",
            is_extension=False,
            runs={"response": Run("irf", {**impulse, "quarters": 40})},
            effects=_effects,
            shown={f"irf.{name}": value for name, value in impulse.items()},
        )
    field, before = SpiritsParameters.number(lever), getattr(SpiritsParameters.of({}), lever)
    after = before * change if lever == "intensity_of_choice" else before + change
    runs = {"before": Run("simulation"), "after": Run("simulation", {lever: after})}
    as_what = f"{field.label} from {field.show(before)} to {field.show(after)}, on volatility"
    duration, shown = "Permanent", {lever: after}
    if lever == "loan_to_value":
        runs["response"] = Run("irf", {"impulse": lever, "size": 100 * change, "quarters": 40})
        shown["irf.size"] = 100 * change  # The baseline's grey line is then the response compared.
        as_what += " for good; on prices and output, as an impulse of that size"
        duration = f"Fades by {1 - IMPULSES[lever].decay:.0%} a quarter"
    return Reading(
        as_what=as_what,
        duration=duration,
        is_extension=field.extension or "response" in runs,
        runs=runs,
        effects=_effects,
        shown=shown,
    )


def _effects(results: Mapping[str, Result]) -> Effects:
    volatility = Effect(None, "Unchanged by one shock")
    if "before" in results:
        swings = difference(results["before"], results["after"], "house_price_sd")
        volatility = Effect(swings / 100, "s.d. of the price")
    others = _LACKING | {"volatility": volatility}
    if "response" not in results:
        return Effects(lacking("Moves swings, not the mean", *HORIZONS, "output") | others)
    table = results["response"].tables["response"]
    output = Effect(max(table["output"], key=abs) / 100, "at its furthest")
    return Effects.along(
        table["quarter"] / 4, table["house_price"] / 100, "mean", others | {"output": output}
    )
